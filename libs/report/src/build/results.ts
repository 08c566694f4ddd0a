import type { CatalogDocument, TestDescription } from '#catalog';
import { InputError } from '#errors';
import { type Remarks, remarksOf, replay, type RunEntry, type RunState } from '#test-run';
import {
  companyIdsOf,
  type Countable,
  countsOf,
  entersTotals,
  groupBy,
  type Standing,
  standingOf,
  totalsOf,
} from '#totals';
import type { Origin, Outcome, TestName, Totals } from '../model/common';
import type { SessionLine } from '../model/overviews';
import type { ReportCatalogs } from './catalogs';
import type { DeviceInput, RunInput, SessionInput, TestInput } from './input';
import { firstOfEach, runsOf } from './sources';
import { markOfTest } from './text-origin';

type Ending = Pick<RunState, 'verdict' | 'failedStep' | 'reason'> & Remarks;

/** A test as one catalogue has it. */
export interface Described {
  catalog: CatalogDocument;
  test: TestDescription;
}

/** One test on one sheet, as it counts: under its last attempt's catalogue, or else its sheet's. */
export interface Result extends Described, Required<Countable> {
  session: SessionInput;
  technology: string;
  input: TestInput;
  /** What each attempt followed. */
  attempts: Described[];
  /** Of the last attempt. */
  state: Ending | null;
  outcome: Outcome;
  /** Those that ran it; where it never ran, the whole session's. */
  devices: readonly DeviceInput[];
  origin: Origin;
}

const ORIGINS: readonly Origin[] = ['real', 'simulated'];

const OUTCOMES: Record<Standing, Outcome> = {
  OK: 'OK',
  NO: 'NO',
  closedAsNA: 'NA',
  doesNotApply: 'NA',
  OT: 'OT',
  running: 'unfinished',
  notRun: 'not run',
};

export const originOf = (devices: readonly DeviceInput[]): Origin =>
  devices.some((device) => device.simulated) ? 'simulated' : 'real';

export const stateOf = (test: TestDescription, run: RunInput): RunState =>
  replay(
    test,
    run.log.map((row) => row.entry),
  );

/** What of an entry decides a run's ending. */
function courseOf(entry: RunEntry): string {
  if (entry.type !== 'step') return JSON.stringify(entry);
  const { step, result, repeat, evidence } = entry;
  const finding = evidence?.finding ? JSON.stringify(evidence.finding) : '';
  return `${step}${result}${repeat ? '+' : ''}${evidence?.lineOnly ? '~' : ''}${finding}`;
}

/** The results of each session. Verdicts are replayed from the logs: a report takes nobody's word for one. */
export function resultsOf(sessions: readonly SessionInput[], catalogs: ReportCatalogs): Result[][] {
  // An event's thousands of runs take few distinct courses, and replaying is most of a report's cost.
  const endings = new Map<string, Ending>();
  const endingOf = ({ catalog, test }: Described, run: RunInput): Ending => {
    const course =
      `${catalogs.used.indexOf(catalog)} ${test.id} ` + run.log.map(({ entry }) => courseOf(entry)).join();
    if (!endings.has(course)) {
      const state = stateOf(test, run);
      const { verdict, failedStep, reason } = state;
      endings.set(course, { verdict, failedStep, reason, ...remarksOf(state) });
    }
    return endings.get(course)!;
  };
  return sessions.map((session) => sessionResults(session, catalogs, endingOf));
}

function described(catalog: CatalogDocument, testId: string): Described {
  const test = catalog.tests.find(({ id }) => id === testId);
  if (!test) throw new InputError(`Catalogue ${catalog.version} has no test ${testId}.`);
  return { catalog, test };
}

function sessionResults(
  session: SessionInput,
  catalogs: ReportCatalogs,
  endingOf: (followed: Described, run: RunInput) => Ending,
): Result[] {
  return session.sheets.flatMap(({ technology, catalog: ofSheet, tests }) =>
    tests.map((input): Result => {
      const under = (named = ofSheet): Described => described(catalogs.find(named), input.testId);
      const attempts = input.runs.map((run) => under(run.catalog));
      const { catalog, test } = attempts.at(-1) ?? under();
      const run = input.runs.at(-1);
      const state = run ? endingOf({ catalog, test }, run) : null;
      const standing = standingOf(
        run?.undone && input.runs.length === 1 ? null : state,
        !input.missing?.length,
      );
      const devices = session.devices.filter(
        ({ id }) => !run || run.devices.some(({ deviceId }) => deviceId === id),
      );
      return {
        session,
        technology,
        catalog,
        test,
        input,
        attempts,
        state,
        standing,
        devices,
        outcome: OUTCOMES[standing],
        lineOnly: !!state?.lineOnly,
        skippedChecks: !!state?.skippedChecks,
        origin: run?.simulator ? 'simulated' : originOf(devices),
      };
    }),
  );
}

/** The results of each test, in the catalogues' order. A test has its newest title, and a mark if any result needs one. */
export function byTest(results: readonly Result[], { used }: ReportCatalogs): [TestName, Result[]][] {
  const parts = groupBy(results, ({ test }) => test.id);
  return [...new Set(used.flatMap(({ tests }) => tests.map(({ id }) => id)))].flatMap((id) => {
    const part = parts.get(id);
    if (!part) return [];
    const versions = firstOfEach(part, ({ catalog }) => catalog).sort(
      (a, b) => used.indexOf(a.catalog) - used.indexOf(b.catalog),
    );
    const { title, group } = versions[0].test;
    const mark = versions.map(({ test, catalog }) => markOfTest(test, catalog)).find((of) => of.textOrigin);
    return [[{ id, title, group, ...mark }, part]];
  });
}

/** The totals of #totals, less the fields that a report leaves out. */
export function reportedTotals(results: readonly Countable[], { firstRevisionOnly }: ReportCatalogs): Totals {
  const { lineOnly, skippedChecks, closedAsNA, doesNotApply, ...totals } = totalsOf(countsOf(results));
  return {
    ...totals,
    ...(lineOnly > 0 && { lineOnly }),
    ...(skippedChecks > 0 && { skippedChecks }),
    ...(!firstRevisionOnly && { closedAsNA, doesNotApply }),
  };
}

export function totalsByOrigin(
  results: readonly Result[],
  catalogs: ReportCatalogs,
): { origin: Origin; totals: Totals }[] {
  return byOrigin(results).map(([origin, part]) => ({ origin, totals: reportedTotals(part, catalogs) }));
}

export function byOrigin<T extends { origin: Origin }>(items: readonly T[]): [Origin, T[]][] {
  return [...groupBy(items, (item) => item.origin)].sort(
    ([a], [b]) => ORIGINS.indexOf(a) - ORIGINS.indexOf(b),
  );
}

export function approvalOf(session: SessionInput): SessionLine['approval'] {
  if (session.ruling) return session.ruling.outcome;
  const approved = new Set(session.approvals.map(({ companyId }) => companyId));
  if (approved.size > 0 && companyIdsOf(session.devices).every((id) => approved.has(id))) return 'approved';
  return session.disputes.length > 0 ? 'disputed' : 'pending';
}

export const isAnnulled = (session: SessionInput): boolean => approvalOf(session) === 'annulled';

/** What device and event reports cover: no practice, nothing annulled, no session in which nothing happened. */
export function reportable(sessions: readonly SessionInput[]): SessionInput[] {
  const held = (session: SessionInput): boolean =>
    entersTotals({ runs: runsOf(session).length, calls: session.calls.length });
  return sessions
    .filter((session) => !session.practice && !isAnnulled(session) && held(session))
    .sort((a, b) => (a.startsAt ?? '').localeCompare(b.startsAt ?? ''));
}

export function sessionOrigin(session: SessionInput, results: readonly Result[]): Origin {
  return results.some(({ origin }) => origin === 'simulated') ? 'simulated' : originOf(session.devices);
}

export function sessionLine(
  session: SessionInput,
  results: readonly Result[],
  catalogs: ReportCatalogs,
): SessionLine {
  return {
    id: session.id,
    startsAt: session.startsAt,
    deviceIds: session.devices.map(({ id }) => id),
    origin: sessionOrigin(session, results),
    approval: approvalOf(session),
    totals: reportedTotals(results, catalogs),
    ...catalogs.rules.ofSession(session),
  };
}
