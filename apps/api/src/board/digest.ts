import type { Ruling } from '#contract';
import { KpiAccumulator } from '#kpi';
import { groupBy } from '#report';
import { type CallGroup, callGroups, pooled } from '../calls/call-groups';
import { SETTLED } from '../calls/pooled-sessions';
import { jsonRows, type Tx } from '../database/database';
import { type Event, Prisma, type Run, type Session } from '../generated/client';
import { type Basis, currentBasis, type GatedDevice, missingAnswers } from '../sessions/gating';

export type Result = Pick<Run, 'technology' | 'testId' | 'verdict'> & { simulated: boolean };

/** Those calls of a session that no figure tells apart. */
export interface CallLot extends Pick<CallGroup, 'technology' | 'testId' | 'ivsId' | 'simulated' | 'count'> {
  figures: KpiAccumulator;
}

/** What the figures need of a session. Nothing in it changes unless the session's row is touched. */
export interface Digest extends Pick<Session, 'id' | 'touched' | 'review' | 'started'> {
  /** When the last company approved, or the organiser upheld it. */
  settledAt: number | null;
  deviceIds: string[];
  /** The attempts that count. */
  results: Result[];
  plannedTests: number;
  calls: CallLot[];
}

type Row = Omit<Digest, 'settledAt' | 'plannedTests' | 'calls'> & {
  frozen: Basis | null;
  ruling: Ruling | null;
  approvedAt: string | null;
};

export async function readDigests(tx: Tx, eventId: string, sessionIds: string[]): Promise<Digest[]> {
  // The sessions first: whatever is read later is then at least as new as their `touched`.
  const rows = await jsonRows<Row>(
    tx,
    Prisma.sql`
    SELECT id, touched, review, started, frozen, ruling,
      (SELECT max(at) FROM "Approval" WHERE "sessionId" = s.id) AS "approvedAt",
      (SELECT json_agg("deviceId") FROM "SessionDevice" WHERE "sessionId" = s.id) AS "deviceIds",
      (SELECT coalesce(json_agg(r), '[]') FROM (
        SELECT technology, "testId", verdict, simulation IS NOT NULL AS simulated
        FROM "Run" WHERE "sessionId" = s.id AND latest
      ) r) AS results
    FROM "Session" s WHERE id = ANY(${sessionIds}::uuid[])`,
  );
  const [event, devices, calls] = await Promise.all([
    tx.event.findUniqueOrThrow({ where: { id: eventId } }),
    devicesOf(tx, rows),
    callGroups(tx, sessionIds).then((groups) => groupBy(groups, ({ sessionId }) => sessionId)),
  ]);
  return rows.map(({ id, touched, review, started, deviceIds, results, frozen, ruling, approvedAt }) => {
    const met = deviceIds.flatMap((deviceId) => devices.get(deviceId) ?? []);
    return {
      id,
      touched,
      review,
      started,
      deviceIds,
      results,
      settledAt: SETTLED.includes(review)
        ? Math.max(new Date(approvedAt ?? 0).getTime(), new Date(ruling?.at ?? 0).getTime())
        : null,
      plannedTests: plannedTests(event, met, frozen ?? currentBasis(event, met), results),
      calls: lotsOf(calls.get(id) ?? []),
    };
  });
}

function lotsOf(groups: CallGroup[]): CallLot[] {
  const lots = groupBy(groups, (of) => [of.technology, of.testId, of.ivsId, of.simulated].join());
  return [...lots.values()].map((lot) => {
    const [{ technology, testId, ivsId, simulated }] = lot;
    const count = lot.reduce((sum, group) => sum + group.count, 0);
    return { technology, testId, ivsId, simulated, count, figures: pooled(lot) };
  });
}

export function pooledLots(lots: Iterable<Pick<CallLot, 'figures'>>): KpiAccumulator {
  const calls = new KpiAccumulator();
  for (const { figures } of lots) calls.include(figures);
  return calls;
}

async function devicesOf(tx: Tx, rows: Row[]): Promise<Map<string, GatedDevice>> {
  const devices = await jsonRows<GatedDevice & { id: string }>(
    tx,
    Prisma.sql`
    SELECT id, role, technologies,
      (SELECT json_agg(json_build_object('id', id, 'ifs', ifs) ORDER BY number DESC)
       FROM "DeviceRevision" WHERE "deviceId" = d.id) AS revisions
    FROM "Device" d WHERE id = ANY(${rows.flatMap(({ deviceIds }) => deviceIds)}::uuid[])`,
  );
  return new Map(devices.map((device) => [device.id, device]));
}

function plannedTests(event: Event, devices: GatedDevice[], basis: Basis, results: Result[]): number {
  const missing = missingAnswers(event, devices, basis);
  const applicable = basis.testIds.filter((id) => missing.get(id)?.length === 0);
  const beyond = results.filter(
    ({ technology, testId }) => !basis.technologies.includes(technology) || !applicable.includes(testId),
  );
  return basis.technologies.length * applicable.length + beyond.length;
}
