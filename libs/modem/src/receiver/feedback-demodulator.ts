// TS 26.267 5.2.4
import type { FeedbackMessage } from '../events';
import type { CodingProfile } from '../profile/profile';
import { CODE_WORDS, FIELD_SAMPLES, HLACK_FIELDS, LINK_FIELD, LINK_MESSAGES } from '../signal/feedback-frame';
import { DOWNLINK_ALPHABET } from '../signal/modulation';
import { BAND_LAG, type History, WRAP } from './history';
import { pulseAmplitude } from './preamble';

const REACH = 4;
/** How long after a preamble its data fields have arrived. */
export const FIELDS_ARRIVED = HLACK_FIELDS[1] + FIELD_SAMPLES + REACH + BAND_LAG;

// Normalised correlations. A perfect line gives 0.85, and an unrelated signal 0 with a deviation of 0.08.
const CERTAIN = 0.55;
const RELIABLE = 0.36;
const AUDIBLE = 0.2;

export interface Demodulated {
  message: FeedbackMessage;
  reliable: boolean;
  /** The data after an MSD's sync frame can read as a reliable message by chance, but not as a certain one. */
  certain: boolean;
}

/**
 * Correlates the data fields with the four code words, through the pulse response that the message's
 * own preamble shows. That cancels an inverting line, so an HL-ACK is told from a link-layer message
 * by the sign of its data against its sync frame, even when it is the first thing heard.
 */
export class FeedbackDemodulator {
  private readonly response = new Float64Array(2 * REACH + 1);
  private readonly slots = new Float64Array(FIELD_SAMPLES / 4);

  constructor(
    private readonly history: History,
    private readonly profile: CodingProfile,
  ) {}

  read(preambleEnd: number): Demodulated | undefined {
    for (let k = -REACH; k <= REACH; k++)
      this.response[k + REACH] = pulseAmplitude(this.history.band, preambleEnd + k);
    const link = this.field(preambleEnd + LINK_FIELD, 1);
    const first = this.field(preambleEnd + HLACK_FIELDS[0], -1);
    const second = this.field(preambleEnd + HLACK_FIELDS[1], -1);
    if (link.score >= (first.score + second.score) / 2) {
      if (link.score < AUDIBLE) return undefined;
      return {
        message: { type: LINK_MESSAGES[link.word] },
        reliable: link.score > RELIABLE,
        certain: link.score > CERTAIN,
      };
    }
    const score = Math.min(first.score, second.score);
    if (score < AUDIBLE) return undefined;
    const [high, low] = this.profile.hlAckFirstField === 'high' ? [first, second] : [second, first];
    return {
      message: { type: 'HLACK', value: 4 * high.word + low.word },
      reliable: score > RELIABLE,
      certain: score > RELIABLE,
    };
  }

  private field(start: number, polarity: number): { word: number; score: number } {
    const { slots, response } = this;
    const { band } = this.history;
    const { length, peaks } = DOWNLINK_ALPHABET;
    let energy = 0;
    for (let slot = 0; slot < slots.length; slot++) {
      const peak = start + (slot >> 3) * length + peaks[slot & 7];
      let sum = 0;
      for (let k = -REACH; k <= REACH; k++) sum += response[k + REACH] * band[(peak + k) & WRAP];
      slots[slot] = polarity * sum;
      energy += sum * sum;
    }
    const best = { word: 0, score: 0 };
    for (let word = 0; word < CODE_WORDS.length; word++) {
      const symbols = CODE_WORDS[word];
      let sum = 0;
      for (let i = 0; i < symbols.length; i++)
        sum += symbols[i] < 8 ? slots[8 * i + symbols[i]] : -slots[8 * i + 15 - symbols[i]];
      const score = sum / Math.sqrt(symbols.length * energy + 1);
      if (score <= best.score) continue;
      best.word = word;
      best.score = score;
    }
    return best;
  }
}
