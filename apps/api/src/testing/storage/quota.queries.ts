import type { Tx } from '../../platform/database/database';

/** Queues a company's uploads to different sessions, so that no two are given the same room. Lock the session first. */
export async function lockQuota(tx: Tx, companyId: string | null): Promise<void> {
  if (companyId)
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`quota ${companyId}`}, 0))`;
}
