import type { RunAction } from '#contract';
import type { StandingEntry } from '#test-run';
import {
  canUndo,
  describeEntry,
  type Entered,
  project,
  type Projection,
  type TestRevision,
} from '../session/entries';
import type { LoggedRun } from '../session/run-cache';

/** An action to record, with the run as it will be by then. */
export interface Move {
  seen: Projection;
  action: RunAction;
  comment?: string;
  /** The key of the refused entry that it repeats. */
  repeats?: string;
}

const isSameAnswer = (a: StandingEntry, b?: StandingEntry) =>
  b !== undefined && describeEntry(a.entry) === describeEntry(b.entry);

/** Plays actions onto a run as the service will. */
class Moves {
  readonly list: Move[] = [];
  private readonly entered: Entered[] = [];
  now: Projection;

  constructor(
    private readonly revision: TestRevision,
    private readonly run: LoggedRun,
  ) {
    this.now = project(revision, run, []);
  }

  add(move: Omit<Move, 'seen'>): void {
    const { attempt, rows } = this.now;
    this.list.push({ ...move, seen: this.now });
    this.entered.push({ ...move, key: `move ${this.list.length}`, attempt, position: rows.length });
    this.now = project(this.revision, this.run, this.entered);
  }
}

/**
 * Two ways to go on after my entries lost to someone else's. `rest` keeps theirs, and adds my answers to the steps that
 * are still open. `instead` undoes theirs as far as they differ, and records mine. Each is empty where it cannot be done.
 */
export function waysToMend(
  revision: TestRevision,
  run: LoggedRun,
  mine: Entered[],
): { rest: Move[]; instead: Move[] } {
  const meant = project(revision, { ...run, log: run.log.slice(0, mine[0].position) }, mine);
  const { history } = meant.state;
  if (!meant.rows.some(({ unsent }) => unsent)) return { rest: [], instead: [] };

  function finish(moves: Moves, from: number): Move[] {
    for (const { entry, index } of history.slice(from)) {
      if (moves.now.state.verdict) break;
      const { key, comment } = meant.rows[index];
      const passesAll = mine.some((of) => of.key === key && of.action.type === 'pass-all');
      if (passesAll && moves.now.state.failedStep !== null) break;
      moves.add({
        action: passesAll ? { type: 'pass-all' } : entry,
        comment: comment ?? undefined,
        repeats: key,
      });
    }
    return moves.list;
  }

  const rest = new Moves(revision, run);
  const { currentStep, iteration } = rest.now.state;
  const next = history.findIndex(
    ({ entry, index, iteration: round }) =>
      meant.rows[index].unsent &&
      (entry.type === 'close' || (round === iteration && entry.step === currentStep)),
  );

  const instead = new Moves(revision, run);
  const differs = () => instead.now.state.history.some((theirs, at) => !isSameAnswer(theirs, history[at]));
  while (differs() && canUndo(instead.now)) instead.add({ action: { type: 'undo' } });
  const canReplace = instead.list.length > 0 && !differs();
  return {
    rest: next < 0 ? [] : finish(rest, next),
    instead: canReplace ? finish(instead, instead.now.state.history.length) : [],
  };
}
