import type { CallInput } from '#report';
import { CALLS_THAT_COUNT } from '../calls/store-calls';
import type { Tx } from '../database/database';

/** A call, and how many were just like it. */
export type CallTally = CallInput & { count: number };

/**
 * A session's calls: the first `listed` one by one, and the rest tallied by the database, since a sheet may hold
 * millions and a KPI needs only their outcomes.
 */
export async function tallyCalls(tx: Tx, sessionId: string, listed: number): Promise<CallTally[]> {
  const where = { sessionId, ...CALLS_THAT_COUNT };
  const first =
    listed > 0
      ? await tx.callRecord.findMany({ where, omit: { notes: true }, orderBy: { id: 'asc' }, take: listed })
      : [];
  const singles = first.map((row) => ({
    ...row,
    at: row.time ?? (row.importId ? null : row.at.toISOString()),
    count: 1,
  }));
  if (first.length < listed) return singles;
  const rest = await tx.callRecord.groupBy({
    by: [
      'technology',
      'testId',
      'ivsId',
      'simulated',
      'kind',
      'established',
      'voice',
      'msd',
      'blockedSeconds',
      'msdSeconds',
    ],
    where: { ...where, id: { gt: first.at(-1)?.id ?? 0 } },
    orderBy: { technology: 'asc' },
    _count: true,
  });
  return [...singles, ...rest.map(({ _count, ...call }) => ({ ...call, count: _count }))];
}
