import type { Tx } from '../../platform/database/database';

/**
 * The log of each of the sessions' runs, by the run's id, as the JSON of a `RunInput`'s `log`. Logs are most of
 * an event's rows, so the database writes the text and only the worker thread reads it.
 * @param withEvidence Only a session's report shows what the judges saw. The others need it where it qualifies
 * a verdict or explains a failure.
 */
export async function runLogs(
  tx: Tx,
  sessionIds: readonly string[],
  withEvidence: boolean,
): Promise<Map<string, string>> {
  const rows = await tx.$queryRaw<{ id: string; log: string }[]>`
    SELECT r.id, coalesce((
      SELECT json_agg(json_build_object(
        'by', author,
        'at', to_char(at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'),
        'entry', CASE
          WHEN ${withEvidence} OR entry ->> 'result' = 'fail' OR entry #> '{evidence,finding}' IS NOT NULL
            OR (entry ->> 'step')::int = ANY(r."lineOnly")
          THEN entry ELSE entry - 'evidence'
        END,
        'source', source,
        'comment', comment
      ) ORDER BY position)::text
      FROM "RunEntry" WHERE "runId" = r.id
    ), '[]') AS log
    FROM "Run" r WHERE "sessionId" = ANY(${sessionIds}::uuid[])`;
  return new Map(rows.map(({ id, log }) => [id, log]));
}
