import type { Pause } from '../events';
import { FRAGMENT_PULSES, PULSE_SPACING } from '../signal/sync-frame';
import { type History, WRAP } from './history';

/** GSM full rate rings on for 40 ms, so a shorter pause is never quiet. */
export const SHORTEST_PAUSE = 480;
/** 15 ms: longer than a pitch period. */
const WINDOW = 120;
const STEP = 20;
/** Every pause follows at least this much of a preamble. */
const REFERENCE = FRAGMENT_PULSES * PULSE_SPACING;

/** The mean square about a straight line: the downlink's offset dies away slowly. */
function power({ raw }: History, start: number, length: number): number {
  let sum = 0;
  let moment = 0;
  let squares = 0;
  for (let n = 0; n < length; n++) {
    const sample = raw[(start + n) & WRAP];
    sum += sample;
    moment += (n - (length - 1) / 2) * sample;
    squares += sample * sample;
  }
  return (squares - sum ** 2 / length - (12 * moment ** 2) / (length ** 3 - length)) / length;
}

/** How quiet the line gets between `start` and `end`, where the modem sends nothing. */
export function measurePause(history: History, start: number, end: number): Pause {
  let quietest = Infinity;
  for (let n = start; n + WINDOW <= end; n += STEP) quietest = Math.min(quietest, power(history, n, WINDOW));
  const ratio = (quietest + 1) / (power(history, start - REFERENCE, REFERENCE) + 1);
  return { start, end, level: Math.round(10 * Math.log10(ratio)) };
}
