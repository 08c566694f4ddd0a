import { InputError } from '#errors';
import { blocksOf, bytesOf, isWav, readWavHeader, Resampler, type WavLayout } from '#wav';
import { SAMPLE_RATE } from '../constants';

/** Over an hour of one 16-bit channel at 8 kHz. */
export const MAX_AUDIO_BYTES = 64 * 1024 * 1024;

/** As TS 26.269's vectors are. */
const rawLayout = (size: number): WavLayout => ({
  ...{ coding: 'PCM', width: 2, channels: 1, rate: SAMPLE_RATE, littleEndian: true },
  ...{ dataAt: 0, length: Math.floor(size / 2), notices: [] },
});

/** The channels of a WAV file, at 8 kHz. Any other file is read as raw 16-bit little-endian PCM. */
export function readAudio(file: Uint8Array): Int16Array[] {
  if (file.length === 0) throw new InputError('The recording is empty.');
  if (file.length > MAX_AUDIO_BYTES)
    throw new InputError('The recording is larger than the limit of 64 MiB.');
  const bytes = bytesOf(file);
  const layout = isWav(bytes.read(0, 12)) ? readWavHeader(bytes) : rawLayout(bytes.size);
  const lanes = Array.from({ length: layout.channels }, () => ({
    resampler: new Resampler(layout.rate, 1),
    samples: new Int16Array(Math.ceil((layout.length * SAMPLE_RATE) / layout.rate)),
    filled: 0,
  }));
  const append = (lane: (typeof lanes)[number], part: Int16Array): void => {
    const fitting = part.subarray(0, lane.samples.length - lane.filled);
    lane.samples.set(fitting, lane.filled);
    lane.filled += fitting.length;
  };
  for (const block of blocksOf(bytes, layout))
    lanes.forEach((lane, channel) => append(lane, lane.resampler.process(block[channel])));
  for (const lane of lanes) append(lane, lane.resampler.flush());
  return lanes.map(({ samples }) => samples);
}
