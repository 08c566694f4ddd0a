import type { ReportKind } from '#report';
import type { Member } from '../access/actor';
import { sessionsWithResultsFor } from '../access/visibility';
import type { Tx } from '../database/database';
import type { Prisma } from '../generated/client';

/** What a report is about: a session, a device or the event. */
export interface Subject {
  kind: ReportKind;
  subjectId: string;
}

export const ANNULLED = -1;

const STATE = {
  id: true,
  version: true,
  review: true,
  kind: true,
  status: true,
  started: true,
  devices: { select: { deviceId: true } },
} as const;

export type SessionState = Prisma.SessionGetPayload<{ select: typeof STATE }>;

/** The state of the sessions whose results a member may see, in the order of their ids. */
export function sessionStates(
  tx: Tx,
  member: Member,
  where: Prisma.SessionWhereInput = {},
): Promise<SessionState[]> {
  return tx.session.findMany({
    where: { AND: [sessionsWithResultsFor(member), where] },
    select: STATE,
    orderBy: { id: 'asc' },
  });
}

/** The sessions that a report on the subject rests on. */
export function coveredBy({ kind, subjectId }: Subject, sessions: readonly SessionState[]): SessionState[] {
  if (kind === 'session') return sessions.filter(({ id }) => id === subjectId);
  const held = sessions.filter((session) => session.started && session.kind !== 'practice');
  return kind === 'device'
    ? held.filter(({ devices }) => devices.some(({ deviceId }) => deviceId === subjectId))
    : held;
}

export async function sessionsCoveredBy(tx: Tx, member: Member, subject: Subject): Promise<SessionState[]> {
  return coveredBy(
    subject,
    await sessionStates(tx, member, subject.kind === 'session' ? { id: subject.subjectId } : {}),
  );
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
