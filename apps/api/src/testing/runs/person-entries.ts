import type { TestDescription } from '#catalog';
import type { RunAction } from '#contract';
import { InputError } from '#errors';
import { passRemaining, type RunEntry, TestRun } from '#test-run';
import type { RunWithLog } from './run-view';
import { entryOf } from './stored-entry';

/** The log entries that a person's action stands for. */
export function entriesFor(
  test: TestDescription,
  run: RunWithLog,
  action: RunAction,
  comment?: string,
): RunEntry[] {
  const machine = new TestRun(test, run.entries.map(entryOf));
  const before = machine.state();

  if (action.type === 'undo') {
    const standing = before.history.map(({ index }) => run.entries[index]);
    const last = standing.at(-1);
    if (last?.source === 'simulator')
      throw new InputError('What a simulator observed cannot be undone. Run the test again.');
    // One undo takes back one action, which may have passed a whole test.
    return last ? standing.filter(({ key }) => key === last.key).map(() => action) : [action];
  }
  if (action.type === 'pass-all') {
    if (before.verdict) throw new InputError(`${test.id} has its verdict already: ${before.verdict}.`);
    if (before.failedStep !== null)
      throw new InputError(`${test.id} cannot be passed: step ${before.failedStep} has failed.`);
    return passRemaining(test, before);
  }

  machine.apply(action);
  if (!comment && before.failedStep === null && machine.state().failedStep !== null) {
    throw new InputError('This result gives the verdict NO, which needs a comment: say what you saw.');
  }
  return [action];
}
