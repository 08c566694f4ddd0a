import { SAMPLE_RATE } from './rate';
import { BLOCK_SAMPLES } from './samples';

/** The filter's reach to either side, in samples at 8 kHz. */
const REACH = 8;
const CUTOFF_HZ = 3800;
/** A sample falls between two of the input's; this many places are told apart. */
const PHASES = 256;

/** A windowed sinc for each phase, side by side. */
function kernels(rate: number, half: number, gain: number): Float32Array {
  const table = new Float32Array(PHASES * 2 * half);
  const band = (2 * CUTOFF_HZ) / rate;
  return table.map((_, index) => {
    const distance = (index % (2 * half)) - (half - 1) - Math.floor(index / (2 * half)) / PHASES;
    const x = Math.PI * band * distance;
    const window = 0.54 + 0.46 * Math.cos((Math.PI * distance) / half);
    return gain * band * window * (x === 0 ? 1 : Math.sin(x) / x);
  });
}

const toPcm = (value: number): number => Math.max(-32768, Math.min(32767, Math.round(value)));

/** Brings blocks at 8 kHz or more down to 16 bits at 8 kHz, without delaying them. */
export class Resampler {
  private readonly half: number;
  private readonly kernels: Float32Array;
  private readonly input: Float32Array;
  private readonly output: Int16Array;
  private held: number;
  /** Where the next sample's filter begins in `input`, in 8000ths of a sample so that it never drifts. */
  private cursor = 0;

  constructor(
    private readonly rate: number,
    private readonly gain: number,
  ) {
    this.half = Math.ceil((REACH * rate) / SAMPLE_RATE);
    this.kernels = kernels(rate, this.half, gain);
    this.input = new Float32Array(BLOCK_SAMPLES + 2 * this.half);
    this.output = new Int16Array(this.input.length);
    this.held = this.half - 1;
  }

  /** The next call overwrites the result. */
  process(block: Float32Array): Int16Array {
    const { input, output, kernels, rate, gain } = this;
    if (rate === SAMPLE_RATE) {
      for (let n = 0; n < block.length; n++) output[n] = toPcm(gain * block[n]);
      return output.subarray(0, block.length);
    }
    const taps = 2 * this.half;
    const length = this.held + block.length;
    input.set(block, this.held);
    let { cursor } = this;
    let count = 0;
    let first = 0;
    for (; first + taps <= length; cursor += rate, first = (cursor / SAMPLE_RATE) | 0) {
      const kernel = taps * ((((cursor % SAMPLE_RATE) * PHASES) / SAMPLE_RATE) | 0);
      let even = 0;
      let odd = 0;
      for (let k = 0; k < taps; k += 2) {
        even += input[first + k] * kernels[kernel + k];
        odd += input[first + k + 1] * kernels[kernel + k + 1];
      }
      output[count++] = toPcm(even + odd);
    }
    input.copyWithin(0, first, length);
    this.held = length - first;
    this.cursor = cursor - first * SAMPLE_RATE;
    return output.subarray(0, count);
  }

  /** What the filter still holds. */
  flush(): Int16Array {
    return this.process(new Float32Array(this.rate === SAMPLE_RATE ? 0 : this.half));
  }
}
