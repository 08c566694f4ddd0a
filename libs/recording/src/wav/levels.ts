import { blocksOf, type Bytes, type WavLayout } from '#wav';

/** About the height of the modem's pulses. */
const USUAL_PEAK = 16_000;
const FULL_SCALE = 32_768;
/** A-law and mu-law end a little under full scale. */
const CLIPPED = 32_000;
const SAME_AUDIO = 0.99;

export interface Levels {
  /** From the offset. */
  peak: number;
  clipped: number;
  /** Stereo whose sides are one signal. */
  dualMono: boolean;
  /** `offset` is 0 unless it would leave the audio too little room. `blank`: every sample is the same. */
  channels: { offset: number; blank: boolean }[];
}

class Sums {
  lowest = Infinity;
  highest = -Infinity;
  clipped = 0;
  sum = 0;
  energy = 0;
  /** With the first channel. */
  product = 0;

  add(samples: Float32Array, first: Float32Array): void {
    let { lowest, highest, clipped, sum, energy, product } = this;
    for (let n = 0; n < samples.length; n++) {
      const sample = samples[n];
      if (sample < lowest) lowest = sample;
      if (sample > highest) highest = sample;
      if (Math.abs(sample) > CLIPPED) clipped++;
      sum += sample;
      energy += sample * sample;
      product += sample * first[n];
    }
    Object.assign(this, { lowest, highest, clipped, sum, energy, product });
  }

  /** The receivers take out an offset themselves. One that is larger than the audio also hides how quiet that is. */
  offsetIn(length: number): number {
    return this.lowest > 0 || this.highest < 0 ? this.sum / length : 0;
  }
}

function isOneSignal([left, right]: readonly Sums[], length: number): boolean {
  const variance = ({ energy, sum }: Sums): number => energy - (sum * sum) / length;
  const covariance = right.product - (left.sum * right.sum) / length;
  const blank = [left, right].some(({ lowest, highest }) => lowest === highest);
  return !blank && Math.abs(covariance) > SAME_AUDIO * Math.sqrt(variance(left) * variance(right));
}

export function levelsOf(bytes: Bytes, layout: WavLayout): Levels {
  const all = Array.from({ length: layout.channels }, () => new Sums());
  for (const block of blocksOf(bytes, layout))
    all.forEach((sums, channel) => sums.add(block[channel], block[0]));
  const channels = all.map((sums) => ({
    offset: sums.offsetIn(layout.length),
    blank: sums.lowest === sums.highest,
  }));
  const peaks = channels.map(({ offset, blank }, channel) =>
    blank ? 0 : Math.max(all[channel].highest - offset, offset - all[channel].lowest),
  );
  return {
    peak: Math.max(...peaks),
    clipped: all.reduce((sum, { clipped }) => sum + clipped, 0),
    dualMono: all.length === 2 && isOneSignal(all, layout.length),
    channels,
  };
}

export function gainFor({ peak }: Levels): number {
  return peak === 0 || (peak > USUAL_PEAK / 4 && peak <= FULL_SCALE) ? 1 : USUAL_PEAK / peak;
}

export function levelNotices({ peak, clipped, dualMono }: Levels, { length, coding }: WavLayout): string[] {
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
