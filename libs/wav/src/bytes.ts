/** A file that need not be in memory as a whole. */
export interface Bytes {
  size: number;
  /** Shorter at the end of the file. The next read may overwrite it. */
  read(position: number, length: number): Buffer;
}

export function bytesOf(source: Uint8Array): Bytes {
  const all = Buffer.from(source.buffer, source.byteOffset, source.length);
  return { size: all.length, read: (position, length) => all.subarray(position, position + length) };
}

export const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
