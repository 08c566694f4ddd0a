// TS 26.267 5.2.1
import { FRAME_SAMPLES } from '../constants';
import { FRAGMENT_PULSES, PULSE_SIGNS, PULSE_SPACING } from '../signal/sync-frame';
import { BAND_LAG, type History, WRAP } from './history';
import { type Preamble, pulseAmplitude, pulseRms, PULSES, pulseShare } from './preamble';

const WORD_BITS = PULSES / 3;
const WORD_MASK = 2 ** WORD_BITS - 1;
const [OLDEST, MIDDLE, NEWEST] = [0, 1, 2].map((word) =>
  PULSE_SIGNS.subarray(word * WORD_BITS, (word + 1) * WORD_BITS).reduce(
    (bits, sign) => (bits << 1) | +(sign < 0),
    0,
  ),
);

/** Noise passes this about three times a second. */
const MAX_WRONG_SIGNS = 19;
const MIN_SHARE = 0.04;
const MIN_CORRELATION = 0.56;
/** Of the mean pulse height, with either end left out. Otherwise a sync fragment would pass for a preamble. */
const MIN_BALANCE = 0.5;
/** A line smears each pulse over its neighbours; only the highest of them counts. */
const PEAK_WIDTH = 16;
const PULSE_REACH = 3;

function nibbleCounts(bits: number): number {
  const pairs = bits - ((bits >> 1) & 0x55555555);
  return (pairs & 0x33333333) + ((pairs >> 2) & 0x33333333);
}

/** The signs also fit on a pulse's flanks and, inverted, in its undershoot. */
function highestNear(band: Float32Array, around: number): Preamble {
  let best = { end: around, amplitude: 0 };
  for (let end = around - PULSE_REACH; end <= around + PULSE_REACH; end++) {
    const amplitude = pulseAmplitude(band, end);
    if (Math.abs(amplitude) > Math.abs(best.amplitude)) best = { end, amplitude };
  }
  return best;
}

/**
 * Finds sync preambles of either polarity. It compares signs alone at every sample, which is cheap and
 * blind to the level, and looks at amplitudes only where the signs fit.
 */
export class PreambleDetector {
  /** The last 69 signs at each of the 22 phases. */
  private readonly signs = new Int32Array(3 * PULSE_SPACING);
  private phase = 0;
  private peak: Preamble | undefined;

  constructor(
    private readonly history: History,
    private readonly onPreamble: (preamble: Preamble) => void,
  ) {}

  /** Scans the frame last added to the history. */
  scan(): void {
    const { signs } = this;
    const { band, length } = this.history;
    const first = length - BAND_LAG - PULSE_REACH - FRAME_SAMPLES;
    let phase = this.phase;
    for (let i = 0, n = first & WRAP; i < FRAME_SAMPLES; i++, n++) {
      const oldest = ((signs[phase] << 1) | (signs[phase + 1] >> (WORD_BITS - 1))) & WORD_MASK;
      const middle = ((signs[phase + 1] << 1) | (signs[phase + 2] >> (WORD_BITS - 1))) & WORD_MASK;
      const newest = ((signs[phase + 2] << 1) | ((band[n & WRAP] | 0) >>> 31)) & WORD_MASK;
      signs[phase] = oldest;
      signs[phase + 1] = middle;
      signs[phase + 2] = newest;
      phase = phase + 3 === signs.length ? 0 : phase + 3;
      const nibbles =
        nibbleCounts(oldest ^ OLDEST) + nibbleCounts(middle ^ MIDDLE) + nibbleCounts(newest ^ NEWEST);
      const wrong = Math.imul((nibbles & 0x0f0f0f0f) + ((nibbles >> 4) & 0x0f0f0f0f), 0x01010101) >>> 24;
      if (wrong <= MAX_WRONG_SIGNS || wrong >= PULSES - MAX_WRONG_SIGNS) this.examine(first + i + 1);
    }
    this.phase = phase;
    this.release(first + FRAME_SAMPLES);
  }

  private examine(around: number): void {
    this.release(around);
    const { band } = this.history;
    const { end, amplitude } = highestNear(band, around);
    if (this.peak && Math.abs(amplitude) <= Math.abs(this.peak.amplitude)) return;
    const withoutTail = pulseAmplitude(band, end, 0, PULSES - FRAGMENT_PULSES) / amplitude;
    const withoutHead = pulseAmplitude(band, end, FRAGMENT_PULSES) / amplitude;
    if (Math.min(withoutTail, withoutHead) < MIN_BALANCE) return;
    if (Math.abs(amplitude) < MIN_CORRELATION * pulseRms(this.history, end)) return;
    if (pulseShare(this.history, end) > MIN_SHARE) this.peak = { end, amplitude };
  }

  private release(now: number): void {
    const { peak } = this;
    if (!peak || now - peak.end <= PEAK_WIDTH) return;
    this.peak = undefined;
    this.onPreamble(peak);
  }
}
