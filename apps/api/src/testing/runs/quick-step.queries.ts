import { Prisma, type Run, type RunEntry, type Session } from '../../generated/client';
import { type AsJson, prepared } from '../../platform/database/common.queries';
import type { Database } from '../../platform/database/database';
import type { Author } from '../../platform/http/actor';
import type { Extension, RunAddress } from './run-log';
import type { RunWithLog } from './run-view';

// The next step of a run, without waiting for a lock. At 100 results a second
// a transaction for each misses the load targets (docs/measurements.md). Whatever is not that plain case goes through
// `SessionChanges.apply`, and the write here must do all that it would.

export interface Snapshot {
  session: Pick<Session, 'id' | 'eventId' | 'kind' | 'version' | 'review' | 'touched'>;
  /** Absent if the test has none yet. */
  latest?: RunWithLog;
}

type Row = Snapshot['session'] & { run: AsJson<Run> | null; entries: AsJson<RunEntry>[] | null };

/** A session with its latest attempt at a test, if it takes results and has no approval or ruling to withdraw. */
export async function readOpenSession(
  db: Database,
  { sessionId, technology, testId }: RunAddress,
): Promise<Snapshot | undefined> {
  const rows = await prepared<Row>(
    db,
    Prisma.sql`
    SELECT s.id, s."eventId", s.kind, s.version, s.review, s.touched, to_json(r) AS run,
      (SELECT json_agg(e ORDER BY position) FROM "RunEntry" e WHERE "runId" = r.id) AS entries
    FROM "Session" s LEFT JOIN "Run" r
      ON r."sessionId" = s.id AND r.technology = ${technology} AND r."testId" = ${testId} AND r.latest
    WHERE s.id = ${sessionId}::uuid AND s.status = 'confirmed' AND s.frozen IS NULL`,
  );
  return rows
    .map(({ run, entries, ...session }) => ({
      session,
      latest: run
        ? {
            ...run,
            createdAt: new Date(run.createdAt),
            entries: (entries ?? []).map((entry) => ({ ...entry, at: new Date(entry.at) })),
          }
        : undefined,
    }))
    .at(0);
}

/** Writes nothing, and says so, if the session is locked or has been touched since it was read. */
export async function storeUnlessTouched(
  db: Database,
  session: Snapshot['session'],
  author: Author,
  { run, rows, change }: Extension,
): Promise<boolean> {
  const changed = await prepared(
    db,
    Prisma.sql`
    WITH changed AS (
      UPDATE "Session" SET version = version + 1, started = true, "stepTouches" = "stepTouches" + 1
      WHERE id = (
        SELECT id FROM "Session" WHERE id = ${session.id}::uuid AND touched = ${session.touched}
        FOR NO KEY UPDATE SKIP LOCKED
      ) RETURNING id
    ), run AS (
      INSERT INTO "Run" (id, "sessionId", technology, "testId", attempt, "revisionIds", "catalogHash", verdict,
        "lineOnly", "skippedChecks", undone, length)
      SELECT ${run.id}::uuid, id, ${run.technology}, ${run.testId}, ${run.attempt}, ${run.revisionIds}::uuid[],
        ${run.catalogHash}, ${run.verdict}::"Verdict", ${run.lineOnly}::int[], ${run.skippedChecks}::int[],
        ${run.undone}, ${run.length}
      FROM changed
      ON CONFLICT (id) DO UPDATE
      SET "revisionIds" = excluded."revisionIds", "catalogHash" = excluded."catalogHash", verdict = excluded.verdict,
        "lineOnly" = excluded."lineOnly", "skippedChecks" = excluded."skippedChecks", undone = excluded.undone,
        fault = NULL, length = excluded.length
    ), entries AS (
      INSERT INTO "RunEntry"
      SELECT added.* FROM changed, jsonb_populate_recordset(NULL::"RunEntry", ${JSON.stringify(rows)}::jsonb) added
    ), audited AS (
      INSERT INTO "AuditEntry" ("eventId", "sessionId", private, "userId", author, action, detail)
      SELECT ${session.eventId}::uuid, id, ${session.kind === 'practice'}, ${author.userId}::uuid, ${author.name},
        ${change.action}, ${JSON.stringify(change.detail)}::jsonb
      FROM changed
    )
    SELECT id FROM changed`,
  );
  return changed.length > 0;
}
