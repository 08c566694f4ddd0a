import type { BoardResults, BoardView, VerdictCounts } from '#contract';
import { percentage } from '#kpi';
import { noVerdicts } from '../../testing/runs/run-view';
import type { Digest, Result } from './digest';
import type { BoardSession } from './digests';

export type Counts = VerdictCounts & { lineOnly: number };

type Totals = Pick<BoardResults, 'verdicts' | 'success'> & Pick<Counts, 'lineOnly'>;

export const noCounts = (): Counts => ({ ...noVerdicts(), lineOnly: 0 });

export function countResult(counts: Counts, { verdict, lineOnly }: Result): void {
  counts[verdict ?? 'running']++;
  if (lineOnly) counts.lineOnly++;
}

export function totalsOf(results: readonly Result[]): Totals {
  const counts = noCounts();
  for (const result of results) countResult(counts, result);
  return withSuccess(counts);
}

export function withSuccess({ lineOnly, ...verdicts }: Counts): Totals {
  return { verdicts, lineOnly, success: percentage(verdicts.OK, verdicts.OK + verdicts.NO) };
}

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
