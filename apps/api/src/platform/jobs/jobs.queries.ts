import type { Tx } from '../database/database';

const QUEUE_LOCK = 103_430;

/** Lets one transaction at a time add a job of this kind, start one, or take one from a dead process. */
export async function lockQueue(tx: Tx, kind: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM pg_advisory_xact_lock(${QUEUE_LOCK}::int, hashtext(${kind}))`;
}
