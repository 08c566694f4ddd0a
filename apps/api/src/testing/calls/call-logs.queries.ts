import { randomUUID } from 'node:crypto';
import type { CallLog, LoggedCall } from '#forms';
import type { Database, Tx } from '../../platform/database/database';
import type { CallImport } from '../../generated/client';
import type { CallPlace } from './call-places';

// Bulk rows go through the pool: Prisma copies its parameters several times over.

/** More new rows than this make the planner's statistics misleading. */
const MANY_ROWS = 50_000;

export interface StagedLog {
  importId: string;
  rows: number;
}

/** PostgreSQL stores neither a NUL nor half a surrogate pair. */
const storable = (text: string): string => text.replace(/[\0\p{Surrogate}]/gu, '\uFFFD');

function rowOf({ record, line, time, notes, fingerprint }: LoggedCall): object {
  const entries = Object.entries(notes).map((entry) => entry.map(storable) as [string, string]);
  const { kind, established, voice, msd, blockedSeconds, msdSeconds } = record;
  const kept = entries.length > 0 ? Object.fromEntries(entries) : null;
  return {
    kind,
    established,
    voice,
    msd,
    blockedSeconds,
    msdSeconds,
    line,
    time,
    key: fingerprint,
    notes: kept,
  };
}

/** Checks a whole log and parks its rows in the database while `use` runs, so that no session is locked for reading it. */
export async function staged<Result>(
  db: Database,
  log: CallLog,
  use: (log: StagedLog) => Promise<Result>,
): Promise<Result> {
  const importId = randomUUID();
  try {
    let rows = 0;
    for await (const batch of log.calls()) {
      const values = [importId, rows, JSON.stringify(batch.map(rowOf))];
      rows += batch.length;
      await db.pool.query(
        'INSERT INTO "StagedCalls" ("importId", position, rows) VALUES ($1, $2, $3)',
        values,
      );
    }
    const result = await use({ importId, rows });
    if (rows > MANY_ROWS) await db.$executeRaw`ANALYZE "CallRecord"`;
    return result;
  } finally {
    // Older rows were left by a process that died.
    await db.$executeRaw`DELETE FROM "StagedCalls" WHERE "importId" = ${importId}::uuid OR at < now() - interval '1 day'`;
  }
}

/** Inserts the staged rows that the sheet lacks, and counts them. */
export function insertStaged(
  tx: Tx,
  place: CallPlace,
  { id, author, companyId }: Pick<CallImport, 'id' | 'author' | 'companyId'>,
): Promise<number> {
  return tx.$executeRaw`
    INSERT INTO "CallRecord" ("sessionId", technology, "testId", "runId", "ivsId", simulated, source, "importId",
      author, "companyId", kind, established, voice, msd, "blockedSeconds", "msdSeconds", time, notes, line, key)
    SELECT ${place.sessionId}::uuid, ${place.technology}, ${place.testId}, ${place.runId}::uuid,
      ${place.ivsId}::uuid, ${place.simulated}, 'import', ${id}::uuid, ${author}, ${companyId}::uuid, logged.*
    FROM (SELECT rows FROM "StagedCalls" WHERE "importId" = ${id}::uuid ORDER BY position) batch,
      json_to_recordset(batch.rows) AS logged(kind "CallKind", established boolean, voice boolean, msd "MsdOutcome",
        "blockedSeconds" float8, "msdSeconds" float8, time text, notes jsonb, line int, key text)
    ON CONFLICT DO NOTHING`;
}

/** How many of a log's rows the sheet has already. */
export async function countKnown(
  db: Database,
  log: CallLog,
  sessionId: string,
  technology: string,
): Promise<number> {
  if (!(await db.callImport.findFirst({ where: { sessionId, technology, withdrawnAt: null } }))) return 0;
  let known = 0;
  for await (const batch of log.calls()) {
    const { rows } = await db.pool.query<{ count: number }>(
      'SELECT count(*)::int FROM "CallRecord" WHERE "sessionId" = $1 AND technology = $2 AND key = ANY($3)',
      [sessionId, technology, batch.map(({ fingerprint }) => fingerprint)],
    );
    known += rows[0].count;
  }
  return known;
}

/** Their keys go, so that the same rows can be imported again. */
export async function withdrawImported(tx: Tx, sessionId: string, importId: string, at: Date): Promise<void> {
  await tx.$executeRaw`
    UPDATE "CallRecord" SET key = NULL, "withdrawnAt" = coalesce("withdrawnAt", ${at})
    WHERE "sessionId" = ${sessionId}::uuid AND "importId" = ${importId}::uuid`;
}
