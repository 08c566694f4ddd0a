import { createReadStream } from 'node:fs';
import { MIB } from '#contract';
import type { Tx } from '../../platform/database/database';

export async function storeParts(tx: Tx, recordingId: string, path: string): Promise<void> {
  let position = 0;
  for await (const content of createReadStream(path, { highWaterMark: MIB }) as AsyncIterable<
    Buffer<ArrayBuffer>
  >)
    await tx.recordingPart.createMany({ data: { recordingId, position: position++, content } });
}

export async function* readParts(tx: Tx, recordingId: string): AsyncGenerator<Uint8Array> {
  for (let position = 0; ; position++) {
    const part = await tx.recordingPart.findUnique({
      where: { recordingId_position: { recordingId, position } },
    });
    if (!part) return;
    yield part.content;
  }
}

/** Drops the recordings whose job has ended, however it did, and those that never got one. */
export async function dropUnneededParts(tx: Tx, jobKind: string): Promise<void> {
  await tx.$executeRaw`
    DELETE FROM "RecordingPart" part WHERE coalesce(
      (SELECT "finishedAt" IS NOT NULL FROM "Job" WHERE kind = ${jobKind} AND input->>'recordingId' = part."recordingId"::text),
      at < now() - interval '1 hour')`;
}
