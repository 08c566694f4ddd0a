import { alaw, mulaw } from 'alawmulaw';
import { InputError } from '#errors';
import { SAMPLE_RATE } from './constants';

const HEADER_BYTES = 44;
/** Over an hour of one 16-bit channel. */
export const MAX_AUDIO_BYTES = 64 * 1024 * 1024;

const PCM = 1;
const EXTENSIBLE = 0xfffe;

/** By WAV format code and bits per sample. */
const SAMPLE_READERS: Record<string, ((data: Buffer, at: number) => number) | undefined> = {
  '1/16': (data, at) => data.readInt16LE(at),
  '1/24': (data, at) => data.readInt16LE(at + 1),
  '1/32': (data, at) => data.readInt16LE(at + 2),
  '3/32': (data, at) => Math.max(-32768, Math.min(32767, 32768 * data.readFloatLE(at))),
  '6/8': (data, at) => alaw.decodeSample(data[at]),
  '7/8': (data, at) => mulaw.decodeSample(data[at]),
};

/** An 8 kHz 16-bit WAV file. A shorter channel is filled with silence. */
export function writeWav(...channels: Int16Array[]): Uint8Array {
  const stride = 2 * channels.length;
  const dataBytes = stride * Math.max(...channels.map((channel) => channel.length));
  const file = Buffer.alloc(HEADER_BYTES + dataBytes);
  file.write('RIFF', 0);
  file.writeUInt32LE(file.length - 8, 4);
  file.write('WAVEfmt ', 8);
  file.writeUInt32LE(16, 16);
  file.writeUInt16LE(1, 20);
  file.writeUInt16LE(channels.length, 22);
  file.writeUInt32LE(SAMPLE_RATE, 24);
  file.writeUInt32LE(SAMPLE_RATE * stride, 28);
  file.writeUInt16LE(stride, 32);
  file.writeUInt16LE(16, 34);
  file.write('data', 36);
  file.writeUInt32LE(dataBytes, 40);
  const view = new DataView(file.buffer, file.byteOffset + HEADER_BYTES, dataBytes);
  channels.forEach((channel, c) => {
    for (let n = 0; n < channel.length; n++) view.setInt16(n * stride + 2 * c, channel[n], true);
  });
  return file;
}

function channelsOf(data: Buffer, format: number, bits: number, count: number): Int16Array[] {
  const read = SAMPLE_READERS[`${format}/${bits}`];
  if (!read)
    throw new InputError(`The WAV file has format ${format} at ${bits} bits. Save it as 16-bit PCM.`);
  if (count < 1 || count > 2) throw new InputError(`The WAV file has ${count} channels, not 1 or 2.`);
  const width = bits / 8;
  return Array.from({ length: count }, (_, channel) =>
    new Int16Array(Math.floor(data.length / width / count)).map((_, n) =>
      read(data, (n * count + channel) * width),
    ),
  );
}

/** The channels of an 8 kHz WAV file. Any other file is read as TS 26.269's vectors are: raw 16-bit little-endian. */
export function readAudio(bytes: Uint8Array): Int16Array[] {
  if (bytes.length === 0) throw new InputError('The recording is empty.');
  if (bytes.length > MAX_AUDIO_BYTES)
    throw new InputError('The recording is larger than the limit of 64 MiB.');
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.toString('latin1', 0, 4) !== 'RIFF') return channelsOf(file, PCM, 16, 1);
  let header: Buffer | undefined;
  for (let at = 12; at + 8 <= file.length;) {
    const id = file.toString('latin1', at, at + 4);
    const size = file.readUInt32LE(at + 4);
    // A recorder that was stopped early leaves the size at 0, or too large.
    const body = file.subarray(at + 8, id === 'data' && size === 0 ? undefined : at + 8 + size);
    if (id === 'fmt ' && body.length >= 16) header = body;
    if (id === 'data' && header) {
      const rate = header.readUInt32LE(4);
      if (rate !== SAMPLE_RATE)
        throw new InputError(`The WAV file is sampled at ${rate} Hz. Convert it to 8000 Hz.`);
      const format = header.readUInt16LE(
        header.readUInt16LE(0) === EXTENSIBLE && header.length >= 26 ? 24 : 0,
      );
      return channelsOf(body, format, header.readUInt16LE(14), header.readUInt16LE(2));
    }
    at += 8 + size + (size % 2);
  }
  throw new InputError('The WAV file is damaged or cut short: it has no format and data chunks.');
}
