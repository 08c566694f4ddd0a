import { promisify } from 'node:util';
import { brotliCompress, brotliDecompress, constants } from 'node:zlib';
import type { Packing } from '../../generated/client';

export interface Packed {
  packing: Packing;
  content: Buffer;
}

const FRAME_BYTES = 4;

/** Higher qualities take several times as long, and gain little on audio. */
const FAST = { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } };

/** A part that saves less is not worth unpacking at each download. */
const WORTHWHILE = 0.95;

/**
 * Each sample's difference from the one before, which is small, in four planes: the low bytes and the high bytes of
 * each channel. It is exact for any bytes, so a file's header simply passes for a few samples.
 */
function toPlanes(bytes: Buffer): Buffer {
  const frames = Math.floor(bytes.length / FRAME_BYTES);
  const planes = Buffer.from(bytes);
  for (const offset of [0, 2]) {
    for (let n = 0, before = 0; n < frames; n++) {
      const sample = bytes.readUInt16LE(n * FRAME_BYTES + offset);
      const step = ((sample - before) << 16) >> 16;
      // The sign goes into the lowest bit, so that small steps either way have a high byte of zero.
      const folded = (step << 1) ^ (step >> 15);
      planes[offset * frames + n] = folded;
      planes[(offset + 1) * frames + n] = folded >> 8;
      before = sample;
    }
  }
  return planes;
}

function fromPlanes(planes: Buffer): Buffer {
  const frames = Math.floor(planes.length / FRAME_BYTES);
  const bytes = Buffer.from(planes);
  for (const offset of [0, 2]) {
    for (let n = 0, sample = 0; n < frames; n++) {
      const folded = planes[offset * frames + n] | (planes[(offset + 1) * frames + n] << 8);
      sample = (sample + ((folded >> 1) ^ -(folded & 1))) & 0xffff;
      bytes.writeUInt16LE(sample, n * FRAME_BYTES + offset);
    }
  }
  return bytes;
}

export async function pack(bytes: Buffer, packing: Packing): Promise<Packed> {
  if (packing === 'none') return { packing, content: bytes };
  const content = await promisify(brotliCompress)(packing === 'stereo' ? toPlanes(bytes) : bytes, FAST);
  return content.length < WORTHWHILE * bytes.length ? { packing, content } : pack(bytes, 'none');
}

export async function unpack({ packing, content }: Packed): Promise<Buffer> {
  if (packing === 'none') return content;
  const bytes = await promisify(brotliDecompress)(content);
  return packing === 'stereo' ? fromPlanes(bytes) : bytes;
}
