import type { Tx } from '../database/database';
import { Prisma } from '../generated/client';

/** The sessions whose sheets follow their devices and the event: those that nobody has approved. */
export const OPEN_TO_REGATING: Prisma.SessionWhereInput = {
  status: 'confirmed',
  frozen: { equals: Prisma.DbNull },
};

/** Their sheets have changed, so an approval of what someone read before must be refused. */
export async function markRegated(tx: Tx, sessions: Prisma.SessionWhereInput): Promise<void> {
  await tx.session.updateMany({
    where: { AND: [OPEN_TO_REGATING, sessions] },
    data: { version: { increment: 1 } },
  });
}
