import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { TableSource } from './types';

const CHUNK = 64 * 1024;

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export const mebibytes = (bytes: number): string => `${Number((bytes / 2 ** 20).toFixed(1))} MiB`;

export async function sizeOf(source: TableSource): Promise<number> {
  return 'path' in source ? (await stat(source.path)).size : source.length;
}

export async function* chunksOf(source: TableSource): AsyncGenerator<Buffer> {
  if ('path' in source) {
    yield* createReadStream(source.path, { highWaterMark: CHUNK });
    return;
  }
  for (let at = 0; at < source.length; at += CHUNK) {
    yield asBuffer(source.subarray(at, at + CHUNK));
    // Bytes in memory never wait for I/O, and would hold a server's event loop to the end.
    await new Promise(setImmediate);
  }
}

export async function headOf(source: TableSource): Promise<Buffer> {
  for await (const chunk of chunksOf(source)) return chunk;
  return Buffer.alloc(0);
}
