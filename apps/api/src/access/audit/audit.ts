import { json, pageArgs, pageOf, type Tx } from '../../platform/database/database';
import type { AuditEntry, Prisma } from '../../generated/client';
import { withDetails } from './audit-details';

/** Who acted, and where. A `Member` fits. */
export interface Auditee {
  userId: string | null;
  name: string;
  eventId?: string;
}

/** Call it in the transaction of the change, so that neither is stored without the other. */
export async function audit(
  tx: Tx,
  who: Auditee,
  action: string,
  detail: object = {},
  session?: { id: string; eventId: string; kind: string },
): Promise<void> {
  await tx.auditEntry.createMany({
    data: {
      eventId: session?.eventId ?? who.eventId,
      sessionId: session?.id,
      private: session?.kind === 'practice',
      userId: who.userId,
      author: who.name,
      action,
      detail: json(detail),
    },
  });
}

export async function auditTrail(
  tx: Tx,
  where: Prisma.AuditEntryWhereInput,
  query: { offset: number; limit: number },
): Promise<{ items: AuditEntry[]; total: number }> {
  const { items, total } = await pageOf(
    tx.auditEntry.findMany({ where, orderBy: { id: 'desc' }, ...pageArgs(query) }),
    tx.auditEntry.count({ where }),
  );
  return { items: await withDetails(tx, items), total };
}
