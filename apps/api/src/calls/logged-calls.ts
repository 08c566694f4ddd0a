import type { CallLog, LoggedCall } from '#forms';
import type { Tx } from '../database/database';
import type { CallImport, Technology } from '../generated/client';
import type { CallPlace } from './call-places';

/** PostgreSQL stores neither a NUL nor half a surrogate pair. */
const storable = (text: string): string => text.replace(/[\0\p{Surrogate}]/gu, '\uFFFD');

function rowOf({ record, line, time, notes, fingerprint }: LoggedCall): object {
  const entries = Object.entries(notes).map((entry) => entry.map(storable) as [string, string]);
  return {
    ...record,
    line,
    time,
    key: fingerprint,
    notes: entries.length > 0 ? Object.fromEntries(entries) : null,
  };
}

/** Inserts the rows that the sheet lacks. One statement for each batch keeps the log out of memory. */
export async function insertLog(
  tx: Tx,
  log: CallLog,
  place: CallPlace,
  { id, author, companyId }: Pick<CallImport, 'id' | 'author' | 'companyId'>,
): Promise<{ added: number; known: number }> {
  let added = 0;
  let rows = 0;
  for await (const batch of log.calls()) {
    rows += batch.length;
    added += await tx.$executeRaw`
      INSERT INTO "CallRecord" ("sessionId", technology, "testId", "runId", "ivsId", simulated, source, "importId",
        author, "companyId", kind, established, voice, msd, "blockedSeconds", "msdSeconds", time, notes, line, key)
      SELECT ${place.sessionId}::uuid, ${place.technology}::"Technology", ${place.testId}, ${place.runId}::uuid,
        ${place.ivsId}::uuid, ${place.simulated}, 'import', ${id}::uuid, ${author}, ${companyId}::uuid, logged.*
      FROM json_to_recordset(${JSON.stringify(batch.map(rowOf))}::text::json) AS logged(kind "CallKind", established boolean,
        voice boolean, msd "MsdOutcome", "blockedSeconds" float8, "msdSeconds" float8, time text, notes jsonb, line int, key text)
      ON CONFLICT DO NOTHING`;
  }
  return { added, known: rows - added };
}

/** How many of a log's rows the sheet has already. */
export async function countKnown(
  tx: Tx,
  log: CallLog,
  sessionId: string,
  technology: Technology,
): Promise<number> {
  if (!(await tx.callImport.findFirst({ where: { sessionId, technology, withdrawnAt: null } }))) return 0;
  let known = 0;
  for await (const batch of log.calls()) {
    const key = { in: batch.map(({ fingerprint }) => fingerprint) };
    known += await tx.callRecord.count({ where: { sessionId, technology, key } });
  }
  return known;
}
