import type { Tx } from '../../platform/database/database';
import type { SessionSettled } from '../../testing/review/session-settled';
import { ANNULLED } from './subject';

const ANNULMENT = 'The organiser annulled results that it shows.';

export const revokedByHand = ({ revocationReason }: { revocationReason: string | null }): boolean =>
  revocationReason !== null && revocationReason !== ANNULMENT;

/**
 * Ends the session and device reports that a session's newly settled results contradict. It is stored, not worked
 * out when asked, so that reopening the session brings no report back. An event's report stays: one session in
 * hundreds only outdates it.
 */
export async function supersedeReports(tx: Tx, { session, annulled }: SessionSettled): Promise<void> {
  const subjectIds = [session.id, ...session.devices.map(({ deviceId }) => deviceId)];
  const standing = await tx.report.findMany({
    where: { subjectId: { in: subjectIds }, replaced: false, revocationReason: null },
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
