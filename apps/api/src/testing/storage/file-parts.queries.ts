import type { Database, Tx } from '../../platform/database/database';
import type { Packed } from './packing';

// Large files go through the pool: Prisma copies each part several times over.

export async function insertPart(db: Database, id: string, position: number, part: Packed): Promise<void> {
  await db.pool.query(
    'INSERT INTO "AttachmentPart" ("attachmentId", position, packing, content) VALUES ($1, $2, $3, $4)',
    [id, position, part.packing, part.content],
  );
}

/** A file that an earlier release stored whole is cut into parts of `bytes` here. */
export async function selectPart(
  db: Database,
  id: string,
  position: number,
  bytes: number,
): Promise<Packed | undefined> {
  const { rows } = await db.pool.query<Packed>(
    `SELECT packing, content FROM "AttachmentPart" WHERE "attachmentId" = $1 AND position = $2
     UNION ALL
     SELECT 'none', substring(content FROM $2 * $3 + 1 FOR $3) FROM "Attachment"
     WHERE id = $1 AND content IS NOT NULL AND size > $2 * $3`,
    [id, position, bytes],
  );
  return rows.at(0);
}

/** Drops the parts of this upload, unless it became an attachment. */
export async function dropUnusedParts(tx: Tx, id: string): Promise<void> {
  await tx.$executeRaw`
    DELETE FROM "AttachmentPart"
    WHERE "attachmentId" = ${id}::uuid AND NOT EXISTS (SELECT FROM "Attachment" WHERE id = ${id}::uuid)`;
}

/** Drops the parts of uploads whose process died. */
export async function dropAbandonedParts(tx: Tx): Promise<void> {
  await tx.$executeRaw`
    DELETE FROM "AttachmentPart"
    WHERE at < now() - interval '1 hour' AND NOT EXISTS (SELECT FROM "Attachment" WHERE id = "attachmentId")`;
}
