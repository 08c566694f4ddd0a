import type { Tx } from '../../platform/database/database';
import type { SessionSettled } from '../../testing/review/session-settled';
import { ANNULLED } from './subject';

const ANNULMENT = 'The organiser annulled results that it shows.';

export const revokedByHand = ({ revocationReason }: { revocationReason: string | null }): boolean =>
  revocationReason !== null && revocationReason !== ANNULMENT;

/**
 * Ends the reports that a session's newly settled results contradict. It is stored, not worked out when asked, so
 * that reopening the session brings no report back. An event's report ends only for a session that is in it: a
 * further one leaves what it says true.
 */
export async function supersedeReports(tx: Tx, { session, annulled }: SessionSettled): Promise<void> {
  const subjectIds = [session.id, ...session.devices.map(({ deviceId }) => deviceId)];
  const { eventId } = await tx.session.findUniqueOrThrow({
    where: { id: session.id },
    select: { eventId: true },
  });
  const standing = await tx.report.findMany({
    where: {
      OR: [{ subjectId: { in: subjectIds } }, { subjectId: eventId, sessionIds: { has: session.id } }],
      replaced: false,
      revocationReason: null,
    },
    select: { id: true, sessionIds: true, sessionVersions: true },
    orderBy: { id: 'asc' },
  });
  for (const { id, sessionIds, sessionVersions } of standing) {
    const shown = sessionVersions[sessionIds.indexOf(session.id)] ?? ANNULLED;
    if (shown === (annulled ? ANNULLED : session.version)) continue;
    await tx.report.updateMany({
      where: { id, revocationReason: null },
      data: annulled ? { revocationReason: ANNULMENT } : { replaced: true },
    });
  }
}
