import type { Catalog, TestDescription } from '#catalog';
import { InputError } from '#errors';
import { isLineOnlyPass, type Remarks, remarksOf, replay, type RunEntry, type RunState } from '#test-run';
import { percentage } from '#kpi';
import type { Origin, Outcome, Totals } from '../model/common';
import type { SessionLine } from '../model/overviews';
import type { DeviceInput, RunInput, SessionInput, TestInput } from './input';

type Ending = Pick<RunState, 'verdict' | 'failedStep' | 'reason'> & Remarks;

/** One test on one sheet, as it counts. */
export interface Result {
  session: SessionInput;
  technology: string;
  test: TestDescription;
  input: TestInput;
  /** Of the last attempt. */
  state: Ending | null;
  outcome: Outcome;
  /** Those that ran it; where it never ran, the whole session's. */
  devices: readonly DeviceInput[];
  origin: Origin;
}

const ORIGINS: readonly Origin[] = ['real', 'simulated'];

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
export function resultsOf(sessions: readonly SessionInput[], catalog: Catalog): Result[][] {
  // An event's thousands of runs take few distinct courses, and replaying is most of a report's cost.
  const endings = new Map<string, Ending>();
  const endingOf = (test: TestDescription, run: RunInput): Ending => {
    const course = test.id + run.log.map(({ entry }) => courseOf(entry)).join();
    if (!endings.has(course)) {
      const state = stateOf(test, run);
      const { verdict, failedStep, reason } = state;
      endings.set(course, { verdict, failedStep, reason, ...remarksOf(state) });
    }
    return endings.get(course)!;
  };
  return sessions.map((session) => sessionResults(session, catalog, endingOf));
}

function sessionResults(
  session: SessionInput,
  catalog: Catalog,
  endingOf: (test: TestDescription, run: RunInput) => Ending,
): Result[] {
  return session.sheets.flatMap(({ technology, tests }) =>
    tests.map((input): Result => {
      const test = catalog.tests.find(({ id }) => id === input.testId);
      if (!test) throw new InputError(`Catalogue ${catalog.version} has no test ${input.testId}.`);
      const run = input.runs.at(-1);
      const state = run ? endingOf(test, run) : null;
      const unrun = input.missing?.length ? 'NA' : 'not run';
      const outcome = state ? (state.verdict ?? 'unfinished') : unrun;
      const devices = session.devices.filter(
        ({ id }) => !run || run.devices.some(({ deviceId }) => deviceId === id),
      );
      const origin = run?.simulator ? 'simulated' : originOf(devices);
      return { session, technology, test, input, state, outcome, devices, origin };
    }),
  );
}

export const passedLineOnly = ({ outcome, state }: Result): boolean =>
  isLineOnlyPass(outcome, state?.lineOnly);

/** @param counted The results whose line-only passes may be told. */
export function totalsOf(results: readonly Result[], counted = results): Totals {
  const [OK, NO, NA, OT] = ['OK', 'NO', 'NA', 'OT'].map(
    (verdict) => results.filter(({ outcome }) => outcome === verdict).length,
  );
  const lineOnly = counted.filter(passedLineOnly).length;
  const closed = OK + NO + NA + OT;
  return {
    OK,
    NO,
    NA,
    OT,
    open: results.length - closed,
    success: percentage(OK, OK + NO),
    naShare: percentage(NA, closed),
    otShare: percentage(OT, closed),
    ...(lineOnly > 0 && { lineOnly }),
  };
}

export function totalsByOrigin(results: readonly Result[]): { origin: Origin; totals: Totals }[] {
  return byOrigin(results).map(([origin, part]) => ({ origin, totals: totalsOf(part) }));
}

export function byOrigin<T extends { origin: Origin }>(items: readonly T[]): [Origin, T[]][] {
  return [...groupBy(items, (item) => item.origin)].sort(
    ([a], [b]) => ORIGINS.indexOf(a) - ORIGINS.indexOf(b),
  );
}

export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function companyIdsOf(devices: readonly Pick<DeviceInput, 'company'>[]): string[] {
  const ids: string[] = [];
  for (const { company } of devices) if (company && !ids.includes(company.id)) ids.push(company.id);
  return ids;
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
  const held = ({ calls, sheets }: SessionInput): boolean =>
    calls.length > 0 || sheets.some(({ tests }) => tests.some(({ runs }) => runs.length > 0));
  return sessions
    .filter((session) => !session.practice && !isAnnulled(session) && held(session))
    .sort((a, b) => (a.startsAt ?? '').localeCompare(b.startsAt ?? ''));
}

export function sessionOrigin(session: SessionInput, results: readonly Result[]): Origin {
  return results.some(({ origin }) => origin === 'simulated') ? 'simulated' : originOf(session.devices);
}

export function sessionLine(session: SessionInput, results: readonly Result[]): SessionLine {
  return {
    id: session.id,
    startsAt: session.startsAt,
    deviceIds: session.devices.map(({ id }) => id),
    origin: sessionOrigin(session, results),
    approval: approvalOf(session),
    totals: totalsOf(results),
  };
}
