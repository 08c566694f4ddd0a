import { randomUUID } from 'node:crypto';
import type { Tx } from '../../platform/database/database';
import type { Draft } from './draft';

/**
 * A few statements, however many sessions. The database checks each row as it changes, so every session that
 * moves leaves its place before any takes a new one: two can then swap.
 */
export async function writeDraft(tx: Tx, { row, drafted, fillers }: Draft): Promise<void> {
  const dropped = [...drafted.changes.filter(({ to }) => !to), ...fillers.dropped].map(({ id }) => id);
  const placed = drafted.changes.flatMap(({ to, ...change }) =>
    to ? { ...change, ...to, filler: false } : [],
  );
  const moved = placed.filter(({ sequence }) => sequence !== null);
  const added = [
    ...placed.filter(({ sequence }) => sequence === null),
    ...fillers.added.map((filler) => ({ ...filler, id: randomUUID(), pinned: false, filler: true })),
  ];
  const [movedRows, addedRows] = [JSON.stringify(moved), JSON.stringify(added)];

  await tx.$executeRaw`
    UPDATE "Session" SET status = 'cancelled', sequence = sequence + 1 WHERE id = ANY(${dropped}::uuid[])`;
  await tx.$executeRaw`UPDATE "Session" SET "slotId" = NULL WHERE id = ANY(${moved.map(({ id }) => id)}::uuid[])`;
  await tx.$executeRaw`
    UPDATE "Session" s SET "slotId" = m."slotId", "testBed" = m."testBed", pinned = m.pinned, sequence = sequence + 1
    FROM json_to_recordset(${movedRows}::json) m(id uuid, "slotId" uuid, "testBed" text, pinned boolean)
    WHERE s.id = m.id`;
  await tx.$executeRaw`
    INSERT INTO "Session" (id, "eventId", kind, status, "slotId", "testBed", pinned, filler)
    SELECT id, ${row.eventId}::uuid, 'scheduled', 'confirmed', "slotId", "testBed", pinned, filler
    FROM json_to_recordset(${addedRows}::json) a(id uuid, "slotId" uuid, "testBed" text, pinned boolean, filler boolean)`;
  await tx.$executeRaw`
    INSERT INTO "SessionDevice" ("sessionId", "deviceId")
    SELECT id, unnest("deviceIds") FROM json_to_recordset(${addedRows}::json) a(id uuid, "deviceIds" uuid[])`;
}

/** Recording a result locks only its session. This keeps a first result from landing on one that we move or drop. */
export async function lockSessionsWithoutResults(tx: Tx, eventId: string): Promise<void> {
  await tx.$executeRaw`
    SELECT FROM "Session" WHERE "eventId" = ${eventId}::uuid AND kind = 'scheduled' AND status = 'confirmed' AND NOT started
    ORDER BY id FOR NO KEY UPDATE`;
}
