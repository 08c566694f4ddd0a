import type { KpiNumber } from '#catalog';
import { KPI_DEFINITIONS, type KpiResult } from '#kpi';
import type { Totals } from '../model/common';
import {
  type EventReport,
  eventReportSchema,
  type EventResults,
  type NamedEventReport,
  namedEventReportSchema,
} from '../model/overviews';
import {
  ANONYMITY_STATEMENT,
  hidesEveryCompany,
  LINE_ONLY_WITHHELD,
  lineOnlyHidesEveryCompany,
} from './anonymity';
import { callsOf, kpiPools, type PlacedCall, pooled, weightFor } from './calls';
import { deviceLabel, deviceName, distinctDevices } from './devices';
import { annulmentStatement, buildHead } from './head';
import type { EventInput, IssueInput, SessionInput } from './input';
import { type KpiSpread, kpiSpread } from './kpi-spread';
import {
  byOrigin,
  companyIdsOf,
  groupBy,
  reportable,
  type Result,
  resultsOf,
  sessionLine,
  totalsByOrigin,
  totalsOf,
} from './results';

const CONFIDENTIAL = "This report names vendors and is for the event's organisers only.";

/** Holds no name, id, time or free text from any session. */
export function buildEventReport(
  event: EventInput,
  all: readonly SessionInput[],
  issue: IssueInput,
): EventReport {
  const sessions = reportable(all);
  const results = resultsOf(sessions, event.catalog).flat();
  return eventReportSchema.parse({
    ...overview({ event, all, sessions, results, issue, anonymous: true }),
    kind: 'event',
  } satisfies EventReport);
}

export function buildNamedEventReport(
  event: EventInput,
  all: readonly SessionInput[],
  issue: IssueInput,
): NamedEventReport {
  const sessions = reportable(all);
  const perSession = resultsOf(sessions, event.catalog);
  const results = perSession.flat();
  const devices = distinctDevices(sessions).sort(
    (a, b) =>
      a.role.localeCompare(b.role) ||
      deviceLabel(deviceName(a)).localeCompare(deviceLabel(deviceName(b)), 'en', { numeric: true }),
  );
  return namedEventReportSchema.parse({
    ...overview({ event, all, sessions, results, issue, anonymous: false }),
    kind: 'event-named',
    devices: devices.map((device) => {
      const tookPart = (item: Pick<Result, 'devices'>): boolean =>
        item.devices.some(({ id }) => id === device.id);
      const totals = totalsByOrigin(results.filter(tookPart));
      return { ...deviceName(device), sessions: sessions.filter(tookPart).length, totals };
    }),
    sessions: sessions.map((session, i) => ({
      ...sessionLine(session, perSession[i]),
      failed: [
        ...new Set(perSession[i].filter(({ outcome }) => outcome === 'NO').map(({ test }) => test.id)),
      ],
    })),
    kpis: kpiPools(sessions.flatMap(callsOf), event, devices),
  } satisfies NamedEventReport);
}

interface Scope {
  event: EventInput;
  all: readonly SessionInput[];
  /** Those that count. */
  sessions: readonly SessionInput[];
  results: readonly Result[];
  issue: IssueInput;
  anonymous: boolean;
}

function overview(scope: Scope): Omit<EventReport, 'kind'> {
  const { event, sessions, results, issue, anonymous } = scope;
  const devices = distinctDevices(sessions).filter(({ company }) => company !== null);
  return {
    ...buildHead({
      title: event.name,
      event,
      sessions,
      issue,
      results,
      statements: [
        anonymous ? ANONYMITY_STATEMENT : CONFIDENTIAL,
        ...(anonymous && results.some(({ state }) => state?.lineOnly) ? [LINE_ONLY_WITHHELD] : []),
        ...annulmentStatement(scope.all),
      ],
    }),
    participation: {
      companies: companyIdsOf(devices).length,
      ivs: devices.filter(({ role }) => role === 'IVS').length,
      psaps: devices.filter(({ role }) => role === 'PSAP').length,
      sessions: sessions.length,
    },
    results: byOrigin(results).map(([origin, part]) => ({ origin, ...testTotals(part, scope) })),
    kpiSpread: byOrigin(sessions.flatMap(callsOf)).map(([origin, calls]) => ({
      origin,
      kpis: KPI_DEFINITIONS.map(({ kpi }) => spreadOf(kpi, calls, scope)),
    })),
  };
}

function testTotals(results: readonly Result[], { event, anonymous }: Scope): Omit<EventResults, 'origin'> {
  const byTest = groupBy(results, ({ test }) => test);
  const executed = ({ outcome }: Result): boolean => outcome === 'OK' || outcome === 'NO';
  const tests = event.catalog.tests.flatMap((test) => {
    const part = byTest.get(test);
    if (!part) return [];
    const shown = !anonymous || hidesEveryCompany(part.filter(executed)) ? part : [];
    // A withheld count reads as none does, or its absence would tell that someone passed.
    return {
      test,
      shown,
      counted: !anonymous || lineOnlyHidesEveryCompany(shown.filter(executed)) ? shown : [],
    };
  });
  const sum = (part: typeof tests): Totals | null => {
    const shown = part.flatMap((test) => test.shown);
    return shown.length > 0
      ? totalsOf(
          shown,
          part.flatMap((test) => test.counted),
        )
      : null;
  };
  return {
    totals: sum(tests),
    groups: [...groupBy(tests, ({ test }) => test.group)].map(([group, part]) => ({
      group,
      totals: sum(part),
    })),
    tests: tests.map((entry) => ({ ...entry.test, totals: sum([entry]) })),
  };
}

function spreadOf(kpi: KpiNumber, all: readonly PlacedCall[], { event, anonymous }: Scope): KpiSpread {
  const over = (part: readonly PlacedCall[]): KpiResult =>
    pooled(part).results({ thresholds: event.thresholds })[kpi - 1];
  return kpiSpread(
    kpi,
    all.flatMap((placed) => {
      const weight = weightFor(kpi, placed.call);
      return weight > 0 ? { ...placed, weight } : [];
    }),
    over,
    anonymous,
  );
}
