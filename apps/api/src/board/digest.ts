import type { Ruling } from '#contract';
import { groupBy } from '#report';
import { type CallGroup, callGroups } from '../calls/call-groups';
import { SETTLED } from '../calls/pooled-sessions';
import type { Tx } from '../database/database';
import type { Event, Run, Session } from '../generated/client';
import { type Basis, currentBasis, type DeviceWithRevisions, missingAnswers } from '../sessions/gating';

export type Result = Pick<Run, 'technology' | 'testId' | 'verdict'> & { simulated: boolean };

/** What the figures need of a session. Nothing in it changes unless the session's row is touched. */
export interface Digest extends Pick<Session, 'id' | 'touched' | 'review' | 'started'> {
  /** When the last company approved, or the organiser upheld it. */
  settledAt: number | null;
  deviceIds: string[];
  /** The attempts that count. */
  results: Result[];
  plannedTests: number;
  calls: CallGroup[];
}

type Row = Omit<Digest, 'settledAt' | 'plannedTests' | 'calls'> & {
  frozen: Basis | null;
  ruling: Ruling | null;
  approvedAt: Date | null;
};

export async function readDigests(tx: Tx, eventId: string, sessionIds: string[]): Promise<Digest[]> {
  // The sessions first: whatever is read later is then at least as new as their `touched`.
  const rows = await tx.$queryRaw<Row[]>`
    SELECT id, touched, review, started, frozen, ruling,
      (SELECT max(at) FROM "Approval" WHERE "sessionId" = s.id) AS "approvedAt",
      (SELECT json_agg("deviceId") FROM "SessionDevice" WHERE "sessionId" = s.id) AS "deviceIds",
      (SELECT coalesce(json_agg(r), '[]') FROM (
        SELECT technology, "testId", verdict, simulation IS NOT NULL AS simulated
        FROM "Run" WHERE "sessionId" = s.id AND latest
      ) r) AS results
    FROM "Session" s WHERE id = ANY(${sessionIds}::uuid[])`;
  const [event, devices, calls] = await Promise.all([
    tx.event.findUniqueOrThrow({ where: { id: eventId } }),
    devicesOf(tx, rows),
    callGroups(tx, sessionIds).then((groups) => groupBy(groups, ({ sessionId }) => sessionId)),
  ]);
  return rows.map(({ frozen, ruling, approvedAt, ...row }) => {
    const met = row.deviceIds.flatMap((id) => devices.get(id) ?? []);
    return {
      ...row,
      settledAt: SETTLED.includes(row.review)
        ? Math.max(approvedAt?.getTime() ?? 0, new Date(ruling?.at ?? 0).getTime())
        : null,
      plannedTests: plannedTests(event, met, frozen ?? currentBasis(event, met), row.results),
      calls: calls.get(row.id) ?? [],
    };
  });
}

async function devicesOf(tx: Tx, rows: Row[]): Promise<Map<string, DeviceWithRevisions>> {
  const devices = await tx.device.findMany({
    where: { id: { in: [...new Set(rows.flatMap(({ deviceIds }) => deviceIds))] } },
    include: { revisions: { orderBy: { number: 'desc' } } },
  });
  return new Map(devices.map((device) => [device.id, device]));
}

function plannedTests(event: Event, devices: DeviceWithRevisions[], basis: Basis, results: Result[]): number {
  const missing = missingAnswers(event, devices, basis);
  const applicable = basis.testIds.filter((id) => missing.get(id)?.length === 0);
  const beyond = results.filter(
    ({ technology, testId }) => !basis.technologies.includes(technology) || !applicable.includes(testId),
  );
  return basis.technologies.length * applicable.length + beyond.length;
}
