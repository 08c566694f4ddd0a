import { alaw, mulaw } from 'alawmulaw';
import { type Bytes, viewOf } from './bytes';
import type { BlockCodec } from './compressed';
import type { WavFormat, WavLayout } from './header';

export const BLOCK_SAMPLES = 8192;

/** A broken float would poison every sum after it. */
const sane = (value: number): number => (Math.abs(value) < 1e15 ? value : 0);

/** Gives a sample on the scale of 16 bits. */
function readerFor({ coding, width, littleEndian }: WavFormat): (view: DataView, at: number) => number {
  if (coding === 'A-law' || coding === 'mu-law') {
    const law = coding === 'A-law' ? alaw : mulaw;
    const table = Int16Array.from({ length: 256 }, (_, code) => law.decodeSample(code));
    return (view, at) => table[view.getUint8(at)];
  }
  if (coding === 'float' && width === 4) return (view, at) => sane(32768 * view.getFloat32(at, littleEndian));
  if (coding === 'float') return (view, at) => sane(32768 * view.getFloat64(at, littleEndian));
  if (width === 1) return (view, at) => 256 * (view.getUint8(at) - 128);
  if (width === 2) return (view, at) => view.getInt16(at, littleEndian);
  if (width === 4) return (view, at) => view.getInt32(at, littleEndian) / 65536;
  const [high, low] = littleEndian ? [1, 0] : [0, 2];
  return (view, at) => view.getInt16(at + high, littleEndian) + view.getUint8(at + low) / 256;
}

function* decoded(
  bytes: Bytes,
  { dataAt, length }: WavLayout,
  codec: BlockCodec,
): Generator<Float32Array[], void> {
  const { blockBytes, blockSamples } = codec;
  const decode = codec.open();
  const samples = new Float32Array(blockSamples);
  for (let block = 0; block < length / blockSamples; block++) {
    samples.set(decode(bytes.read(dataAt + block * blockBytes, blockBytes)));
    yield [samples];
  }
}

/** The audio in blocks, an array for each channel. The next block overwrites them. */
export function* blocksOf(bytes: Bytes, layout: WavLayout): Generator<Float32Array[]> {
  const { width, channels, dataAt, length, codec } = layout;
  if (codec) return yield* decoded(bytes, layout, codec);
  const read = readerFor(layout);
  const stride = width * channels;
  const block = Array.from({ length: channels }, () => new Float32Array(BLOCK_SAMPLES));
  for (let first = 0; first < length; first += BLOCK_SAMPLES) {
    const view = viewOf(
      bytes.read(dataAt + first * stride, Math.min(BLOCK_SAMPLES, length - first) * stride),
    );
    const count = Math.floor(view.byteLength / stride);
    yield block.map((samples, channel) => {
      for (let n = 0, at = channel * width; n < count; n++, at += stride) samples[n] = read(view, at);
      return samples.subarray(0, count);
    });
  }
}
