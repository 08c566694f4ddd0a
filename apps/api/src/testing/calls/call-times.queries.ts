import type { Tx } from '../../platform/database/database';

/**
 * For each session, by its id: when the first of its calls that count (as CALLS_THAT_COUNT) was recorded in each
 * stretch of time between the `changes`, which are in ascending order.
 */
export async function callTimes(
  tx: Tx,
  sessionIds: readonly string[],
  changes: readonly string[],
): Promise<Map<string, string[]>> {
  const times = new Map(sessionIds.map((id) => [id, [] as string[]]));
  if (changes.length === 0) return times;
  const rows = await tx.$queryRaw<{ sessionId: string; at: Date }[]>`
    SELECT "sessionId", min(at) AS at FROM "CallRecord" c
    WHERE "sessionId" = ANY(${sessionIds}::uuid[]) AND "withdrawnAt" IS NULL
      AND NOT EXISTS (SELECT FROM "Run" r WHERE r.id = c."runId" AND NOT r.latest)
    GROUP BY "sessionId", width_bucket(at, ${changes}::timestamptz[])`;
  for (const { sessionId, at } of rows) times.get(sessionId)?.push(at.toISOString());
  return times;
}
