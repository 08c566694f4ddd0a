import { catalogFor } from '#catalog';
import { type BoardResults, type BoardView, type NamedDevice, verdictCounts } from '#contract';
import { groupBy } from '#report';
import type { Event } from '../generated/client';
import { mapPaced } from '../threads/pace';
import type { Result } from './digest';
import type { BoardSession } from './digests';
import { kpiSpreads } from './kpi-spreads';
import { released } from './release';

export interface Scope {
  event: Event;
  /** For anonymous totals: the settled ones, in the order in which they were settled. */
  sessions: readonly BoardSession[];
  anonymous: boolean;
}

type Totals = Pick<BoardResults, 'verdicts' | 'success'>;

const VERDICT_KEYS = verdictCounts.keyof().options;

export function totalsOf(results: readonly Pick<Result, 'verdict'>[]): Totals {
  const verdicts = { OK: 0, NO: 0, NA: 0, OT: 0, running: 0 };
  for (const { verdict } of results) verdicts[verdict ?? 'running']++;
  return withSuccess(verdicts);
}

function withSuccess(verdicts: Totals['verdicts']): Totals {
  const executed = verdicts.OK + verdicts.NO;
  return { verdicts, success: executed === 0 ? null : (100 * verdicts.OK) / executed };
}

export function progressOf(sessions: readonly BoardSession[]): BoardView['progress'] {
  const sum = (count: (session: BoardSession) => number | boolean): number =>
    sessions.reduce((total, session) => total + Number(count(session)), 0);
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

type Judged = Pick<Result, 'verdict'> & { devices: NamedDevice[] };

async function testTotals(
  { event, sessions, anonymous }: Scope,
  simulated: boolean,
): Promise<Omit<BoardResults, 'kpis'>> {
  const byTest = new Map(catalogFor(event.catalogVersion).tests.map(({ id }) => [id, [] as Judged[]]));
  await mapPaced(sessions, ({ results, devices }) => {
    const withSimulator = devices.some((device) => device.simulated);
    for (const result of results) {
      if ((withSimulator || result.simulated) === simulated)
        byTest.get(result.testId)?.push({ verdict: result.verdict, devices });
    }
  });
  const tests = await mapPaced(byTest, ([testId, results]) => {
    // A session's results share its list of devices.
    const shown = anonymous
      ? released(groupBy(results, ({ devices }) => devices).values(), isExecuted)
      : results;
    return { testId, count: shown.length, ...totalsOf(shown) };
  });
  const verdicts = totalsOf([]).verdicts;
  for (const test of tests) for (const key of VERDICT_KEYS) verdicts[key] += test.verdicts[key];
  return {
    ...withSuccess(verdicts),
    tests: tests.filter(({ count }) => count > 0).sort((a, b) => b.verdicts.NO - a.verdicts.NO),
  };
}

const isExecuted = ({ verdict }: Judged): boolean => verdict === 'OK' || verdict === 'NO';
