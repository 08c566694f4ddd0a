// TS 26.267 6.2.1
import { type ModulatorMode, SAMPLE_RATE } from '../constants';
import { SYNC_SAMPLES, TONE_HZ, TONE_SAMPLES } from '../signal/sync-frame';
import { type History, WRAP } from './history';

/** Whole periods of both tones, and short enough for a codec that does not keep the phase. */
const BLOCK = 80;
const CLEAR_RATIO = 3;
const MIN_SHARE = 0.1;

/** The share of the sync tone's power that lies at `hz`. */
function share({ raw }: History, start: number, hz: number): number {
  const coefficient = 2 * Math.cos((2 * Math.PI * hz) / SAMPLE_RATE);
  let tone = 0;
  let total = 1;
  for (let block = start + (TONE_SAMPLES % BLOCK); block < start + TONE_SAMPLES; block += BLOCK) {
    let last = 0;
    let earlier = 0;
    for (let n = block; n < block + BLOCK; n++) {
      const next = raw[n & WRAP] + coefficient * last - earlier;
      earlier = last;
      last = next;
      total += raw[n & WRAP] ** 2;
    }
    tone += last * last + earlier * earlier - coefficient * last * earlier;
  }
  return (2 * tone) / BLOCK / total;
}

/** How much of the signal before a preamble is either sync tone. */
export function toneShare(history: History, preambleEnd: number): number {
  const start = preambleEnd - SYNC_SAMPLES;
  return Math.max(share(history, start, TONE_HZ.fast), share(history, start, TONE_HZ.robust));
}

/** The modulator mode that the tone before a preamble announces, if it is clear. */
export function announcedMode(history: History, preambleEnd: number): ModulatorMode | undefined {
  const fast = share(history, preambleEnd - SYNC_SAMPLES, TONE_HZ.fast);
  const robust = share(history, preambleEnd - SYNC_SAMPLES, TONE_HZ.robust);
  if (Math.max(fast, robust) < MIN_SHARE) return undefined;
  if (fast > CLEAR_RATIO * robust) return 'fast';
  return robust > CLEAR_RATIO * fast ? 'robust' : undefined;
}
