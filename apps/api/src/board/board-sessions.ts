import type { NamedDevice, Ruling } from '#contract';
import { byRoleAndName, SETTLED } from '../calls/pooled-sessions';
import type { Tx } from '../database/database';
import type { Event, Prisma, ReviewState, Run } from '../generated/client';
import { type Basis, currentBasis, missingAnswers } from '../sessions/gating';

export type Result = Pick<Run, 'sessionId' | 'technology' | 'testId' | 'verdict'> & { simulated: boolean };

export interface BoardSession {
  id: string;
  review: ReviewState;
  started: boolean;
  /** When the last company approved, or the organiser upheld it. */
  settledAt: number | null;
  devices: NamedDevice[];
  /** The attempts that count. */
  results: Result[];
  plannedTests: number;
}

export async function boardSessions(
  tx: Tx,
  event: Event,
  where: Prisma.SessionWhereInput,
): Promise<BoardSession[]> {
  const sessions = await tx.session.findMany({
    // A filler is only an offer until someone uses it, and there are more of them than sessions between vendors.
    where: { AND: [where, { OR: [{ filler: false }, { started: true }] }] },
    include: { devices: { select: { deviceId: true } }, approvals: { select: { at: true } } },
    orderBy: [{ slot: { startsAt: 'asc' } }, { id: 'asc' }],
  });
  const met = await tx.device.findMany({
    where: {
      id: { in: [...new Set(sessions.flatMap(({ devices }) => devices.map(({ deviceId }) => deviceId)))] },
    },
    include: { company: true, revisions: { orderBy: { number: 'desc' } } },
  });
  const runs = await tx.$queryRaw<Result[]>`
    SELECT "sessionId", technology, "testId", verdict, simulation IS NOT NULL AS simulated FROM "Run"
    WHERE latest AND "sessionId" = ANY(${sessions.map(({ id }) => id)}::uuid[])`;
  const deviceById = new Map(met.map((device) => [device.id, device]));
  const runsOf = new Map(sessions.map(({ id }) => [id, [] as Result[]]));
  for (const run of runs) runsOf.get(run.sessionId)?.push(run);

  return sessions.map((session) => {
    const devices = session.devices.flatMap(({ deviceId }) => deviceById.get(deviceId) ?? []);
    const simulated = devices.some((device) => device.simulated);
    const results = (runsOf.get(session.id) ?? []).map((run) => ({
      ...run,
      simulated: simulated || run.simulated,
    }));
    const basis = (session.frozen as Basis | null) ?? currentBasis(event, devices);
    const missing = missingAnswers(event, devices, basis);
    const applicable = basis.testIds.filter((id) => missing.get(id)?.length === 0);
    const planned = new Set([
      ...basis.technologies.flatMap((technology) => applicable.map((testId) => technology + testId)),
      ...results.map(({ technology, testId }) => technology + testId),
    ]);
    const decisions = [...session.approvals, (session.ruling as Ruling | null) ?? []].flat();
    return {
      id: session.id,
      review: session.review,
      started: session.started,
      settledAt: SETTLED.includes(session.review)
        ? Math.max(0, ...decisions.map(({ at }) => new Date(at).getTime()))
        : null,
      devices: devices.sort(byRoleAndName),
      results,
      plannedTests: planned.size,
    };
  });
}
