// TS 26.267 6.2.1
import { FRAGMENT_PULSES } from '../signal/sync-frame';
import type { History } from './history';
import { agreeingPulses, pulseAmplitude, PULSES, pulseShare } from './preamble';

export const TRACKING_WINDOW = 240;
/** A drifting clock moves the timing by no more than this between fragments. */
export const DRIFT = 1;

// A wide search has many more chances to be fooled than a check, so it asks more.
const CHECK = { share: 0.03, signs: 19 };
const SEARCH = { share: 0.12, signs: 23 };

/** How far a sync fragment lies from `expectedEnd`, or undefined if there is none within the window. */
export function trackFragment(history: History, expectedEnd: number, polarity: number): number | undefined {
  const height = (offset: number): number =>
    polarity * pulseAmplitude(history.band, expectedEnd + offset, PULSES - FRAGMENT_PULSES);
  const highestWithin = (window: number): number => {
    let best = 0;
    // The present timing keeps an edge, so that a codec's jitter does not move it.
    let highest = 1.15 * height(0);
    for (let offset = -window; offset <= window; offset++) {
      const candidate = height(offset);
      if (candidate > highest) [best, highest] = [offset, candidate];
    }
    return best;
  };
  const holds = (offset: number, { share, signs }: typeof CHECK): boolean =>
    pulseShare(history, expectedEnd + offset, FRAGMENT_PULSES) > share &&
    agreeingPulses(history, expectedEnd + offset, polarity, FRAGMENT_PULSES) >= signs;

  const near = highestWithin(DRIFT);
  const far = highestWithin(TRACKING_WINDOW);
  if (holds(far, SEARCH) && height(far) > 1.5 * height(near)) return far;
  return holds(near, CHECK) ? near : undefined;
}
