import type { Tx } from '../../platform/database/database';

/** Keeps these sessions as they are until the transaction ends. Lock the event first. */
export async function holdSessions(tx: Tx, ids: readonly string[]): Promise<void> {
  await tx.$executeRaw`SELECT FROM "Session" WHERE id = ANY(${ids}::uuid[]) ORDER BY id FOR SHARE`;
}
