import { InputError } from '#errors';
import { type Bytes, viewOf } from './bytes';
import { type BlockCodec, unreadCodec } from './compressed';

const MAX_CHANNELS = 8;
const RATES = { least: 8000, most: 192_000 };
const MAX_CHUNKS = 10_000;
const PCM = 1;
const EXTENSIBLE = 0xfffe;

export type Coding = 'PCM' | 'float' | 'A-law' | 'mu-law';

/** By format tag: the coding, and the bytes that a sample may have. */
const CODINGS: Record<number, [Coding, number[]] | undefined> = {
  [PCM]: ['PCM', [1, 2, 3, 4]],
  3: ['float', [4, 8]],
  6: ['A-law', [1]],
  7: ['mu-law', [1]],
};

export interface WavFormat {
  coding: Coding;
  /** Bytes in a sample. */
  width: number;
  channels: number;
  rate: number;
  littleEndian: boolean;
  /** Of a compressed file. `coding` and `width` are then those of what it decodes to. */
  codec?: BlockCodec;
}

export interface WavLayout extends WavFormat {
  dataAt: number;
  /** Samples in each channel. */
  length: number;
  notices: string[];
}

export function isWav(head: Buffer): boolean {
  return /^(RIFF|RIFX|RF64|BW64)[^]{4}WAVE/.test(head.toString('latin1'));
}

function formatOf(chunk: Buffer, littleEndian: boolean, codecs: readonly BlockCodec[]): WavFormat {
  if (chunk.length < 16) throw new InputError("The WAV file's format chunk is cut short.");
  const view = viewOf(chunk);
  const word = (at: number): number => view.getUint16(at, littleEndian);
  // A big-endian file may hold the tag in either half of the sub-format's first field.
  const tag = word(0) === EXTENSIBLE && chunk.length >= 28 ? word(24) || word(26) : word(0);
  const [channels, rate, blockBytes, bits] = [word(2), view.getUint32(4, littleEndian), word(12), word(14)];
  const codec = codecs.find(
    (known) => known.tag === tag && known.blockBytes === blockBytes && channels === 1,
  );
  const [coding, widths] = CODINGS[codec ? PCM : tag] ?? [];
  if (!coding || !widths) throw unreadCodec(tag);
  if (channels < 1 || channels > MAX_CHANNELS)
    throw new InputError(`The WAV file has ${channels} channels; the limit is 1 to ${MAX_CHANNELS}.`);
  if (rate < RATES.least || rate > RATES.most)
    throw new InputError(
      `The WAV file is sampled at ${rate} Hz; the limit is ${RATES.least} to ${RATES.most} Hz.`,
    );
  if (codec) return { coding, width: 2, channels, rate, littleEndian, codec };
  // The block size shows samples that are padded, but some programs get it wrong.
  const width = [blockBytes / channels, Math.ceil(bits / 8)].find(
    (bytes) => widths.includes(bytes) && 8 * bytes >= bits,
  );
  if (!width) throw new InputError(`The WAV file has ${bits}-bit ${coding} samples. Save it as 16-bit PCM.`);
  return { coding, width, channels, rate, littleEndian };
}

/** @param codecs Those that the caller can decode. Any other compressed file is refused. */
export function readWavHeader(bytes: Bytes, codecs: readonly BlockCodec[] = []): WavLayout {
  const magic = bytes.read(0, 4).toString('latin1');
  const littleEndian = magic !== 'RIFX';
  const chunkAt = (at: number): { id: string; size: number } | undefined => {
    const head = bytes.read(at, 8);
    if (head.length < 8 || !/^\w[\w ]{3}/.test(head.toString('latin1'))) return undefined;
    return { id: head.toString('latin1', 0, 4), size: viewOf(head).getUint32(4, littleEndian) };
  };
  /** Chunks are padded to an even length, except by programs that forget to. */
  const after = (at: number, size: number): number =>
    at + size + (size % 2 && bytes.read(at + size, 1)[0] === 0 ? 1 : 0);
  const endsChunk = (at: number): boolean =>
    at === bytes.size || at + 8 + (chunkAt(at)?.size ?? Infinity) <= bytes.size;

  let format: WavFormat | undefined;
  let data: { at: number; size: number } | undefined;
  let longSize: number | undefined;
  for (let at = 12, count = 0; !(format && data) && count < MAX_CHUNKS; count++) {
    const chunk = chunkAt(at);
    if (!chunk) break;
    at += 8;
    const body = bytes.read(at, Math.min(chunk.size, 40));
    if (chunk.id === 'fmt ') format = formatOf(body, littleEndian, codecs);
    if (chunk.id === 'ds64' && body.length >= 16) longSize = Number(body.readBigUInt64LE(8));
    if (chunk.id === 'data') data = { at, size: longSize ?? chunk.size };
    at = after(at, chunk.size);
  }
  if (!format || !data)
    throw new InputError(
      `The WAV file is damaged or cut short: it has no ${format ? 'data' : 'format'} chunk.`,
    );

  // A recorder that was stopped, or wrote to a pipe, never filled in the length.
  const rest = bytes.size - data.at;
  const trusted = data.size <= rest && endsChunk(after(data.at, data.size));
  const { blockBytes, blockSamples } = format.codec ?? {
    blockBytes: format.width * format.channels,
    blockSamples: 1,
  };
  const length = blockSamples * Math.floor((trusted ? data.size : rest) / blockBytes);
  if (length === 0) throw new InputError('The WAV file holds no audio.');
  const notices = trusted
    ? []
    : ['The length in the WAV header is wrong, so the audio was read to the end of the file.'];
  return { ...format, dataAt: data.at, length, notices };
}
