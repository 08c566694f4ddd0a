import { Prisma, type Run, type RunEntry } from '../../generated/client';
import { type AsJson, jsonRows } from '../../platform/database/common.queries';
import type { Tx } from '../../platform/database/database';
import type { RunWithLog } from './run-view';

// Every step result comes this way.

/** One test on one sheet. */
export type RunAddress = Pick<Run, 'sessionId' | 'technology' | 'testId'>;

/** Oldest first. With `from`, only the latest and those from that number on. */
export async function attemptsAt(
  tx: Tx,
  { sessionId, technology, testId }: RunAddress,
  from = 1,
): Promise<RunWithLog[]> {
  const runs = await jsonRows<AsJson<Run> & { entries: AsJson<RunEntry>[] }>(
    tx,
    Prisma.sql`
    SELECT *, ARRAY(SELECT e FROM "RunEntry" e WHERE "runId" = r.id ORDER BY position) AS entries FROM "Run" r
    WHERE "sessionId" = ${sessionId}::uuid AND technology = ${technology} AND "testId" = ${testId}
      AND (attempt >= ${from} OR latest) ORDER BY attempt`,
  );
  return runs.map((run) => ({
    ...run,
    createdAt: new Date(run.createdAt),
    entries: run.entries.map((entry) => ({ ...entry, at: new Date(entry.at) })),
  }));
}

/** Adds rows to a run's log, and stores the run, which may be new, as they leave it. */
export async function storeEntries(tx: Tx, run: Run, rows: readonly RunEntry[]): Promise<void> {
  await tx.$executeRaw`
    WITH run AS (
      INSERT INTO "Run" (id, "sessionId", technology, "testId", attempt, "revisionIds", "catalogHash", verdict,
        "lineOnly", "skippedChecks", length)
      VALUES (${run.id}::uuid, ${run.sessionId}::uuid, ${run.technology}, ${run.testId}, ${run.attempt},
        ${run.revisionIds}::uuid[], ${run.catalogHash}, ${run.verdict}::"Verdict", ${run.lineOnly}::int[],
        ${run.skippedChecks}::int[], ${run.length})
      ON CONFLICT (id) DO UPDATE
      SET "revisionIds" = excluded."revisionIds", "catalogHash" = excluded."catalogHash", verdict = excluded.verdict,
        "lineOnly" = excluded."lineOnly", "skippedChecks" = excluded."skippedChecks", length = excluded.length
    )
    INSERT INTO "RunEntry" SELECT * FROM jsonb_populate_recordset(NULL::"RunEntry", ${JSON.stringify(rows)}::jsonb)`;
}
