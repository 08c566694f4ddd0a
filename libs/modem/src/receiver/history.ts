import { FRAME_SAMPLES } from '../constants';
import { isSilent } from '../silence';

/** Long enough for a robust data part, its sync fragment and the tracker's search. */
const LENGTH = 8192;
export const WRAP = LENGTH - 1;

/** `band` is this many samples behind `raw`. */
export const BAND_LAG = 2;

/** The offset is followed over 64 ms: a high-pass at 2.5 Hz, which leaves the pulses as they are. */
const OFFSET_RATE = 1 / 512;

/** The last second of input. Sample `n` of the stream is at `n & WRAP`. */
export class History {
  /** Without its DC offset, which would pass for a pulse in every slot of a symbol. */
  readonly raw = new Float32Array(LENGTH);
  /** Band-passed around 2 kHz: no offset, and little of the sync tone or of speech. */
  readonly band = new Float32Array(LENGTH);
  /** Samples taken so far. */
  length = 0;
  /** How many of the last frames were all zeros, in the input and here. */
  silentFrames = 0;
  private offset = 0;

  append(frame: Int16Array): void {
    if (frame.length !== FRAME_SAMPLES) {
      throw new RangeError(`A frame has ${FRAME_SAMPLES} samples, not ${frame.length}.`);
    }
    this.silentFrames = this.offset === 0 && isSilent(frame) ? this.silentFrames + 1 : 0;
    if ((this.silentFrames - 2) * FRAME_SAMPLES <= LENGTH) this.filter(frame);
    this.length += FRAME_SAMPLES;
  }

  private filter(frame: Int16Array): void {
    const { raw, band } = this;
    let { offset } = this;
    const start = this.length & WRAP;
    // The last four samples (twice `BAND_LAG`), which would otherwise be read back from `raw`.
    let back1 = raw[(start - 1) & WRAP];
    let back2 = raw[(start - 2) & WRAP];
    let back3 = raw[(start - 3) & WRAP];
    let back4 = raw[(start - 4) & WRAP];
    for (let i = 0, n = start; i < FRAME_SAMPLES; i++, n++) {
      const sample = frame[i] - offset;
      offset += OFFSET_RATE * sample;
      raw[n & WRAP] = sample;
      band[(n - BAND_LAG) & WRAP] = back2 - 0.5 * (sample + back4);
      back4 = back3;
      back3 = back2;
      back2 = back1;
      back1 = Math.fround(sample);
    }
    // In digital silence it would fade into denormal numbers, which are slow.
    this.offset = Math.abs(offset) < 0.1 ? 0 : offset;
  }

  /** The mean square of the band-passed samples. */
  power(start: number, end: number): number {
    let sum = 0;
    for (let n = start; n < end; n++) sum += this.band[n & WRAP] * this.band[n & WRAP];
    return sum / (end - start);
  }
}
