import type { Alphabet } from '../signal/modulation';
import { type History, WRAP } from './history';

/** Modulated data keeps more of a symbol's energy in one pulse than this; speech, tones and noise keep less. */
const DATA_LIKE = 0.4;

/** How many symbols from `start` are modulated data, before the signal stops or gives way to speech. */
export function symbolsPresent({ raw }: History, start: number, symbols: number, alphabet: Alphabet): number {
  const { length, waveforms } = alphabet;
  const pulseEnergy = waveforms[0].reduce((sum, value) => sum + value * value, 0);
  let present = 0;
  let evidence = 0;
  for (let s = 0, at = start; s < symbols; s++, at += length) {
    let energy = 1;
    for (let n = 0; n < length; n++) energy += raw[(at + n) & WRAP] ** 2;
    let best = 0;
    for (let shift = 0; shift < 4; shift++) {
      let sum = 0;
      for (let n = 0; n < length; n++) sum += waveforms[shift][n] * raw[(at + n) & WRAP];
      best = Math.max(best, sum * sum);
    }
    evidence += best / pulseEnergy / energy - DATA_LIKE;
    if (evidence > 0) [present, evidence] = [s + 1, 0];
  }
  return present;
}
