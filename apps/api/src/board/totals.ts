import { catalogFor } from '#catalog';
import type { BoardResults, BoardView } from '#contract';
import { countsFor, KPI_DEFINITIONS } from '#kpi';
import { type Contribution, kpiSpread } from '#report';
import { type CallGroup, pooled } from '../calls/call-groups';
import { endsOf } from '../calls/pooled-sessions';
import { settingsOf } from '../events/settings';
import type { Event } from '../generated/client';
import type { BoardSession, Result } from './board-sessions';
import { released } from './release';

const NO_TIMES = new Float64Array();

export interface Scope {
  event: Event;
  /** For anonymous totals: the settled ones, in the order in which they were settled. */
  sessions: readonly BoardSession[];
  groups: readonly CallGroup[];
  anonymous: boolean;
}

export function totalsOf(
  results: readonly Pick<Result, 'verdict'>[],
): Pick<BoardResults, 'verdicts' | 'success'> {
  const verdicts = { OK: 0, NO: 0, NA: 0, OT: 0, running: 0 };
  for (const { verdict } of results) verdicts[verdict ?? 'running']++;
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

export function resultsApart(scope: Scope): Pick<BoardView, 'real' | 'simulated'> {
  const [real, simulated] = [false, true].map((flag) => ({
    ...testTotals(scope, flag),
    kpis: kpiSpreads(scope, flag),
  }));
  return { real, simulated };
}

function testTotals({ event, sessions, anonymous }: Scope, simulated: boolean): Omit<BoardResults, 'kpis'> {
  const tests = catalogFor(event.catalogVersion).tests.map(({ id: testId }) => {
    const bySession = sessions.map(({ results, devices }) =>
      results
        .filter((result) => result.testId === testId && result.simulated === simulated)
        .map(({ verdict }) => ({ verdict, devices })),
    );
    const shown = anonymous
      ? released(bySession, ({ verdict }) => verdict === 'OK' || verdict === 'NO')
      : bySession.flat();
    return { testId, shown };
  });
  return {
    ...totalsOf(tests.flatMap(({ shown }) => shown)),
    tests: tests
      .filter(({ shown }) => shown.length > 0)
      .map(({ testId, shown }) => ({ testId, ...totalsOf(shown) }))
      .sort((a, b) => b.verdicts.NO - a.verdicts.NO),
  };
}

function kpiSpreads({ event, sessions, groups, anonymous }: Scope, simulated: boolean): BoardResults['kpis'] {
  const thresholds = settingsOf(event).kpiThresholds;
  const groupsOf = new Map(sessions.map(({ id }) => [id, [] as CallGroup[]]));
  for (const group of groups) if (group.simulated === simulated) groupsOf.get(group.sessionId)?.push(group);

  return KPI_DEFINITIONS.map(({ kpi }) => {
    const bySession = sessions.map(({ id, devices }) =>
      (groupsOf.get(id) ?? []).flatMap((group): (CallGroup & Contribution)[] => {
        const weight = kpi === 5 ? group.blockedSeconds.length : group.count;
        if (weight === 0 || !countsFor(kpi, { ...group, blockedSeconds: 0, msdSeconds: null })) return [];
        // Only KPI 5 needs the times, and sorting them is most of the work.
        const blockedSeconds = kpi === 5 ? group.blockedSeconds : NO_TIMES;
        return [
          { ...group, blockedSeconds, msdSeconds: NO_TIMES, weight, devices: endsOf(group.ivsId, devices) },
        ];
      }),
    );
    const calls = anonymous ? released(bySession) : bySession.flat();
    return kpiSpread(kpi, calls, (part) => pooled(part).results({ thresholds })[kpi - 1], anonymous);
  });
}
