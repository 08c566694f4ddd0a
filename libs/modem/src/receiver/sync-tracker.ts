// TS 26.267 6.2.1
import { FRAGMENT_PULSES, PULSE_SPACING } from '../signal/sync-frame';
import type { History } from './history';
import { agreeingPulses, pulseAmplitude, PULSES, pulseShare } from './preamble';

/** A fragment matches itself, inverted, 12 pulses away. */
const SIDE_PEAK = 12 * PULSE_SPACING;
const SMEAR = 8;
/** The standard's 240 samples, widened to take in the side peak. */
export const TRACKING_WINDOW = SIDE_PEAK + SMEAR;
/** A drifting clock moves the timing by no more than this between fragments. */
export const DRIFT = 1;

// A wide search has many more chances to be fooled than a check, so it asks more.
const CHECK = { share: 0.03, signs: 19 };
const SEARCH = { share: 0.12, signs: 23 };

export interface Timing {
  /** From where the fragment was expected. */
  offset: number;
  polarity: number;
}

/** Finds the sync fragment that should end at `expectedEnd`. */
export function trackFragment(history: History, expectedEnd: number, polarity: number): Timing | undefined {
  const height = (offset: number): number =>
    pulseAmplitude(history.band, expectedEnd + offset, PULSES - FRAGMENT_PULSES);
  const holds = (timing: Timing, { share, signs }: typeof CHECK): boolean =>
    pulseShare(history, expectedEnd + timing.offset, FRAGMENT_PULSES) > share &&
    agreeingPulses(history, expectedEnd + timing.offset, timing.polarity, FRAGMENT_PULSES) >= signs;

  const near = { offset: 0, polarity };
  // The present timing keeps an edge, so that a codec's jitter does not move it.
  let nearHeight = 1.15 * polarity * height(0);
  for (let offset = -DRIFT; offset <= DRIFT; offset++) {
    if (polarity * height(offset) <= nearHeight) continue;
    near.offset = offset;
    nearHeight = polarity * height(offset);
  }

  // Either polarity: a damaged preamble may have locked us on an inverted side peak.
  let farOffset = 0;
  let farHeight = 0;
  for (let offset = -TRACKING_WINDOW; offset <= TRACKING_WINDOW; offset++) {
    const candidate = height(offset);
    if (Math.abs(candidate) <= Math.abs(farHeight)) continue;
    farOffset = offset;
    farHeight = candidate;
  }
  const far = { offset: farOffset, polarity: Math.sign(farHeight) };
  const nearHolds = holds(near, CHECK);
  // Any other peak beside a timing that holds is the downlink's preamble, as an echo or in a mixed recording.
  const explainsNear = Math.abs(farOffset) <= SMEAR || Math.abs(Math.abs(farOffset) - SIDE_PEAK) <= SMEAR;
  if ((!nearHolds || explainsNear) && Math.abs(farHeight) > 1.35 * nearHeight && holds(far, SEARCH))
    return far;
  return nearHolds ? near : undefined;
}
