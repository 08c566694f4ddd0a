import type { CallRecord } from '#kpi';
import type { Tx } from '../../platform/database/database';
import type { CallRecord as Row, Prisma, Run } from '../../generated/client';

/** The calls that KPIs are made of: not withdrawn, and not of an attempt that another has followed. */
export const CALLS_THAT_COUNT = {
  withdrawnAt: null,
  OR: [{ runId: null }, { run: { latest: true } }],
} as const satisfies Prisma.CallRecordWhereInput;

export interface ObservedCall extends CallRecord {
  /** Its place in the run's series. A number that the run has already is not stored again. */
  number: number;
  time?: Date;
  traceId?: string;
  /** May be left out where the session has one IVS. */
  ivsId?: string;
}

/**
 * Stores what a simulator observed in a run. Call it inside `SessionChanges.apply`.
 * @returns How many calls were new.
 */
export async function storeCalls(
  tx: Tx,
  run: Pick<Run, 'id' | 'sessionId' | 'technology' | 'testId'>,
  calls: readonly ObservedCall[],
  author = 'Simulator',
): Promise<number> {
  const { id: runId, sessionId, technology, testId } = run;
  const vehicles = await tx.sessionDevice.findMany({ where: { sessionId, device: { role: 'IVS' } } });
  const onlyIvs = vehicles.length === 1 ? vehicles[0].deviceId : null;
  const { count } = await tx.callRecord.createMany({
    data: calls.map((call) => ({
      ...{ sessionId, technology, testId, runId, author },
      ...outcomeOf(call),
      ...ownColumns(call),
      voiceUntried: call.voiceUntried,
      ivsId: call.ivsId ?? onlyIvs,
      source: 'simulator',
      simulated: true,
      time: (call.time ?? new Date()).toISOString(),
      traceId: call.traceId,
      key: `${runId}:${call.number}`,
    })),
    skipDuplicates: true,
  });
  return count;
}

export function outcomeOf(call: CallRecord): Required<Omit<CallRecord, 'ownSeconds' | 'voiceUntried'>> {
  const { kind, established, voice, msd, blockedSeconds, msdSeconds = null } = call;
  return { kind, established, voice, msd, blockedSeconds, msdSeconds };
}

type OwnColumns = Pick<Row, 'ownAckSeconds' | 'ownJitterSeconds'>;

/** A call without a blocked time has no part of one, and must not enter the sums. */
function ownColumns({ blockedSeconds, ownSeconds }: CallRecord): Partial<OwnColumns> {
  if (blockedSeconds === null || !ownSeconds) return {};
  return { ownAckSeconds: ownSeconds.acknowledgements, ownJitterSeconds: ownSeconds.jitterBuffer };
}

export function ownSecondsOf({
  ownAckSeconds,
  ownJitterSeconds,
}: OwnColumns): Pick<CallRecord, 'ownSeconds'> {
  if (ownAckSeconds === null || ownJitterSeconds === null) return {};
  return { ownSeconds: { acknowledgements: ownAckSeconds, jitterBuffer: ownJitterSeconds } };
}
