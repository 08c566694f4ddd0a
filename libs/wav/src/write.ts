import { SAMPLE_RATE } from './rate';

const HEADER_BYTES = 44;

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
