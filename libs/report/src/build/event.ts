import type { KpiNumber } from '#catalog';
import { bearerField, type KpiOptions, type KpiResult } from '#kpi';
import {
  ANONYMITY_STATEMENT,
  companyIdsOf,
  type Countable,
  eachCounted,
  groupBy,
  hidesEveryCompany,
  type KpiSpread,
  kpiSpread,
  type Publication,
  publicSpread,
} from '#totals';
import type { Origin, Totals } from '../model/common';
import {
  type EventReport,
  eventReportSchema,
  type EventResults,
  type NamedEventReport,
  namedEventReportSchema,
} from '../model/overviews';
import {
  coverageStatements,
  LINE_ONLY_WITHHELD,
  lineOnlyHidesEveryCompany,
  SKIPPED_CHECKS_WITHHELD,
  skippedChecksHideEveryCompany,
} from './anonymity';
import { callsOf, kpiPools, type PlacedCall, pooled, weightFor } from './calls';
import { ReportCatalogs } from './catalogs';
import { deviceLabel, deviceName, distinctDevices } from './devices';
import { annulmentStatement, buildHead } from './head';
import type { EventInput, IssueInput, SessionInput } from './input';
import {
  byOrigin,
  byTest,
  reportable,
  reportedTotals,
  type Result,
  resultsOf,
  sessionLine,
  totalsByOrigin,
} from './results';

const CONFIDENTIAL = "This report names vendors and is for the event's organisers only.";

/**
 * Holds no name, id, time or free text from any session.
 * @param published The figures to show, where others have been or may be published too. Without it, the report
 * hides every company only as long as it is the one publication of its event.
 */
export function buildEventReport(
  event: EventInput,
  all: readonly SessionInput[],
  issue: IssueInput,
  published?: Publication,
): EventReport {
  const sessions = reportable(all);
  const catalogs = new ReportCatalogs(event, sessions);
  const results = resultsOf(sessions, catalogs).flat();
  return eventReportSchema.parse({
    ...overview({ event, catalogs, all, sessions, results, issue, anonymous: true, published }),
    kind: 'event',
  } satisfies EventReport);
}

export function buildNamedEventReport(
  event: EventInput,
  all: readonly SessionInput[],
  issue: IssueInput,
): NamedEventReport {
  const sessions = reportable(all);
  const catalogs = new ReportCatalogs(event, sessions);
  const perSession = resultsOf(sessions, catalogs);
  const results = perSession.flat();
  const devices = distinctDevices(sessions).sort(
    (a, b) =>
      a.role.localeCompare(b.role) ||
      deviceLabel(deviceName(a)).localeCompare(deviceLabel(deviceName(b)), 'en', { numeric: true }),
  );
  return namedEventReportSchema.parse({
    ...overview({ event, catalogs, all, sessions, results, issue, anonymous: false }),
    kind: 'event-named',
    devices: devices.map((device) => {
      const tookPart = (item: Pick<Result, 'devices'>): boolean =>
        item.devices.some(({ id }) => id === device.id);
      const totals = totalsByOrigin(results.filter(tookPart), catalogs);
      return { ...deviceName(device), sessions: sessions.filter(tookPart).length, totals };
    }),
    sessions: sessions.map((session, i) => ({
      ...sessionLine(session, perSession[i], catalogs),
      failed: [
        ...new Set(perSession[i].filter(({ outcome }) => outcome === 'NO').map(({ test }) => test.id)),
      ],
    })),
    kpis: kpiPools(sessions.flatMap(callsOf), catalogs, devices),
  } satisfies NamedEventReport);
}

interface Scope {
  event: EventInput;
  catalogs: ReportCatalogs;
  all: readonly SessionInput[];
  /** Those that count. */
  sessions: readonly SessionInput[];
  results: readonly Result[];
  issue: IssueInput;
  anonymous: boolean;
  published?: Publication;
}

function overview(scope: Scope): Omit<EventReport, 'kind'> {
  const { event, catalogs, sessions, results, issue, anonymous, published } = scope;
  const inLedger = new Set(published?.sessionIds);
  // Even that there was a mark would tell of a session that has to wait.
  const told = published ? results.filter(({ session }) => inLedger.has(session.id)) : results;
  const devices = distinctDevices(sessions).filter(({ company }) => company !== null);
  return {
    ...buildHead({
      title: event.name,
      event,
      catalogs,
      sessions,
      issue,
      results: told,
      statements: [
        anonymous ? ANONYMITY_STATEMENT : CONFIDENTIAL,
        ...(anonymous && told.some(({ state }) => state?.lineOnly) ? [LINE_ONLY_WITHHELD] : []),
        ...(anonymous && told.some(({ skippedChecks }) => skippedChecks) ? [SKIPPED_CHECKS_WITHHELD] : []),
        ...(published ? coverageStatements(published.coverage, issue.draft) : []),
        ...annulmentStatement(scope.all.filter(({ id }) => !inLedger.has(id))),
      ],
    }),
    participation: {
      companies: companyIdsOf(devices).length,
      ivs: devices.filter(({ role }) => role === 'IVS').length,
      psaps: devices.filter(({ role }) => role === 'PSAP').length,
      sessions: sessions.length,
    },
    results: byOrigin(results).map(([origin, part]) => ({ origin, ...testTotals(origin, part, scope) })),
    // Every bearer, with calls or without: that one had none might tell of a few vendors.
    kpiSpread: byOrigin(sessions.flatMap(callsOf)).flatMap(([origin, all]) =>
      catalogs.bearers.map((bearer) => {
        const [options, calls] = [catalogs.kpiOptions[bearer], all.filter((of) => of.bearer === bearer)];
        const kpis = options.definitions.map(({ kpi }) =>
          published
            ? publicSpread(published[origin], kpi, options, bearer)
            : spreadOf(kpi, calls, options, anonymous),
        );
        return { origin, ...bearerField(bearer), kpis };
      }),
    ),
  };
}

/** What of one test's results may be counted for everyone to see. */
function inPublic(results: readonly Result[]): Countable[] {
  const executed = results.filter(({ outcome }) => outcome === 'OK' || outcome === 'NO');
  if (!hidesEveryCompany(executed)) return [];
  // A withheld count reads as none does, or its absence would tell that someone passed.
  const tellsLineOnly = lineOnlyHidesEveryCompany(executed);
  const tellsSkipped = skippedChecksHideEveryCompany(executed);
  return results.map(({ standing, lineOnly, skippedChecks }) => ({
    standing,
    lineOnly: lineOnly && tellsLineOnly,
    skippedChecks: skippedChecks && tellsSkipped,
  }));
}

function testTotals(
  origin: Origin,
  results: readonly Result[],
  { catalogs, anonymous, published }: Scope,
): Omit<EventResults, 'origin'> {
  const tests = byTest(results, catalogs).map(([test, part]) => ({
    test,
    shown: published ? eachCounted(published[origin].tests.get(test.id)) : anonymous ? inPublic(part) : part,
  }));
  const sum = (part: typeof tests): Totals | null => {
    const shown = part.flatMap((test) => test.shown);
    return shown.length > 0 ? reportedTotals(shown, catalogs) : null;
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

function spreadOf(
  kpi: KpiNumber,
  all: readonly PlacedCall[],
  options: KpiOptions,
  anonymous: boolean,
): KpiSpread {
  const over = (part: readonly PlacedCall[]): KpiResult => pooled(part).result(kpi, options);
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
