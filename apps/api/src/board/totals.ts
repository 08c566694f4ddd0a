import type { BoardResults, BoardView } from '#contract';
import { percentage } from '#kpi';
import { noVerdicts } from '../runs/run-view';
import type { Digest, Result } from './digest';
import type { BoardSession } from './digests';

type Totals = Pick<BoardResults, 'verdicts' | 'success'>;

export function countResult(verdicts: Totals['verdicts'], { verdict }: Result): void {
  verdicts[verdict ?? 'running']++;
}

export function totalsOf(results: readonly Result[]): Totals {
  const verdicts = noVerdicts();
  for (const result of results) countResult(verdicts, result);
  return withSuccess(verdicts);
}

export function withSuccess(verdicts: Totals['verdicts']): Totals {
  return { verdicts, success: percentage(verdicts.OK, verdicts.OK + verdicts.NO) };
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
