import type { Job } from '../../generated/client';
import type { Tx } from '../database/database';

/**
 * Where a new job goes, so that companies take turns. An event's organisers count as one company.
 *
 * A company's jobs stand two places apart, and its first goes right after the head of the queue. So that one waits for
 * at most one job of each other company. The head's own place gains no more jobs, so nobody is overtaken for ever.
 */
export async function nextTurn(
  tx: Tx,
  { kind, eventId, companyId }: Pick<Job, 'kind' | 'eventId' | 'companyId'>,
): Promise<number> {
  const waiting = { kind, state: 'queued' } as const;
  const all = await tx.job.aggregate({ where: waiting, _min: { turn: true } });
  const own = await tx.job.aggregate({ where: { ...waiting, eventId, companyId }, _max: { turn: true } });
  return own._max.turn === null ? (all._min.turn ?? 0) + 1 : own._max.turn + 2;
}
