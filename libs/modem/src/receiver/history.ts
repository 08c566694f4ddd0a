import { FRAME_SAMPLES } from '../constants';

/** Long enough for a robust data part, its sync fragment and the tracker's search. */
const LENGTH = 8192;
export const WRAP = LENGTH - 1;

/** `band` is this many samples behind `raw`. */
export const BAND_LAG = 2;

/** The last second of input. Sample `n` of the stream is at `n & WRAP`. */
export class History {
  readonly raw = new Float32Array(LENGTH);
  /** Band-passed around 2 kHz: no offset, and little of the sync tone or of speech. */
  readonly band = new Float32Array(LENGTH);
  /** Samples taken so far. */
  length = 0;

  append(frame: Int16Array): void {
    if (frame.length !== FRAME_SAMPLES) {
      throw new RangeError(`A frame has ${FRAME_SAMPLES} samples, not ${frame.length}.`);
    }
    const { raw, band } = this;
    for (let i = 0, n = this.length & WRAP; i < FRAME_SAMPLES; i++, n++) {
      raw[n & WRAP] = frame[i];
      band[(n - BAND_LAG) & WRAP] =
        raw[(n - BAND_LAG) & WRAP] - 0.5 * (frame[i] + raw[(n - 2 * BAND_LAG) & WRAP]);
    }
    this.length += FRAME_SAMPLES;
  }

  /** The mean square of the band-passed samples. */
  power(start: number, end: number): number {
    let sum = 0;
    for (let n = start; n < end; n++) sum += this.band[n & WRAP] * this.band[n & WRAP];
    return sum / (end - start);
  }
}
