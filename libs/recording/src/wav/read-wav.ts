import { InputError } from '#errors';
import type { CodingProfile } from '#modem';
import { blocksOf, type Bytes, readWavHeader, Resampler, type WavLayout } from '#wav';
import { type Heard, MAX_AUDIO_HOURS, Track } from '../track';

/** About the height of the modem's pulses. */
const USUAL_PEAK = 16_000;
const FULL_SCALE = 32_768;
/** A-law and mu-law end a little under full scale. */
const CLIPPED = 32_000;
const SAME_AUDIO = 0.99;

interface Levels {
  peak: number;
  clipped: number;
  /** Stereo whose sides are one signal. */
  dualMono: boolean;
}

function levelsOf(bytes: Bytes, layout: WavLayout): Levels {
  let [peak, clipped, product] = [0, 0, 0];
  const energies = new Float64Array(layout.channels);
  for (const block of blocksOf(bytes, layout)) {
    for (const [channel, samples] of block.entries()) {
      const sums = measure(samples, block[0]);
      peak = Math.max(peak, sums.peak);
      clipped += sums.clipped;
      energies[channel] += sums.energy;
      if (channel === 1) product += sums.product;
    }
  }
  const dualMono =
    layout.channels === 2 && Math.abs(product) > SAME_AUDIO * Math.sqrt(energies[0] * energies[1]);
  return { peak, clipped, dualMono };
}

function measure(
  samples: Float32Array,
  other: Float32Array,
): Record<'peak' | 'clipped' | 'energy' | 'product', number> {
  let peak = 0;
  let clipped = 0;
  let energy = 0;
  let product = 0;
  for (let n = 0; n < samples.length; n++) {
    const height = Math.abs(samples[n]);
    if (height > peak) peak = height;
    if (height > CLIPPED) clipped++;
    energy += height * height;
    product += samples[n] * other[n];
  }
  return { peak, clipped, energy, product };
}

function levelNotices({ peak, clipped, dualMono }: Levels, { length, coding }: WavLayout): string[] {
  const decibels = Math.round(20 * Math.log10(peak / FULL_SCALE));
  if (peak === 0) return ['The recording is silent.'];
  return [
    decibels <= -30 && `The recording is quiet, with its peak at ${decibels} dBFS. It was amplified.`,
    coding !== 'float' &&
      clipped > length / 1000 &&
      `The recording is too loud: ${clipped} samples are clipped.`,
    dualMono && 'Both channels hold the same audio, so it was read as mono.',
  ].filter((notice) => notice !== false);
}

function channelNames(count: number): string[] {
  if (count > 2) return Array.from({ length: count }, (_, index) => `channel ${index + 1}`);
  return count === 1 ? ['the only channel'] : ['the left channel', 'the right channel'];
}

/** Reads the file twice: for its level, and then to listen. */
export function readWav(bytes: Bytes, profile: CodingProfile): Heard {
  const layout = readWavHeader(bytes);
  const { rate, channels, width, coding, length } = layout;
  const seconds = length / rate;
  if (seconds * channels > MAX_AUDIO_HOURS * 3600)
    throw new InputError(
      `The recording is longer than the limit of ${MAX_AUDIO_HOURS} hours, its channels added up.`,
    );

  const levels = levelsOf(bytes, layout);
  const fitting = levels.peak === 0 || (levels.peak > USUAL_PEAK / 4 && levels.peak <= FULL_SCALE);
  const lanes = channelNames(levels.dualMono ? 1 : channels).map((name) => ({
    track: new Track(name, profile),
    resampler: new Resampler(rate, fitting ? 1 : USUAL_PEAK / levels.peak),
  }));
  for (const block of blocksOf(bytes, layout))
    lanes.forEach(({ track, resampler }, channel) => track.write(resampler.process(block[channel])));
  for (const { track, resampler } of lanes) track.write(resampler.flush());

  return {
    description: `${['mono', 'stereo'][channels - 1] ?? `${channels} channels`}, ${rate} Hz, ${8 * width}-bit ${coding}`,
    seconds,
    calls: [{ at: 0, end: seconds, tracks: lanes.map(({ track }) => track.finish()) }],
    notices: [...layout.notices, ...levelNotices(levels, layout)],
  };
}
