import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { sha256 } from '#report';
import type { Attachment, Packing, Prisma } from '../../generated/client';
import type { Database, Tx } from '../../platform/database/database';
import { dropUnusedParts, insertPart, selectPart } from './file-parts.queries';
import { pack, type Packed, unpack } from './packing';

/** A transfer holds one part at a time. */
const PART_BYTES = 256 * 1024;

export type StoredParts = Pick<Attachment, 'id' | 'storedSize'>;

/** Stores a file's parts outside any lock. They go again unless `attach` makes an attachment with their id. */
export async function withStoredParts<Result>(
  db: Database,
  path: string,
  attach: (parts: StoredParts) => Promise<Result>,
): Promise<Result> {
  const id = timeOrderedId();
  try {
    let [position, storedSize] = [0, 0];
    let packing: Packing = 'brotli';
    for await (const bytes of createReadStream(path, {
      highWaterMark: PART_BYTES,
    }) as AsyncIterable<Buffer>) {
      const part: Packed = await pack(bytes, packing);
      // A photo or an archive stays as dense as it begins.
      ({ packing } = part);
      storedSize += part.content.length;
      await insertPart(db, id, position++, part);
    }
    return await attach({ id, storedSize });
  } finally {
    await dropUnusedParts(db, id);
  }
}

/** A UUID of version 7, as Prisma gives other rows: files are listed in the order of their ids. */
function timeOrderedId(): string {
  const time = Date.now().toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}

/** Stores a file that is in memory already, within the caller's transaction, and gives its id. */
export async function storeFile(
  tx: Tx,
  about: Omit<Prisma.AttachmentUncheckedCreateInput, 'size' | 'sha256'>,
  file: Uint8Array,
  packing: Packing,
): Promise<string> {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const parts: Packed[] = [];
  for (let at = 0; at < bytes.length; at += PART_BYTES)
    parts.push(await pack(bytes.subarray(at, at + PART_BYTES), packing));
  const storedSize = parts.reduce((sum, { content }) => sum + content.length, 0);
  const { id } = await tx.attachment.create({
    data: { ...about, size: bytes.length, sha256: sha256(bytes), storedSize },
    select: { id: true },
  });
  await tx.attachmentPart.createMany({
    data: parts.map((part, position) => ({
      attachmentId: id,
      position,
      packing: part.packing,
      content: part.content as Buffer<ArrayBuffer>,
    })),
  });
  return id;
}

/** A file's bytes as they were given. It holds no connection between parts, so a slow reader costs nothing. */
export async function* readFile(
  db: Database,
  { id, size }: Pick<Attachment, 'id' | 'size'>,
): AsyncGenerator<Buffer> {
  for (let position = 0, read = 0; read < size; position++) {
    const part = await selectPart(db, id, position, PART_BYTES);
    if (!part) throw new Error(`Attachment ${id} lacks part ${position}.`);
    const bytes = await unpack(part);
    read += bytes.length;
    yield bytes;
  }
}
