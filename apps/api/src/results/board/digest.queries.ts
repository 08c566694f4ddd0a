import type { NamedDevice, Ruling } from '#contract';
import { Prisma, type Run, type Session } from '../../generated/client';
import { jsonRows } from '../../platform/database/common.queries';
import type { Tx } from '../../platform/database/database';
import type { GatedDevice } from '../../testing/sessions/gating';

export interface RunRow extends Pick<Run, 'technology' | 'testId' | 'catalogHash' | 'verdict'> {
  simulated: boolean;
  lineOnly: boolean;
  skippedChecks: boolean;
}

export interface SessionRow extends Pick<
  Session,
  'id' | 'version' | 'touched' | 'stepTouches' | 'review' | 'started' | 'frozen'
> {
  ruling: Ruling | null;
  /** The time of the last approval. */
  approvedAt: string | null;
  firstApprovedAt: string | null;
  deviceIds: string[];
  /** The attempts that count. */
  runs: RunRow[];
}

export const sessionRows = (tx: Tx, ids: readonly string[]): Promise<SessionRow[]> =>
  jsonRows(
    tx,
    Prisma.sql`
    SELECT id, version, touched, "stepTouches", review, started, frozen, ruling,
      (SELECT max(at) FROM "Approval" WHERE "sessionId" = s.id) AS "approvedAt",
      (SELECT min(at) FROM "Approval" WHERE "sessionId" = s.id AND decision = 'approved') AS "firstApprovedAt",
      (SELECT json_agg("deviceId") FROM "SessionDevice" WHERE "sessionId" = s.id) AS "deviceIds",
      (SELECT coalesce(json_agg(r), '[]') FROM (
        SELECT technology, "testId", "catalogHash", verdict, simulation IS NOT NULL AS simulated,
          coalesce("lineOnly" <> '{}', false) AS "lineOnly",
          coalesce("skippedChecks" <> '{}', false) AS "skippedChecks"
        FROM "Run" WHERE "sessionId" = s.id AND latest AND NOT (undone AND attempt = 1)
      ) r) AS runs
    FROM "Session" s WHERE id = ANY(${ids}::uuid[])`,
  );

export const gatedDevices = (tx: Tx, ids: readonly string[]): Promise<(GatedDevice & { id: string })[]> =>
  jsonRows(
    tx,
    Prisma.sql`
    SELECT id, role, coalesce(technologies, '{}') AS technologies,
      (SELECT json_agg(json_build_object('id', id, 'ifs', ifs) ORDER BY number DESC)
       FROM "DeviceRevision" WHERE "deviceId" = d.id) AS revisions
    FROM "Device" d WHERE id = ANY(${ids}::uuid[])`,
  );

export const namedDevices = (tx: Tx, ids: readonly string[]): Promise<NamedDevice[]> =>
  jsonRows(
    tx,
    Prisma.sql`
    SELECT id, role, name, simulated,
      (SELECT json_build_object('id', id, 'name', name) FROM "Company" WHERE id = d."companyId") AS company
    FROM "Device" d WHERE id = ANY(${ids}::uuid[]) ORDER BY id`,
  );

/** When each session's newest call that counts (as CALLS_THAT_COUNT) was recorded. */
export const lastCalls = (tx: Tx, ids: readonly string[]): Promise<{ sessionId: string; at: string }[]> =>
  jsonRows(
    tx,
    Prisma.sql`
    SELECT "sessionId", max(at) AS at FROM "CallRecord" c
    WHERE "sessionId" = ANY(${ids}::uuid[]) AND "withdrawnAt" IS NULL
      AND NOT EXISTS (SELECT FROM "Run" r WHERE r.id = c."runId" AND NOT r.latest)
    GROUP BY 1`,
  );
