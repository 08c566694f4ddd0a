import type { TestDescription } from '#catalog';
import type { RunAction } from '#contract';
import { type RunEntry, takenBack } from '#test-run';
import { entriesFor } from './person-entries';
import type { RunWithLog } from './run-view';
import { entryOf } from './stored-entry';

function answerOf(entry: RunEntry): string {
  if (entry.type === 'step') return `${entry.step} ${entry.result} ${!!entry.repeat}`;
  return entry.type === 'close' ? entry.verdict : entry.type;
}

/**
 * Compares an action with what others have written since its author last saw the run, at `position`.
 * It is `given` if their answers hold all of it, and `begun` if they have passed some of the steps that it passes.
 */
export function compareWithLog(
  test: TestDescription,
  run: RunWithLog,
  { position, action, comment }: { position: number; action: RunAction; comment?: string },
): 'given' | 'begun' | 'differs' {
  const mine = entriesFor(test, { ...run, entries: run.entries.slice(0, position) }, action, comment);
  const log = run.entries.map(entryOf);
  const theirs = log.slice(position, position + mine.length);
  const undone = new Set(takenBack(log).values());
  const agrees = theirs.every(
    (entry, index) => answerOf(entry) === answerOf(mine[index]) && !undone.has(position + index),
  );
  if (agrees && theirs.length === mine.length) return 'given';
  return agrees && action.type === 'pass-all' ? 'begun' : 'differs';
}
