import type { BoardResults, BoardView, NamedDevice } from '#contract';
import { type Counts, successOf } from '#totals';
import type { Digest } from './digest';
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
  const sum = (count: (digest: Digest) => number | boolean): number =>
    sessions.reduce((total, { digest }) => total + Number(count(digest)), 0);
  return {
    sessions: {
      planned: sessions.length,
      started: sum(({ started }) => started),
      settled: sum(({ settledAt }) => settledAt !== null),
    },
    tests: {
      planned: sum(({ tests }) => tests.planned),
      done: sum(({ tests }) => tests.done),
    },
  };
}
