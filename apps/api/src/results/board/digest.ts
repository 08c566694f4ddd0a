import type { Ruling } from '#contract';
import { KpiAccumulator } from '#kpi';
import { groupBy } from '#report';
import { type CallGroup, callGroups, pooled } from '../../testing/sessions/call-groups.queries';
import { loadEvent } from '../../setup/catalogs/stored-catalogs';
import { SETTLED } from '../../testing/calls/pooled-sessions';
import { jsonRows } from '../../platform/database/common.queries';
import type { Tx } from '../../platform/database/database';
import { Prisma, type Run, type Session } from '../../generated/client';
import { currentSheetInputs, type GatedDevice, plannedTests, thaw } from '../../testing/sessions/gating';

export type Result = Pick<Run, 'technology' | 'testId' | 'verdict'> & {
  simulated: boolean;
  /** An OK with a step that was judged by the line alone. */
  lineOnly: boolean;
};

/** Those calls of a session that no figure tells apart. */
export interface CallLot extends Pick<CallGroup, 'technology' | 'testId' | 'ivsId' | 'simulated' | 'count'> {
  figures: KpiAccumulator;
}

export type Touches = Pick<Session, 'id' | 'touched' | 'stepTouches'>;

/** What the figures need of a session. Nothing in it changes unless the session's row is touched. */
export interface Digest extends Touches, Pick<Session, 'review' | 'started'> {
  /** When the last company approved, or the organiser upheld it. */
  settledAt: number | null;
  deviceIds: string[];
  /** The attempts that count. */
  results: Result[];
  /** The sheets, and the tests that apply on each. */
  plan: Map<string, string[]>;
  tests: { planned: number; done: number };
  calls: CallLot[];
}

type Row = Omit<Digest, 'settledAt' | 'plan' | 'tests' | 'calls'> & {
  frozen: unknown;
  ruling: Ruling | null;
  approvedAt: string | null;
};

const RESULTS = Prisma.sql`
  (SELECT coalesce(json_agg(r), '[]') FROM (
    SELECT technology, "testId", verdict, simulation IS NOT NULL AS simulated,
      verdict IS NOT DISTINCT FROM 'OK' AND "lineOnly" <> '{}' AS "lineOnly"
    FROM "Run" WHERE "sessionId" = s.id AND latest
  ) r) AS results`;

export async function readDigests(tx: Tx, eventId: string, sessionIds: string[]): Promise<Digest[]> {
  // The sessions first: whatever is read later is then at least as new as their `touched`.
  const rows = await jsonRows<Row>(
    tx,
    Prisma.sql`
    SELECT id, touched, "stepTouches", review, started, frozen, ruling,
      (SELECT max(at) FROM "Approval" WHERE "sessionId" = s.id) AS "approvedAt",
      (SELECT json_agg("deviceId") FROM "SessionDevice" WHERE "sessionId" = s.id) AS "deviceIds",
      ${RESULTS}
    FROM "Session" s WHERE id = ANY(${sessionIds}::uuid[])`,
  );
  const [event, devices, calls] = await Promise.all([
    loadEvent(tx, eventId),
    devicesOf(tx, rows),
    callGroups(tx, sessionIds).then((groups) => groupBy(groups, ({ sessionId }) => sessionId)),
  ]);
  const frozenInputs = await Promise.all(rows.map(({ frozen }) => thaw(tx, frozen)));
  return rows.map((row, index) => {
    const { id, touched, stepTouches, review, started, deviceIds, results, ruling, approvedAt } = row;
    const met = deviceIds.flatMap((deviceId) => devices.get(deviceId) ?? []);
    const plan = plannedTests(met, frozenInputs[index] ?? currentSheetInputs(event, met));
    return {
      id,
      touched,
      stepTouches,
      review,
      started,
      deviceIds,
      results,
      settledAt: SETTLED.includes(review)
        ? Math.max(new Date(approvedAt ?? 0).getTime(), new Date(ruling?.at ?? 0).getTime())
        : null,
      plan,
      tests: testsOf(plan, results),
      calls: lotsOf(calls.get(id) ?? []),
    };
  });
}

/** Brings digests up to date whose sessions have had nothing but step results since. */
export async function readSteps(tx: Tx, behind: { digest: Digest; now: Touches }[]): Promise<Digest[]> {
  const rows = await jsonRows<Pick<Digest, 'id' | 'results'>>(
    tx,
    Prisma.sql`SELECT id, ${RESULTS} FROM unnest(${behind.map(({ now }) => now.id)}::uuid[]) s(id)`,
  );
  const resultsOf = new Map(rows.map(({ id, results }) => [id, results]));
  return behind.map(({ digest, now }) => {
    const results = resultsOf.get(now.id) ?? [];
    return { ...digest, ...now, started: true, results, tests: testsOf(digest.plan, results) };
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
    SELECT id, role, coalesce(technologies, '{}') AS technologies,
      (SELECT json_agg(json_build_object('id', id, 'ifs', ifs) ORDER BY number DESC)
       FROM "DeviceRevision" WHERE "deviceId" = d.id) AS revisions
    FROM "Device" d WHERE id = ANY(${rows.flatMap(({ deviceIds }) => deviceIds)}::uuid[])`,
  );
  return new Map(devices.map((device) => [device.id, device]));
}

function testsOf(plan: Digest['plan'], results: Result[]): Digest['tests'] {
  const beyond = results.filter(({ technology, testId }) => !plan.get(technology)?.includes(testId));
  return {
    planned: [...plan.values()].flat().length + beyond.length,
    done: results.filter(({ verdict }) => verdict).length,
  };
}
