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
