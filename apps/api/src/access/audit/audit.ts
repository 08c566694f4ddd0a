import { pageArgs, pageOf, type Tx } from '../../platform/database/database';
import { type AuditEntry, Prisma } from '../../generated/client';

/** Who acted, and where. A `Member` fits. */
export interface Auditee {
  userId: string | null;
  name: string;
  eventId?: string;
}

/** A FROM clause may follow, to make it depend on another statement. */
export function auditStatement(
  who: Auditee,
  action: string,
  detail: object = {},
  session?: { id: string; eventId: string; kind: string },
): Prisma.Sql {
  return Prisma.sql`
    INSERT INTO "AuditEntry" ("eventId", "sessionId", private, "userId", author, action, detail)
    SELECT ${session?.eventId ?? who.eventId ?? null}::uuid, ${session?.id ?? null}::uuid, ${session?.kind === 'practice'},
      ${who.userId}::uuid, ${who.name}, ${action}, ${JSON.stringify(detail)}::jsonb`;
}

/** Call it in the transaction of the change, so that neither is stored without the other. */
export async function audit(tx: Tx, ...entry: Parameters<typeof auditStatement>): Promise<void> {
  await tx.$executeRaw(auditStatement(...entry));
}

export function auditTrail(
  tx: Tx,
  where: Prisma.AuditEntryWhereInput,
  query: { offset: number; limit: number },
): Promise<{ items: AuditEntry[]; total: number }> {
  return pageOf(
    tx.auditEntry.findMany({ where, orderBy: { id: 'desc' }, ...pageArgs(query) }),
    tx.auditEntry.count({ where }),
  );
}
