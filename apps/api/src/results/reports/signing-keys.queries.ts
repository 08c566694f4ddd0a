import type { Tx } from '../../platform/database/database';

/** Processes that start together must agree on one active key. */
export async function lockKeys(tx: Tx): Promise<void> {
  await tx.$executeRaw`LOCK TABLE "SigningKey" IN SHARE ROW EXCLUSIVE MODE`;
}
