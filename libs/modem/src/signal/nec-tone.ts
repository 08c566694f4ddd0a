import { FRAME_SAMPLES, SAMPLE_RATE } from '../constants';

export const NEC_HZ = 2100;
const REVERSAL_SAMPLES = 0.45 * SAMPLE_RATE;
/** About -12 dBm0. */
const AMPLITUDE = 5700;

/** The tone that disables a network's echo cancellers: 2100 Hz, its phase reversed every 450 ms. */
export class NecTone {
  private position = 0;

  constructor(private readonly seconds = 3.6) {}

  get active(): boolean {
    return this.position < Math.round(this.seconds * SAMPLE_RATE);
  }

  /** Writes the next frame, or returns false and leaves `output` alone. */
  write(output: Int16Array): boolean {
    if (!this.active) return false;
    for (let n = 0; n < FRAME_SAMPLES; n++, this.position++) {
      const halfTurns =
        (2 * NEC_HZ * this.position) / SAMPLE_RATE + Math.floor(this.position / REVERSAL_SAMPLES);
      output[n] = Math.round(AMPLITUDE * Math.sin(Math.PI * halfTurns));
    }
    return true;
  }
}
