// RFC 4867, 4.3 and 4.4: one channel, without CRCs, robust sorting or interleaving.
// A frame is held as in a file (5.3): a byte with its type and quality, and then its bits, filled up with zeros.

export interface AmrPacking {
  octetAligned: boolean;
  wideband?: boolean;
}

export const NO_MODE_REQUEST = 15;
export const NO_DATA = 15;
/** Of AMR-NB. The types below it are its modes. */
export const SID = 8;
/** Room for the longest frame. */
export const FRAME_BYTES = 64;
/** A second of audio. Terminals ask for at most 240 ms in a packet. */
const MOST_FRAMES = 50;
const UNDAMAGED = 0x04;

/** The bits in a frame of each type; -1 for a type that makes a receiver discard the packet (4.3.2). */
const NARROWBAND_BITS = [95, 103, 118, 134, 148, 159, 204, 244, 39, -1, -1, -1, -1, -1, -1, 0];
const WIDEBAND_BITS = [132, 177, 253, 285, 317, 365, 397, 461, 477, 40, -1, -1, -1, -1, 0, 0];

export const frameType = (firstByte: number): number => (firstByte >> 3) & 15;
export const isUndamaged = (firstByte: number): boolean => (firstByte & UNDAMAGED) !== 0;

const bitsIn = (firstByte: number, { wideband }: AmrPacking): number =>
  (wideband ? WIDEBAND_BITS : NARROWBAND_BITS)[frameType(firstByte)];
const padded = (bits: number, { octetAligned }: AmrPacking): number =>
  octetAligned ? (bits + 7) & ~7 : bits;
/** Keeps the first so many bits of a byte. */
const mask = (bits: number): number => (bits >= 8 ? 0xff : (0xff00 >> bits) & 0xff);

function byteAt(bytes: Uint8Array, bit: number): number {
  const at = bit >> 3;
  const next = at + 1 < bytes.length ? bytes[at + 1] : 0;
  return (((bytes[at] << 8) | next) >> (8 - (bit & 7))) & 0xff;
}

function putByte(bytes: Uint8Array, bit: number, value: number): void {
  const at = bit >> 3;
  const spill = (value << (8 - (bit & 7))) & 0xff;
  bytes[at] |= value >> (bit & 7);
  if (spill) bytes[at + 1] |= spill;
}

/** Reads payloads, each into the same memory. */
export class AmrReader {
  modeRequest = NO_MODE_REQUEST;
  count = 0;
  /** A frame at every `FRAME_BYTES`. */
  readonly frames = new Uint8Array(MOST_FRAMES * FRAME_BYTES);

  /** False unless the payload is exactly as long as its table of contents says (4.5.1). */
  read(payload: Uint8Array, packing: AmrPacking): boolean {
    const { frames } = this;
    const entryBits = padded(6, packing);
    let bit = padded(4, packing);
    let count = 0;
    let speechBits = 0;
    for (let follows = true; follows; bit += entryBits) {
      if (count === MOST_FRAMES || bit + entryBits > 8 * payload.length) return false;
      const entry = byteAt(payload, bit);
      if (bitsIn(entry, packing) < 0) return false;
      frames[FRAME_BYTES * count++] = entry & 0x7c;
      speechBits += padded(bitsIn(entry, packing), packing);
      follows = entry >= 0x80;
    }
    if ((bit + speechBits + 7) >> 3 !== payload.length) return false;
    for (let start = 0; start < FRAME_BYTES * count; start += FRAME_BYTES) {
      const bits = bitsIn(frames[start], packing);
      for (let n = 0; n < bits; n += 8)
        frames[start + 1 + (n >> 3)] = byteAt(payload, bit + n) & mask(bits - n);
      bit += padded(bits, packing);
    }
    this.count = count;
    this.modeRequest = payload[0] >> 4;
    return true;
  }
}

/** Writes a payload at the start of `into`, and returns its length. */
export function writeAmr(
  frames: readonly Uint8Array[],
  packing: AmrPacking,
  into: Uint8Array,
  modeRequest = NO_MODE_REQUEST,
): number {
  into.fill(0, 0, 1 + FRAME_BYTES * frames.length);
  into[0] = modeRequest << 4;
  let bit = padded(4, packing);
  for (let n = 0; n < frames.length; n++, bit += padded(6, packing))
    putByte(into, bit, (frames[n][0] & 0x7c) | (n < frames.length - 1 ? 0x80 : 0));
  for (const frame of frames) {
    const bits = bitsIn(frame[0], packing);
    for (let n = 0; n < bits; n += 8) putByte(into, bit + n, frame[1 + (n >> 3)] & mask(bits - n));
    bit += padded(bits, packing);
  }
  return (bit + 7) >> 3;
}

export function packAmr(
  frames: readonly Uint8Array[],
  packing: AmrPacking,
  modeRequest?: number,
): Uint8Array {
  const payload = new Uint8Array(1 + FRAME_BYTES * frames.length);
  return payload.subarray(0, writeAmr(frames, packing, payload, modeRequest));
}

const reader = new AmrReader();

/** Undefined if the payload is not one in this packing. */
export function unpackAmr(
  payload: Uint8Array,
  packing: AmrPacking,
): { modeRequest: number; frames: Uint8Array[] } | undefined {
  if (!reader.read(payload, packing)) return undefined;
  const frames = Array.from({ length: reader.count }, (_, n) => {
    const start = FRAME_BYTES * n;
    return reader.frames.slice(start, start + 1 + ((bitsIn(reader.frames[start], packing) + 7) >> 3));
  });
  return { modeRequest: reader.modeRequest, frames };
}
