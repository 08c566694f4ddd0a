import type { CatalogDocument, TestDescription } from '#catalog';
import type { LogRow, RequestOf, RunAction, RunSummary } from '#contract';
import { ImpossibleEntry, passRemaining, type RunEntry, type RunState, TestRun } from '#test-run';
import type { LoggedRun } from './run-cache';

export type Row = Pick<LogRow, 'entry' | 'key' | 'comment' | 'source'> &
  Partial<Pick<LogRow, 'author' | 'at' | 'companyId'>> & { unsent?: true };

/** A test as one revision of a catalogue has it. */
export interface TestRevision {
  catalogHash: string;
  catalog: CatalogDocument;
  test: TestDescription;
}

/** A run as it will be once my unsent entries have arrived. */
export interface Projection extends TestRevision {
  attempt: number;
  rows: Row[];
  state: RunState;
}

export type Entered = RequestOf<'recordResult'>['body'];

const RESULTS = { done: 'done', pass: 'passed', fail: 'failed', skipped: 'skipped' };

export function describeEntry(entry: RunAction): string {
  if (entry.type === 'undo') return 'Undo';
  if (entry.type === 'pass-all') return 'Every remaining step passed';
  if (entry.type === 'close') return `Closed as ${entry.verdict}${entry.reason && `: ${entry.reason}`}`;
  return `Step ${entry.step} ${RESULTS[entry.result]}${entry.repeat ? ', and another round' : ''}`;
}

/** What the person wrote, or else what the simulator saw. */
export const remarkOn = ({ entry, comment }: Pick<Row, 'entry' | 'comment'>) =>
  comment ?? (entry.type === 'step' ? entry.evidence?.seen : undefined);

/** The rows that the service writes for an action. One undo takes back one action, however many rows it made. */
function rowsFor(
  test: TestDescription,
  { rows, state }: Pick<Projection, 'rows' | 'state'>,
  action: RunAction,
): RunEntry[] {
  if (action.type === 'pass-all') return passRemaining(test, state);
  if (action.type !== 'undo') return [action];
  const keys = state.history.map(({ index }) => rows[index].key);
  return keys.filter((key) => key === keys.at(-1)).map(() => action);
}

/** Replays the log, then those of my entries that still follow it. The service will refuse the others. */
export function project(
  { catalogHash, catalog, test }: TestRevision,
  run: LoggedRun | undefined,
  unsent: readonly Entered[],
): Projection {
  const attempt = run?.attempt ?? 1;
  const rows: Row[] = [...(run?.log ?? [])];
  const machine = new TestRun(
    test,
    rows.map(({ entry }) => entry),
  );
  for (const { key, action, comment, position, attempt: meant = 1 } of unsent) {
    if (rows.some((row) => row.key === key)) continue;
    if (meant !== attempt || position !== rows.length) break;
    try {
      for (const [index, entry] of rowsFor(test, { rows, state: machine.state() }, action).entries()) {
        machine.apply(entry);
        rows.push({ entry, key, comment: (index === 0 && comment) || null, source: 'person', unsent: true });
      }
    } catch (error) {
      if (error instanceof ImpossibleEntry) break;
      throw error;
    }
  }
  return { catalogHash, catalog, test, attempt, rows, state: machine.state() };
}

/** Whether failing the current step decides the verdict, which then needs a comment. */
export function failureGivesNo({ test, rows, state }: Projection): boolean {
  if (state.currentStep === null || state.failedStep !== null) return false;
  const machine = new TestRun(
    test,
    rows.map(({ entry }) => entry),
  );
  return machine.apply({ type: 'step', step: state.currentStep, result: 'fail' }).state().failedStep !== null;
}

/** What a simulator observed stays. */
export function canUndo({ rows, state }: Projection): boolean {
  const last = state.history.at(-1);
  return last !== undefined && rows[last.index].source === 'person';
}

/** A first attempt can exist without an entry: a simulator opens it before its call. Or all of it was undone. */
export const hasBegun = (run: RunSummary | null) =>
  run !== null && ((run.length > 0 && !run.undone) || run.attempt > 1);
