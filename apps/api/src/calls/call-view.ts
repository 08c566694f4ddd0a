import type { Prisma } from '../generated/client';
import type { Out } from '../http/route';

export const WITH_ATTEMPT = { run: { select: { latest: true } } } as const;

export function callView(
  row: Prisma.CallRecordGetPayload<{ include: typeof WITH_ATTEMPT }>,
): Awaited<Out<'addCall'>> {
  return {
    ...row,
    notes: (row.notes ?? {}) as Record<string, string>,
    counts: row.withdrawnAt === null && row.run?.latest !== false,
  };
}
