import type { Prisma } from '../../generated/client';
import type { Out } from '../../platform/http/route';
import { ownSecondsOf } from './store-calls';

export const WITH_ATTEMPT = { run: { select: { latest: true } } } as const;

export function callView(
  row: Prisma.CallRecordGetPayload<{ include: typeof WITH_ATTEMPT }>,
): Awaited<Out<'addCall'>> {
  return {
    ...row,
    ...ownSecondsOf(row),
    notes: (row.notes ?? {}) as Record<string, string>,
    counts: row.withdrawnAt === null && row.run?.latest !== false,
  };
}
