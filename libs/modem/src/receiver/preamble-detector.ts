// TS 26.267 5.2.1
import { FRAME_SAMPLES } from '../constants';
import { FRAGMENT_PULSES, PULSE_SIGNS, PULSE_SPACING } from '../signal/sync-frame';
import { BAND_LAG, type History, WRAP } from './history';
import { agreeingPulses, type Preamble, pulseAmplitude, pulseRms, PULSES, pulseShare } from './preamble';
import { toneShare } from './tone-detector';

const WORD_BITS = PULSES / 3;
const WORD_MASK = 2 ** WORD_BITS - 1;
const [OLDEST, MIDDLE, NEWEST] = [0, 1, 2].map((word) =>
  PULSE_SIGNS.subarray(word * WORD_BITS, (word + 1) * WORD_BITS).reduce(
    (bits, sign) => (bits << 1) | +(sign < 0),
    0,
  ),
);

/** Noise passes this at 3 % of samples. */
const MAX_WRONG_SIGNS = 25;
const GLANCE_SHARE = 0.025;
const POWER_FRAMES = 10;

/** What a preamble needs by itself. Without the balance of its two ends, a sync fragment would pass. */
const ALONE = { share: 0.04, signs: 50, correlation: 0.56, balance: 0.5 };
/** What it needs after a clear sync tone. An erased frame can spoil half of the pulses. */
const AFTER_TONE = { share: 0.05, tone: 0.6 };

/** A line smears each pulse over its neighbours; only the highest of them counts. */
const PEAK_WIDTH = 16;
const PULSE_REACH = 4;

function nibbleCounts(bits: number): number {
  const pairs = bits - ((bits >> 1) & 0x55555555);
  return (pairs & 0x33333333) + ((pairs >> 2) & 0x33333333);
}

function isPreamble(history: History, end: number, amplitude: number): boolean {
  const share = pulseShare(history, end);
  if (share < ALONE.share) return false;
  if (share > AFTER_TONE.share && toneShare(history, end) > AFTER_TONE.tone) return true;
  const withoutTail = pulseAmplitude(history.band, end, 0, PULSES - FRAGMENT_PULSES) / amplitude;
  const withoutHead = pulseAmplitude(history.band, end, FRAGMENT_PULSES) / amplitude;
  return (
    Math.min(withoutTail, withoutHead) > ALONE.balance &&
    Math.abs(amplitude) > ALONE.correlation * pulseRms(history, end) &&
    agreeingPulses(history, end, Math.sign(amplitude)) >= ALONE.signs
  );
}

/**
 * Finds sync preambles of either polarity. It compares signs alone at every sample, which is cheap and
 * blind to the level, and looks at amplitudes only where the signs fit.
 */
export class PreambleDetector {
  /** The last 69 signs at each of the 22 phases. */
  private readonly signs = new Int32Array(3 * PULSE_SPACING);
  /** Of each of the last frames, which about span a preamble, and then their mean. */
  private readonly power = new Float64Array(POWER_FRAMES + 1);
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
    this.updatePower(first);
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

  private examine(end: number): void {
    this.release(end);
    const { band } = this.history;
    const amplitude = pulseAmplitude(band, end);
    if (amplitude * amplitude < GLANCE_SHARE * PULSE_SPACING * this.power[POWER_FRAMES]) return;
    if (this.peak && Math.abs(amplitude) <= Math.abs(this.peak.amplitude)) return;
    // The signs also fit on a pulse's flanks and, inverted, in its undershoot.
    for (let other = end - PULSE_REACH; other <= end + PULSE_REACH; other++) {
      if (Math.abs(pulseAmplitude(band, other)) > Math.abs(amplitude)) return;
    }
    if (isPreamble(this.history, end, amplitude)) this.peak = { end, amplitude };
  }

  private updatePower(first: number): void {
    const { power } = this;
    power[(this.history.length / FRAME_SAMPLES) % POWER_FRAMES] = this.history.power(
      first,
      first + FRAME_SAMPLES,
    );
    power[POWER_FRAMES] = 0;
    for (let i = 0; i < POWER_FRAMES; i++) power[POWER_FRAMES] += power[i] / POWER_FRAMES;
  }

  private release(now: number): void {
    const { peak } = this;
    if (!peak || now - peak.end <= PEAK_WIDTH) return;
    this.peak = undefined;
    this.onPreamble(peak);
  }
}
