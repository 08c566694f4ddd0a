import { catalogFor } from '#catalog';
import { type BoardResults, type BoardView, verdictCounts } from '#contract';
import type { Event } from '../generated/client';
import { noVerdicts } from '../runs/run-view';
import { mapPaced } from '../threads/pace';
import type { Digest, Result } from './digest';
import type { BoardSession } from './digests';
import { kpiSpreads } from './kpi-spreads';
import { Release } from './release';

export interface Scope {
  event: Event;
  /** For anonymous totals: the settled ones, in the order in which they were settled. */
  sessions: readonly BoardSession[];
  anonymous: boolean;
}

type Totals = Pick<BoardResults, 'verdicts' | 'success'>;

const VERDICT_KEYS = verdictCounts.keyof().options;

export function totalsOf(results: readonly Pick<Result, 'verdict'>[]): Totals {
  const verdicts = noVerdicts();
  for (const { verdict } of results) verdicts[verdict ?? 'running']++;
  return withSuccess(verdicts);
}

function withSuccess(verdicts: Totals['verdicts']): Totals {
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
      planned: sum(({ plannedTests }) => plannedTests),
      done: sum(({ results }) => results.filter(({ verdict }) => verdict).length),
    },
  };
}

export async function resultsApart(scope: Scope): Promise<Pick<BoardView, 'real' | 'simulated'>> {
  const resultsOf = async (simulated: boolean): Promise<BoardResults> => ({
    ...(await testTotals(scope, simulated)),
    kpis: await kpiSpreads(scope, simulated),
  });
  return { real: await resultsOf(false), simulated: await resultsOf(true) };
}

async function testTotals(
  { event, sessions, anonymous }: Scope,
  simulated: boolean,
): Promise<Omit<BoardResults, 'kpis'>> {
  const tests = new Map(
    catalogFor(event.catalogVersion).tests.map(({ id }) => {
      const verdicts = noVerdicts();
      const count = (result: Result): void => void verdicts[result.verdict ?? 'running']++;
      return [id, { verdicts, count, release: new Release(count) }];
    }),
  );
  await mapPaced(sessions, ({ digest, devices }) => {
    const withSimulator = devices.some((device) => device.simulated);
    const part = { devices };
    for (const result of digest.results) {
      const test = (withSimulator || result.simulated) === simulated && tests.get(result.testId);
      if (!test) continue;
      if (!anonymous) test.count(result);
      else test.release.add(result, result.verdict === 'OK' || result.verdict === 'NO' ? part : undefined);
    }
    if (anonymous) for (const { release } of tests.values()) release.endSession();
  });

  const all = noVerdicts();
  for (const { verdicts } of tests.values()) for (const key of VERDICT_KEYS) all[key] += verdicts[key];
  return {
    ...withSuccess(all),
    tests: [...tests]
      .filter(([, { verdicts }]) => VERDICT_KEYS.some((key) => verdicts[key] > 0))
      .map(([testId, { verdicts }]) => ({ testId, ...withSuccess(verdicts) }))
      .sort((a, b) => b.verdicts.NO - a.verdicts.NO),
  };
}
