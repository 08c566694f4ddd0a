import { BEARERS, KPI_DEFINITIONS } from '#kpi';
import { type Contribution, Shares } from '../anonymity';
import { Release } from '../release';
import { type Figure, kpiFigure, PROGRESS, SESSIONS, testFigure } from './figure';
import type { Ledger, Round } from './ledger';
import { ORIGINS, type SessionRecord } from './session-record';
import { alters, type Change, type History, lastStepHides, newcomers } from './steps';

/** A session that has results and is not annulled, as it is now. */
export interface Candidate extends Pick<Contribution, 'devices'> {
  id: string;
  version: number;
  /** Null while it is open or disputed. */
  settledAt: number | null;
  record(): SessionRecord;
}

/** The wall keeps the latest sessions back, so that the report has enough left to hide the last of them. */
export type Outlet = 'wall' | 'report';

/** Maps, and may let other work in between. */
export type Mapper = <Item, Result>(items: Iterable<Item>, work: (item: Item) => Result) => Promise<Result[]>;

export const mapAtOnce: Mapper = (items, work) => Promise.resolve(Array.from(items, work));

/** Half of what a figure can check, since one step of a figure may span several rounds. */
const MAX_LINKED_ROUNDS = 6;

/** The settled sessions that have yet to enter, in the order in which they were settled. */
const waitingSessions = (ledger: Ledger, sessions: readonly Candidate[]): Candidate[] =>
  sessions
    .filter(({ id, settledAt }) => settledAt !== null && !ledger.firstVersions.has(id))
    .sort((a, b) => Number(a.settledAt) - Number(b.settledAt));

/** The corrections and annulments that have yet to enter. A reopened session stays as it is until it is settled again. */
export function waitingCorrections(ledger: Ledger, sessions: readonly Candidate[]): Change[] {
  const now = new Map(sessions.map((session) => [session.id, session]));
  return [...ledger.firstVersions.keys()].flatMap((id): Change[] => {
    const [before, session] = [ledger.sessions.get(id), now.get(id)];
    if (!session) return before ? [{ id, first: false, before }] : [];
    if (session.settledAt === null || session.version === before?.version) return [];
    const change = { id, first: false, before, after: session.record() };
    return alters(SESSIONS, change) ? [change] : [];
  });
}

/**
 * What may be published next, or null if nothing may. That depends only on who met whom and on the order in which
 * they settled, so a wait tells nothing of anyone's results.
 */
export async function nextRound(
  ledger: Ledger,
  sessions: readonly Candidate[],
  outlet: Outlet,
  map: Mapper = mapAtOnce,
): Promise<Round | null> {
  const waiting = waitingSessions(ledger, sessions);
  const entering = outlet === 'wall' ? allButLatestGroup(waiting) : mostThatHide(waiting);
  if (entering === 0) return null;
  const records = await map(waiting, (session) => session.record());
  const changes: Change[] = records.slice(0, entering).map((after) => ({ id: after.id, first: true, after }));
  const history = [...ledger.history, changes];
  const everyRound = history.map((_, index) => index + 1);
  await map(waitingCorrections(ledger, sessions), (correction) => {
    changes.push(correction);
    if (!lastStepHides(SESSIONS, history, everyRound, MAX_LINKED_ROUNDS)) changes.pop();
  });

  const entered = changes.flatMap(({ after }) => after ?? []);
  const reserve = outlet === 'wall' ? records.slice(entering) : null;
  const stops: Round['stops'] = {};
  await map(figuresOf(ledger, entered), (figure) => {
    const { follows, name } = figure;
    const allowed = follows ? [...ledger.stopsOf(follows), stops[follows.name] ?? []].flat() : everyRound;
    const stop = nextStop(figure, history, ledger.stopsOf(figure), allowed, reserve);
    if (stop) stops[name] = stop;
  });
  return { entered, left: changes.filter(({ after }) => !after).map(({ id }) => id), stops };
}

function allButLatestGroup(waiting: readonly Candidate[]): number {
  let released = 0;
  const release = new Release<Candidate>(() => released++);
  for (const session of waiting) {
    release.add(session, session);
    release.endSession();
  }
  return released;
}

function mostThatHide(waiting: readonly Candidate[]): number {
  const shares = new Shares();
  let most = 0;
  waiting.forEach((session, index) => {
    shares.add(session);
    if (shares.hideEveryCompany()) most = index + 1;
  });
  return most;
}

/** Each comes after the one that it follows. */
function figuresOf(ledger: Ledger, entered: readonly SessionRecord[]): Figure[] {
  const ofOrigins = ORIGINS.flatMap((origin) => {
    const testIds = new Set(ledger.testIds[origin]);
    for (const { tests } of entered) for (const id in tests[origin]) testIds.add(id);
    return [
      ...[...testIds].map((id) => testFigure(origin, id)),
      ...BEARERS.flatMap((bearer) => KPI_DEFINITIONS.map(({ kpi }) => kpiFigure(origin, kpi, bearer))),
    ];
  });
  return [PROGRESS, ...ofOrigins].sort((a, b) => Number('follows' in a) - Number('follows' in b));
}

/** @param reserve The sessions that the wall keeps back. Null for a report, which keeps nothing back. */
function nextStop(
  figure: Figure,
  history: History,
  stops: readonly number[],
  allowed: readonly number[],
  reserve: readonly SessionRecord[] | null,
): number | null {
  const from = stops.at(-1) ?? 0;
  const latest = reserve ? latestWithCoverLeft(figure, history, from, reserve) : history.length;
  const to = allowed.findLast((round) => round <= latest) ?? 0;
  return to > from && lastStepHides(figure, history, [...stops, to]) ? to : null;
}

/** The latest round after which enough of this figure is left for a step of its own. */
function latestWithCoverLeft(
  figure: Figure,
  history: History,
  from: number,
  reserve: readonly SessionRecord[],
): number {
  const left = new Shares();
  const keepBack = (record: SessionRecord): void =>
    left.addCompanies(record.companies, figure.weightOf(record));
  reserve.forEach(keepBack);
  let round = history.length;
  for (; round > from && !left.hideEveryCompany(); round--) newcomers(history[round - 1]).forEach(keepBack);
  return round;
}
