import { type CallRecord, KpiAccumulator, type OwnTotals } from '#kpi';
import { jsonRows } from '../../platform/database/common.queries';
import type { Tx } from '../../platform/database/database';
import { type CallRecord as Row, Prisma } from '../../generated/client';

/** Calls that differ only in their times. */
export interface CallGroup
  extends
    Pick<Row, 'sessionId' | 'technology' | 'testId' | 'ivsId' | 'source' | 'simulated'>,
    Pick<CallRecord, 'kind' | 'established' | 'voice' | 'voiceUntried' | 'msd'> {
  count: number;
  blockedSeconds: Float64Array;
  msdSeconds: Float64Array;
  own: OwnTotals;
}

type Times = 'blockedSeconds' | 'msdSeconds';
type Packed = Omit<CallGroup, Times> & Record<Times, string | null>;

function unpack(base64: string | null): Float64Array {
  const bytes = Buffer.from(base64 ?? '', 'base64');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const times = new Float64Array(bytes.length / 8);
  for (let i = 0; i < times.length; i++) times[i] = view.getFloat64(8 * i);
  return times;
}

/**
 * The sessions' calls that count (as CALLS_THAT_COUNT), in one scan. The times come along, packed, because
 * a median cannot be pooled from the groups' medians.
 */
export async function callGroups(tx: Tx, sessionIds: readonly string[], afterId = 0): Promise<CallGroup[]> {
  const rows = await jsonRows<Packed>(
    tx,
    Prisma.sql`
    SELECT "sessionId", technology, "testId", "ivsId", source, simulated, kind, established, voice, msd,
      "voiceUntried", count(*)::int AS count,
      encode(string_agg(float8send("blockedSeconds"), ''), 'base64') AS "blockedSeconds",
      encode(string_agg(float8send("msdSeconds"), ''), 'base64') AS "msdSeconds",
      json_build_object(
        'n', count("ownAckSeconds"),
        'acknowledgements', coalesce(sum("ownAckSeconds"::numeric), 0),
        'jitterBuffer', coalesce(sum("ownJitterSeconds"::numeric), 0)
      ) AS own
    FROM "CallRecord" c
    WHERE "sessionId" = ANY(${sessionIds}::uuid[]) AND id > ${afterId} AND "withdrawnAt" IS NULL
      AND NOT EXISTS (SELECT FROM "Run" r WHERE r.id = c."runId" AND NOT r.latest)
    GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
    ORDER BY 1, 2`,
  );
  return rows.map((group) => ({
    ...group,
    blockedSeconds: unpack(group.blockedSeconds),
    msdSeconds: unpack(group.msdSeconds),
  }));
}

export function pooled(groups: readonly CallGroup[]): KpiAccumulator {
  const calls = new KpiAccumulator();
  for (const group of groups)
    calls.addAlike(group, group.count, group.blockedSeconds, group.msdSeconds, group.own);
  return calls;
}
