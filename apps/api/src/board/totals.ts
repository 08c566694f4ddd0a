import type { BoardResults, BoardView } from '#contract';
import { noVerdicts } from '../runs/run-view';
import type { Digest, Result } from './digest';
import type { BoardSession } from './digests';

type Totals = Pick<BoardResults, 'verdicts' | 'success'>;

export function totalsOf(results: readonly Pick<Result, 'verdict'>[]): Totals {
  const verdicts = noVerdicts();
  for (const { verdict } of results) verdicts[verdict ?? 'running']++;
  return withSuccess(verdicts);
}

export function withSuccess(verdicts: Totals['verdicts']): Totals {
  const executed = verdicts.OK + verdicts.NO;
  return { verdicts, success: executed === 0 ? null : (100 * verdicts.OK) / executed };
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
