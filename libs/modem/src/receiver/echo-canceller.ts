import { MESSAGE_SAMPLES } from '../signal/feedback-frame';
import {
  DOWNLINK_OFFSET,
  DOWNLINK_REST,
  PULSE_AMPLITUDE,
  PULSE_SIGNS,
  PULSE_SPACING,
} from '../signal/sync-frame';
import { type History, WRAP } from './history';
import { PULSES } from './preamble';

const REACH = 5;
/** For so long after a message was last seen, the next ones are taken to follow. */
const HOLD_SAMPLES = 3 * MESSAGE_SAMPLES;

/** Each pulse against the samples around it (6.1.5). */
const HEIGHTS = Float64Array.from(
  PULSE_SIGNS,
  (sign) => sign * PULSE_AMPLITUDE + DOWNLINK_OFFSET - DOWNLINK_REST,
);
const MEAN_HEIGHT = HEIGHTS.reduce((sum, height) => sum + height) / PULSES;
const SPREAD = HEIGHTS.reduce((sum, height) => sum + (height - MEAN_HEIGHT) ** 2, 0);
/** A regression on the heights, which the samples' offset does not affect. */
const WEIGHTS = HEIGHTS.map((height) => (height - MEAN_HEIGHT) / SPREAD);

/**
 * Takes the downlink's preamble pulses out of the uplink, where a hybrid echoes them or a recorder has mixed
 * both directions. They come every 400 ms, so the last one seen predicts the next.
 */
export class EchoCanceller {
  private readonly response = new Float64Array(2 * REACH + 1);
  private lastEnd = -Infinity;

  constructor(private readonly history: History) {}

  learn(preambleEnd: number): void {
    const { raw } = this.history;
    const first = preambleEnd - 1 - (PULSES - 1) * PULSE_SPACING;
    for (let k = -REACH; k <= REACH; k++) {
      let sum = 0;
      for (let i = 0; i < PULSES; i++) sum += WEIGHTS[i] * raw[(first + i * PULSE_SPACING + k) & WRAP];
      this.response[k + REACH] = sum;
    }
    this.lastEnd = preambleEnd;
  }

  /** `samples` holds `length` samples of the input from position `start`, times `gain`. */
  cancel(samples: Float64Array, start: number, length: number, gain: number): void {
    if (start > this.lastEnd + HOLD_SAMPLES) return;
    const firstEnd = this.lastEnd + MESSAGE_SAMPLES * Math.ceil((start - this.lastEnd) / MESSAGE_SAMPLES);
    for (let end = firstEnd; end < start + length + MESSAGE_SAMPLES; end += MESSAGE_SAMPLES) {
      for (let i = 0; i < PULSES; i++) {
        const peak = end - 1 - (PULSES - 1 - i) * PULSE_SPACING - start;
        for (let n = Math.max(0, peak - REACH); n <= Math.min(length - 1, peak + REACH); n++) {
          samples[n] -= gain * HEIGHTS[i] * this.response[n - peak + REACH];
        }
      }
    }
  }
}
