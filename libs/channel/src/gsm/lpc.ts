// GSM 06.10 5.2.4 to 5.2.9
import { FRAME_SAMPLES } from '#modem';
import { headroom, largestMagnitude, magnitude, multiply, multiplyRounded, saturate } from './arithmetic';
import { ORDER } from './parameters';

// Tables 5.1 and 5.2
const SLOPE = [20480, 20480, 20480, 20480, 13964, 15360, 8534, 9036];
const INVERSE_SLOPE = [13107, 13107, 13107, 13107, 19223, 17476, 31454, 29708];
const OFFSET = [0, 0, 2048, -2560, 94, -1792, -341, -1144];
const LIMIT = [32, 32, 16, 16, 8, 8, 4, 4];

/** The filter changes at these samples of a frame. */
export const SECTIONS = [0, 13, 27, 40, FRAME_SAMPLES];

export class LpcAnalyser {
  private readonly correlation = new Int32Array(ORDER + 1);
  private readonly upper = new Int16Array(ORDER + 1);
  private readonly lower = new Int16Array(ORDER + 1);
  private readonly reflection = new Int16Array(ORDER);

  /** Writes the coded log-area ratios. As in the standard, a loud frame loses its lowest bits. */
  analyse(samples: Int16Array, ratios: Int16Array): void {
    this.correlate(samples);
    this.schur();
    for (let i = 0; i < ORDER; i++) {
      const r = magnitude(this.reflection[i]);
      const size = r < 22118 ? r >> 1 : r < 31130 ? r - 11059 : (r - 26112) << 2;
      const ratio = this.reflection[i] < 0 ? -size : size;
      const code = (multiply(SLOPE[i], ratio) + OFFSET[i] + 256) >> 9;
      ratios[i] = Math.max(-LIMIT[i], Math.min(LIMIT[i] - 1, code));
    }
  }

  private correlate(samples: Int16Array): void {
    const largest = largestMagnitude(samples, 0, FRAME_SAMPLES);
    const scale = largest === 0 ? 0 : Math.max(0, 4 - headroom(largest << 16));
    if (scale)
      for (let n = 0; n < FRAME_SAMPLES; n++) samples[n] = multiplyRounded(samples[n], 32768 >> scale);
    for (let lag = 0; lag <= ORDER; lag++) {
      let sum = 0;
      for (let n = lag; n < FRAME_SAMPLES; n++) sum = (sum + Math.imul(samples[n], samples[n - lag])) | 0;
      this.correlation[lag] = sum << 1;
    }
    if (scale) for (let n = 0; n < FRAME_SAMPLES; n++) samples[n] <<= scale;
  }

  private schur(): void {
    const { correlation, upper, lower, reflection } = this;
    reflection.fill(0);
    if (correlation[0] === 0) return;
    const shift = headroom(correlation[0]);
    for (let i = 0; i <= ORDER; i++) upper[i] = lower[i] = (correlation[i] << shift) >> 16;
    for (let i = 0; i < ORDER && magnitude(upper[1]) <= upper[0]; i++) {
      const size = upper[1] === 0 ? 0 : saturate(Math.floor((magnitude(upper[1]) << 15) / upper[0]));
      const r = (reflection[i] = upper[1] > 0 ? -size : size);
      upper[0] = saturate(upper[0] + multiplyRounded(upper[1], r));
      for (let m = 1; m < ORDER - i; m++) {
        upper[m] = saturate(upper[m + 1] + multiplyRounded(lower[m], r));
        lower[m] = saturate(lower[m] + multiplyRounded(upper[m + 1], r));
      }
    }
  }
}

/** The short-term filter's reflection coefficients, which glide from one frame's values to the next. */
export class ReflectionCoefficients {
  private readonly previous = new Int16Array(ORDER);
  private readonly present = new Int16Array(ORDER);
  private readonly coefficients = new Int16Array(ORDER);

  startFrame(ratios: Int16Array): void {
    this.previous.set(this.present);
    for (let i = 0; i < ORDER; i++) {
      const centred = saturate((ratios[i] << 10) - 2 * OFFSET[i]);
      this.present[i] = saturate(2 * multiplyRounded(INVERSE_SLOPE[i], centred));
    }
  }

  of(section: number): Int16Array {
    for (let i = 0; i < ORDER; i++) {
      const ratio = interpolate(this.previous[i], this.present[i], section);
      const size = magnitude(ratio);
      const r = size < 11059 ? size << 1 : size < 20070 ? size + 11059 : saturate((size >> 2) + 26112);
      this.coefficients[i] = ratio < 0 ? -r : r;
    }
    return this.coefficients;
  }
}

function interpolate(previous: number, present: number, section: number): number {
  if (section === 3) return present;
  if (section === 1) return (previous >> 1) + (present >> 1);
  return (previous >> 2) + (present >> 2) + ((section === 0 ? previous : present) >> 1);
}
