// GSM 06.10 5.2.16 to 5.2.18, which the decoder repeats in 5.3.1 and 5.3.2
import { FRAME_SAMPLES } from '#modem';
import { multiplyRounded, saturate } from './arithmetic';
import { type GsmParameters, PULSES, SUBFRAME_SAMPLES } from './parameters';

export const MAX_LAG = 120;
// Tables 5.3b and 5.6
const GAINS = [3277, 11469, 21299, 32767];
const MANTISSAS = [18431, 20479, 22527, 24575, 26623, 28671, 30719, 32767];

/** A coded block amplitude as 8 times its exponent plus its mantissa. */
export function normalised(maximum: number): number {
  if (maximum >= 8) return maximum - 8;
  let exponent = 0;
  let mantissa = maximum;
  for (; mantissa < 8; exponent--) mantissa = (mantissa << 1) | 1;
  return 8 * exponent + mantissa - 8;
}

/** The short-term residual, as rebuilt from the parameters. */
export class Excitation {
  /** The last 120 samples of the frame before, then this frame. */
  readonly samples = new Int16Array(MAX_LAG + FRAME_SAMPLES);

  startFrame(): void {
    this.samples.copyWithin(0, FRAME_SAMPLES);
  }

  /** Fills a subframe with the long-term prediction. */
  predict({ lags, gains }: GsmParameters, subframe: number): void {
    const { samples } = this;
    const start = MAX_LAG + subframe * SUBFRAME_SAMPLES;
    const gain = GAINS[gains[subframe]];
    const lag = lags[subframe];
    for (let n = start; n < start + SUBFRAME_SAMPLES; n++)
      samples[n] = multiplyRounded(gain, samples[n - lag]);
  }

  addPulses({ grids, maxima, pulses }: GsmParameters, subframe: number): void {
    const { samples } = this;
    const scale = normalised(maxima[subframe]);
    const shift = 6 - (scale >> 3);
    for (let i = 0, n = MAX_LAG + subframe * SUBFRAME_SAMPLES + grids[subframe]; i < PULSES; i++, n += 3) {
      const pulse = multiplyRounded(MANTISSAS[scale & 7], (2 * pulses[subframe * PULSES + i] - 7) << 12);
      samples[n] = saturate(samples[n] + (saturate(pulse + ((1 << shift) >> 1)) >> shift));
    }
  }
}
