// TS 26.267 5.2.1
import { PULSE_SIGNS, PULSE_SPACING } from '../signal/sync-frame';
import { type History, WRAP } from './history';

export const PULSES = PULSE_SIGNS.length;

export interface Preamble {
  /** The position just after the last pulse. */
  end: number;
  /** The mean pulse height, negative if inverted. */
  amplitude: number;
}

/** The mean height of pulses `from` to `to` of a preamble that ends at `end`. */
export function pulseAmplitude(samples: Float32Array, end: number, from = 0, to = PULSES): number {
  let sum = 0;
  let n = end - 1 - (PULSES - 1 - from) * PULSE_SPACING;
  for (let i = from; i < to; i++, n += PULSE_SPACING) sum += PULSE_SIGNS[i] * samples[n & WRAP];
  // A whole number, because V8 would allocate to return a fraction.
  return (sum / (to - from)) | 0;
}

/** The root mean square of the samples where the pulses should be. */
export function pulseRms({ band }: History, end: number): number {
  let sum = 0;
  for (let i = 0; i < PULSES; i++) sum += band[(end - 1 - i * PULSE_SPACING) & WRAP] ** 2;
  return Math.sqrt(sum / PULSES);
}

/** By shift in pulses (Figure 14). */
const AUTOCORRELATION = Array.from(PULSE_SIGNS, (_, shift) =>
  Math.abs(PULSE_SIGNS.reduce((sum, sign, i) => sum + sign * (PULSE_SIGNS[i + shift] ?? 0), 0) / PULSES),
);
const SIDE_PEAK_MARGIN = 0.25;

/** The preamble repeats itself, so its correlation has lower peaks a whole number of pulses away. */
export function isSidePeak(peak: Preamble, main: Preamble): boolean {
  const distance = Math.abs(peak.end - main.end);
  const shift = Math.round(distance / PULSE_SPACING);
  if (shift >= PULSES || Math.abs(distance - shift * PULSE_SPACING) > 4) return false;
  return (
    Math.abs(peak.amplitude / main.amplitude) < Math.min(1, 3 * AUTOCORRELATION[shift] + SIDE_PEAK_MARGIN)
  );
}

/** The share of the power that the last `count` pulses explain: 2/3 on a perfect line, 1/(22 count) in noise. */
export function pulseShare(history: History, end: number, count = PULSES): number {
  const amplitude = pulseAmplitude(history.band, end, PULSES - count);
  return (amplitude * amplitude) / (PULSE_SPACING * history.power(end - count * PULSE_SPACING, end) + 1);
}

/** How many of the last `count` pulses have the sign they should. */
export function agreeingPulses(history: History, end: number, polarity: number, count = PULSES): number {
  let agreeing = 0;
  for (let i = 0; i < count; i++) {
    const sample = history.band[(end - 1 - i * PULSE_SPACING) & WRAP];
    if (polarity * PULSE_SIGNS[PULSES - 1 - i] * sample > 0) agreeing++;
  }
  return agreeing;
}

/** 0 where positive and negative pulses are equally high, as on the uplink; 0.35 for a feedback message (6.1.5). */
export function pulseSkew(history: History, { end, amplitude }: Preamble): number {
  let sum = 0;
  for (let i = 0; i < PULSES; i++) sum += history.band[(end - 1 - i * PULSE_SPACING) & WRAP];
  return -sum / PULSES / amplitude;
}
