import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError, messageOf } from '#errors';
import { type Bytes, bytesOf } from '#wav';

export { type Bytes, viewOf } from '#wav';

export const MAX_RECORDING_BYTES = 2 * 1024 ** 3;

const WINDOW_BYTES = 64 * 1024;

export type RecordingSource = Uint8Array | { path: string };

/** Lends `use` the source's bytes, of which a file keeps only a window in memory. */
export function withBytes<Result>(source: RecordingSource, use: (bytes: Bytes) => Result): Result {
  if (!('path' in source)) return use(checked(bytesOf(source)));
  const file = open(source.path);
  try {
    return use(bytesOfFile(file));
  } finally {
    closeSync(file);
  }
}

export const bytesOfFile = (file: number): Bytes => checked(windowOn(file));

function checked(bytes: Bytes): Bytes {
  if (bytes.size === 0) throw new InputError('The recording is empty.');
  if (bytes.size > MAX_RECORDING_BYTES)
    throw new InputError('The recording is larger than the limit of 2 GiB.');
  return bytes;
}

function open(path: string): number {
  try {
    return openSync(path, 'r');
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}.`);
  }
}

function windowOn(file: number): Bytes {
  const stats = fstatSync(file);
  if (!stats.isFile()) throw new InputError('The recording must be a file, not a pipe or a folder.');
  let window = Buffer.alloc(WINDOW_BYTES);
  let start = 0;
  let filled = 0;
  return {
    size: stats.size,
    read(position, length) {
      if (position < start || position + length > start + filled) {
        if (length > window.length) window = Buffer.alloc(length);
        start = position;
        filled = readSync(file, window, 0, window.length, position);
      }
      return window.subarray(position - start, Math.min(filled, position - start + length));
    },
  };
}
