import type { ReportKind } from '#report';
import { groupBy } from '#totals';
import type { Member } from '../../platform/http/actor';
import { sessionsWithResultsFor } from '../../access/policy/visibility';
import type { Tx } from '../../platform/database/database';
import type { Prisma } from '../../generated/client';

/** What a report is about: a session, a device or the event. */
export interface Subject {
  kind: ReportKind;
  subjectId: string;
}

export const ANNULLED = -1;

const STATE = { id: true, version: true, review: true, kind: true, status: true, started: true } as const;

export type SessionState = Prisma.SessionGetPayload<{ select: typeof STATE }>;

const HELD = { started: true, kind: { not: 'practice' } } as const;

/** For each subject, the sessions that a report on it rests on and the member may see, in the order of their ids. */
export async function sessionsCoveredByEach(
  tx: Tx,
  member: Member,
  subjects: readonly Subject[],
): Promise<SessionState[][]> {
  const idsOf = (wanted: ReportKind): string[] =>
    subjects.filter(({ kind }) => kind === wanted).map(({ subjectId }) => subjectId);
  const states = (where: Prisma.SessionWhereInput): Promise<SessionState[]> =>
    tx.session.findMany({
      where: { AND: [sessionsWithResultsFor(member), where] },
      select: STATE,
      orderBy: { id: 'asc' },
    });
  const [sessionIds, deviceIds] = [idsOf('session'), idsOf('device')];
  const ofEvent = sessionIds.length + deviceIds.length < subjects.length;
  const places = await tx.sessionDevice.findMany({ where: { deviceId: { in: deviceIds } } });
  const met = groupBy(places, ({ deviceId }) => deviceId);
  const named = await states({ id: { in: sessionIds } });
  const held = await states(ofEvent ? HELD : { ...HELD, devices: { some: { deviceId: { in: deviceIds } } } });

  return subjects.map(({ kind, subjectId }) => {
    if (kind === 'session') return named.filter(({ id }) => id === subjectId);
    if (kind !== 'device') return held;
    const own = new Set(met.get(subjectId)?.map(({ sessionId }) => sessionId));
    return held.filter(({ id }) => own.has(id));
  });
}

export async function sessionsCoveredBy(tx: Tx, member: Member, subject: Subject): Promise<SessionState[]> {
  return (await sessionsCoveredByEach(tx, member, [subject]))[0];
}

/** Which results a report shows. An annulled session, whose results it leaves out, has ANNULLED for a version. */
export function versionsOf(sessions: readonly SessionState[]): {
  sessionIds: string[];
  sessionVersions: number[];
} {
  return {
    sessionIds: sessions.map(({ id }) => id),
    sessionVersions: sessions.map(({ version, review }) => (review === 'annulled' ? ANNULLED : version)),
  };
}

export function sameVersions(a: ReturnType<typeof versionsOf>, b: ReturnType<typeof versionsOf>): boolean {
  return String([a.sessionIds, a.sessionVersions]) === String([b.sessionIds, b.sessionVersions]);
}
