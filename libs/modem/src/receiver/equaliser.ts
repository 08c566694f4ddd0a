import { PULSE, PULSE_CENTRE, PULSE_PEAK } from '../signal/modulation';
import { PULSE_AMPLITUDE } from '../signal/sync-frame';

/** Samples to either side of a pulse's peak. */
export const REACH = 8;
const TAPS = 2 * REACH + 1;

const PULSE_ENERGY = PULSE.reduce<number>((sum, value) => sum + value * value, 0);
/** Gives 1 for a pulse, where a preamble's pulses are 1 high. */
const MATCHED = Float64Array.from(
  { length: TAPS },
  (_, i) => ((PULSE[i - REACH + PULSE_CENTRE] ?? 0) * PULSE_AMPLITUDE) / PULSE_ENERGY,
);
/** The pull towards the matched filter, as the weight of about two pulses. */
const RIDGE = 2 * (PULSE_PEAK / PULSE_AMPLITUDE) ** 2;

/**
 * A least-squares filter that brings each possible pulse position to +1, 0 or -1. It starts as the matched
 * filter of 6.2.4 and learns from its own decisions how this call's codec and line smear a pulse.
 */
export class Equaliser {
  private readonly weights = new Float64Array(TAPS);
  /** The lower triangle of the input's correlation matrix. */
  private readonly correlation = new Float64Array(TAPS * TAPS);
  private readonly target = new Float64Array(TAPS);
  private readonly factor = new Float64Array(TAPS * TAPS);

  reset(): void {
    this.weights.set(MATCHED);
    this.correlation.fill(0);
    this.target.fill(0);
  }

  /** `starts` are the first samples under the filter. */
  apply(samples: Float64Array, starts: Int32Array, count: number, out: Float64Array): void {
    const { weights } = this;
    for (let slot = 0; slot < count; slot++) {
      const start = starts[slot];
      let sum = 0;
      for (let i = 0; i < TAPS; i++) sum += weights[i] * samples[start + i];
      out[slot] = sum;
    }
  }

  /** Refits the filter to give `wanted`. Earlier calls keep the weight `memory`. `count` is a multiple of 4. */
  learn(
    samples: Float64Array,
    starts: Int32Array,
    count: number,
    wanted: Float64Array,
    memory: number,
  ): void {
    const { correlation, target } = this;
    for (let i = 0; i < correlation.length; i++) correlation[i] *= memory;
    for (let i = 0; i < TAPS; i++) target[i] *= memory;
    for (let slot = 0; slot < count; slot += 4) {
      const a = starts[slot];
      const b = starts[slot + 1];
      const c = starts[slot + 2];
      const d = starts[slot + 3];
      for (let i = 0; i < TAPS; i++) {
        const w = samples[a + i];
        const x = samples[b + i];
        const y = samples[c + i];
        const z = samples[d + i];
        target[i] += w * wanted[slot] + x * wanted[slot + 1] + y * wanted[slot + 2] + z * wanted[slot + 3];
        for (let j = 0; j <= i; j++) {
          correlation[i * TAPS + j] +=
            w * samples[a + j] + x * samples[b + j] + y * samples[c + j] + z * samples[d + j];
        }
      }
    }
    this.solve();
  }

  /** By Cholesky's method. */
  private solve(): void {
    const { correlation, target, factor, weights } = this;
    for (let i = 0; i < TAPS; i++) {
      let rest = target[i] + RIDGE * MATCHED[i];
      for (let j = 0; j <= i; j++) {
        let sum = correlation[i * TAPS + j];
        for (let k = 0; k < j; k++) sum -= factor[i * TAPS + k] * factor[j * TAPS + k];
        if (j === i) {
          factor[i * TAPS + i] = Math.sqrt(sum + RIDGE);
        } else {
          factor[i * TAPS + j] = sum / factor[j * TAPS + j];
          rest -= factor[i * TAPS + j] * weights[j];
        }
      }
      weights[i] = rest / factor[i * TAPS + i];
    }
    for (let i = TAPS - 1; i >= 0; i--) {
      for (let j = i + 1; j < TAPS; j++) weights[i] -= factor[j * TAPS + i] * weights[j];
      weights[i] /= factor[i * TAPS + i];
    }
  }
}
