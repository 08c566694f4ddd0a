import { type CatalogDocument, type CatalogSet, findTest, type TestDescription } from '#catalog';
import { type Bearer, bearerOfTechnology, KpiAccumulator } from '#kpi';
import { type Countable, entersTotals, groupBy, standingOf } from '#totals';
import type { Session } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import { catalogByHash, loadEvent } from '../../setup/catalogs/stored-catalogs';
import { SETTLED } from '../../testing/calls/pooled-sessions';
import { type CallGroup, callGroups, pooled } from '../../testing/sessions/call-groups.queries';
import {
  currentSheetInputs,
  type GatedDevice,
  plannedTests,
  type SheetInputs,
  thaw,
} from '../../testing/sessions/gating';
import { gatedDevices, lastCalls, type RunRow, type SessionRow, sessionRows } from './digest.queries';

/** A test's last attempt. */
export interface Result extends Countable {
  /** As the run's own catalogue has it. */
  test: TestDescription;
  technology: string;
  simulated: boolean;
}

/** Those calls of a session that no figure tells apart. */
export interface CallSet extends Pick<CallGroup, 'technology' | 'testId' | 'ivsId' | 'simulated' | 'count'> {
  bearer: Bearer;
  figures: KpiAccumulator;
}

/** The ids of the tests without a run, once for each sheet. */
export type WithoutRun = Record<'notRun' | 'doesNotApply', string[]>;

/** What the figures need of a session. Nothing in it changes unless the session's row is touched. */
export interface Digest extends Pick<
  Session,
  'id' | 'version' | 'touched' | 'stepTouches' | 'review' | 'started'
> {
  /** When the last company approved, or the organiser upheld it. */
  settledAt: number | null;
  /** From its first approval on. */
  frozenCatalogs: CatalogSet | null;
  /** When that was, or else later than any time. */
  frozenAt: number;
  sheetCatalogs: CatalogDocument[];
  deviceIds: string[];
  results: Result[];
  /** Null until the session enters the totals. */
  withoutRun: WithoutRun | null;
  tests: { planned: number; done: number };
  calls: CallSet[];
  /** 0 without calls. */
  lastCallAt: number;
}

export async function readDigests(tx: Tx, eventId: string, sessionIds: string[]): Promise<Digest[]> {
  // The sessions first: whatever is read later is then at least as new as their `touched`.
  const rows = await sessionRows(tx, sessionIds);
  const [event, devices, calls, lastCallTimes, catalogs, frozenInputs] = await Promise.all([
    loadEvent(tx, eventId),
    gatedDevices(
      tx,
      rows.flatMap(({ deviceIds }) => deviceIds),
    ).then((all) => groupBy(all, ({ id }) => id)),
    callGroups(tx, sessionIds).then((groups) => groupBy(groups, ({ sessionId }) => sessionId)),
    lastCalls(tx, sessionIds).then(
      (all) => new Map(all.map(({ sessionId, at }) => [sessionId, Date.parse(at)])),
    ),
    catalogsOfRuns(tx, rows),
    Promise.all(rows.map(({ frozen }) => thaw(tx, frozen))),
  ]);
  return rows.map((row, index) => {
    const { id, version, touched, stepTouches, review, started, deviceIds, runs } = row;
    const met = deviceIds.flatMap((deviceId) => devices.get(deviceId) ?? []);
    const inputs = frozenInputs[index] ?? currentSheetInputs(event, met);
    const withoutRun = testsWithoutRun(met, inputs, runs);
    const callSets = callSetsOf(calls.get(id) ?? [], inputs.catalogs);
    return {
      id,
      version,
      touched,
      stepTouches,
      review,
      started,
      deviceIds,
      settledAt: settledAtOf(row),
      frozenCatalogs: frozenInputs[index]?.catalogs ?? null,
      frozenAt: frozenAtOf(row),
      sheetCatalogs: inputs.technologies.flatMap((id) => inputs.catalogs.forTechnology(id)?.catalog ?? []),
      results: resultsOf(runs, catalogs),
      withoutRun: entersTotals({ runs: runs.length, calls: callSets.length }) ? withoutRun : null,
      tests: {
        planned: runs.length + withoutRun.notRun.length,
        done: runs.filter(({ verdict }) => verdict).length,
      },
      calls: callSets,
      lastCallAt: lastCallTimes.get(id) ?? 0,
    };
  });
}

export type Touches = Pick<Digest, 'id' | 'touched' | 'stepTouches'>;

/** Whether nothing but step results has come since the digest was made, to a session that was in the totals already. */
export const onlyStepsSince = (digest: Digest, now: Touches): boolean =>
  digest.withoutRun !== null && digest.touched - digest.stepTouches === now.touched - now.stepTouches;

/** `ids` with one of each of `taken` left out. */
function without(ids: readonly string[], taken: readonly string[]): string[] {
  const left = [...ids];
  for (const id of taken) if (left.includes(id)) left.splice(left.indexOf(id), 1);
  return left;
}

/** Brings digests up to date without reading devices and calls again. It leaves out those for which that will not do. */
export async function readSteps(tx: Tx, behind: ReadonlyMap<string, Digest>): Promise<Digest[]> {
  const rows = await sessionRows(tx, [...behind.keys()]);
  const catalogs = await catalogsOfRuns(tx, rows);
  return rows.flatMap((row) => {
    const { id, version, touched, stepTouches, runs } = row;
    const digest = behind.get(id);
    if (!digest?.withoutRun || !onlyStepsSince(digest, row)) return [];
    const begun = without(
      runs.map(({ testId }) => testId),
      digest.results.map(({ test }) => test.id),
    );
    const withoutRun = { ...digest.withoutRun, notRun: without(digest.withoutRun.notRun, begun) };
    const tests = { ...digest.tests, done: runs.filter(({ verdict }) => verdict).length };
    return {
      ...digest,
      version,
      touched,
      stepTouches,
      started: row.started,
      withoutRun,
      results: resultsOf(runs, catalogs),
      tests,
    };
  });
}

const resultsOf = (runs: readonly RunRow[], catalogs: ReadonlyMap<string, CatalogDocument>): Result[] =>
  runs.map((run) => ({
    test: findTest(catalogs.get(run.catalogHash)!, run.testId),
    technology: run.technology,
    standing: standingOf(run),
    lineOnly: run.lineOnly,
    skippedChecks: run.skippedChecks,
    simulated: run.simulated,
  }));

const settledAtOf = ({ review, approvedAt, ruling }: SessionRow): number | null =>
  SETTLED.includes(review)
    ? Math.max(new Date(approvedAt ?? 0).getTime(), new Date(ruling?.at ?? 0).getTime())
    : null;

const frozenAtOf = ({ firstApprovedAt, ruling }: SessionRow): number =>
  Math.min(
    Number.MAX_SAFE_INTEGER,
    ...[firstApprovedAt, ruling?.at].flatMap((at) => (at ? Date.parse(at) : [])),
  );

async function catalogsOfRuns(tx: Tx, rows: readonly SessionRow[]): Promise<Map<string, CatalogDocument>> {
  const catalogs = new Map<string, CatalogDocument>();
  for (const { catalogHash } of rows.flatMap(({ runs }) => runs))
    if (!catalogs.has(catalogHash)) catalogs.set(catalogHash, await catalogByHash(tx, catalogHash));
  return catalogs;
}

function testsWithoutRun(
  devices: readonly GatedDevice[],
  inputs: SheetInputs,
  runs: readonly RunRow[],
): WithoutRun {
  const tests: WithoutRun = { notRun: [], doesNotApply: [] };
  const inScope = new Set(inputs.testIds);
  for (const [technology, planned] of plannedTests(devices, inputs)) {
    const ran = new Set(runs.filter((run) => run.technology === technology).map(({ testId }) => testId));
    const applying = new Set(planned);
    for (const { id } of inputs.catalogs.forTechnology(technology)?.catalog.tests ?? [])
      if (inScope.has(id) && !ran.has(id)) tests[applying.has(id) ? 'notRun' : 'doesNotApply'].push(id);
  }
  return tests;
}

function callSetsOf(groups: CallGroup[], catalogs: CatalogSet): CallSet[] {
  const sets = groupBy(groups, (of) => [of.technology, of.testId, of.ivsId, of.simulated].join());
  return [...sets.values()].map((alike) => {
    const [{ technology, testId, ivsId, simulated }] = alike;
    const count = alike.reduce((sum, group) => sum + group.count, 0);
    const bearer = bearerOfTechnology(catalogs, technology);
    return { technology, bearer, testId, ivsId, simulated, count, figures: pooled(alike) };
  });
}

export function pooledSets(sets: Iterable<Pick<CallSet, 'figures'>>): KpiAccumulator {
  const calls = new KpiAccumulator();
  for (const { figures } of sets) calls.include(figures);
  return calls;
}
