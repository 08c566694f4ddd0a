import type { Session } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import { notFound } from '../../platform/http/refusal';

export interface SessionInChange extends Pick<
  Session,
  'id' | 'eventId' | 'kind' | 'status' | 'version' | 'review' | 'withdrawn'
> {
  /** It has an approval or a ruling, which a change withdraws. */
  frozen: boolean;
  ruled: boolean;
  /** The event's, for `catalogSetOf`. */
  catalogUses: unknown;
}

export async function lockAndRead(tx: Tx, sessionId: string): Promise<SessionInChange> {
  const found = await tx.$queryRaw<SessionInChange[]>`
    SELECT s.id, s."eventId", s.kind, s.status, s.version, s.review, s.withdrawn, s.frozen IS NOT NULL AS frozen,
      s.ruling IS NOT NULL AS ruled, e."catalogUses"
    FROM "Session" s JOIN "Event" e ON e.id = s."eventId" WHERE s.id = ${sessionId}::uuid FOR NO KEY UPDATE OF s`;
  // A practice session can be deleted.
  if (found.length === 0) throw notFound('session');
  return found[0];
}
