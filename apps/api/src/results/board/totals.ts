import type { BoardResults, BoardView, NamedDevice } from '#contract';
import { type Counts, successOf } from '#totals';
import type { BoardSession } from './digests';

type RunTotals = Pick<BoardResults, 'verdicts' | 'success'> & Pick<Counts, 'lineOnly' | 'skippedChecks'>;

/** The counts of the tests that have a run. */
export function runTotals(counts: Counts): RunTotals {
  const { OK, NO, closedAsNA, OT, running, lineOnly, skippedChecks } = counts;
  return {
    verdicts: { OK, NO, NA: closedAsNA, OT, running },
    lineOnly,
    skippedChecks,
    success: successOf(counts),
  };
}

export const withRole = (devices: readonly NamedDevice[], role: NamedDevice['role']): NamedDevice[] =>
  devices.filter((device) => device.role === role);

export function progressOf(sessions: readonly BoardSession[]): BoardView['progress'] {
  const progress = {
    sessions: { planned: sessions.length, started: 0, settled: 0 },
    tests: { planned: 0, done: 0 },
  };
  for (const { digest } of sessions) {
    if (digest.started) progress.sessions.started++;
    if (digest.settledAt !== null) progress.sessions.settled++;
    progress.tests.planned += digest.tests.planned;
    progress.tests.done += digest.tests.done;
  }
  return progress;
}
