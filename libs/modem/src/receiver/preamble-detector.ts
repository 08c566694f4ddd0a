// TS 26.267 5.2.1
import { FRAME_SAMPLES } from '../constants';
import { FRAGMENT_PULSES, PULSE_SIGNS, PULSE_SPACING } from '../signal/sync-frame';
import { BAND_LAG, type History, WRAP } from './history';
import { agreeingPulses, type Preamble, pulseAmplitude, pulseRms, PULSES, pulseShare } from './preamble';
import { toneShare } from './tone-detector';

// Wrong signs are counted for 14 pulses at a time. The last 14 signs at a phase are compared with all five parts of
// the preamble at once, each count in six bits of one word. The counts move up a place every 14 pulses, where the
// next part's is added, so the top place holds the count for the whole preamble.
const PART = 14;
const PARTS = 5;
const PLACE_BITS = 6;
const TOP_PLACE = PLACE_BITS * (PARTS - 1);
const LOWER_PLACES = 2 ** TOP_PLACE - 1;
const HALF = PART / 2;
const HALF_MASK = 2 ** HALF - 1;
const SIGNS_MASK = 2 ** PART - 1;

/** The counts for each pattern of the seven signs that are `age` pulses old or more. A set bit is a negative sample. */
function countsFor(age: number): Int32Array {
  return Int32Array.from({ length: 2 ** HALF }, (_, signs) => {
    let counts = 0;
    for (let place = 0; place < PARTS; place++) {
      for (let bit = 0; bit < HALF; bit++) {
        const pulse = PULSES - 1 - (PARTS - 1 - place) * PART - age - bit;
        if (pulse >= 0 && ((signs >> bit) & 1) !== +(PULSE_SIGNS[pulse] < 0))
          counts += 1 << (PLACE_BITS * place);
      }
    }
    return counts;
  });
}
const [NEWER, OLDER] = [countsFor(0), countsFor(HALF)];
const moveUp = (counts: number): number => (counts & LOWER_PLACES) << PLACE_BITS;
/** What silence leaves, as it counts as positive samples. */
const IN_SILENCE = Array.from({ length: PARTS }).reduce<number>(
  (counts) => moveUp(counts) + NEWER[0] + OLDER[0],
  0,
);

/** Noise passes this at 3 % of samples. */
const MAX_WRONG_SIGNS = 25;
const FEWEST_IF_INVERTED = PULSES - MAX_WRONG_SIGNS;
const GLANCE_SHARE = 0.025;
const POWER_FRAMES = 10;

/** What a preamble needs by itself. Without the balance of its two ends, a sync fragment would pass. */
const ALONE = { share: 0.04, signs: 50, correlation: 0.56, balance: 0.5 };
/** What it needs after a clear sync tone. An erased frame can spoil half of the pulses. */
const AFTER_TONE = { share: 0.05, tone: 0.6 };

/** A line smears each pulse over its neighbours; only the highest of them counts. */
const PEAK_WIDTH = 16;
const PULSE_REACH = 4;

/** Used only within one scan, so all detectors share it. */
const FITTING = new Uint8Array(FRAME_SAMPLES);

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
  /** The last 14 signs at each of the 22 phases. */
  private readonly signs = new Int32Array(PULSE_SPACING);
  private readonly counts = new Int32Array(PART * PULSE_SPACING).fill(IN_SILENCE);
  /** Of each of the last frames, which about span a preamble, and then their mean. */
  private readonly power = new Float64Array(POWER_FRAMES + 1);
  /** The next sample's place in `counts`. */
  private slot = 0;
  private peak: Preamble | undefined;

  constructor(
    private readonly history: History,
    private readonly onPreamble: (preamble: Preamble) => void,
  ) {}

  /** Scans the frame last added to the history. */
  scan(): void {
    const first = this.history.length - BAND_LAG - PULSE_REACH - FRAME_SAMPLES;
    const found = this.compareSigns(first & WRAP);
    for (let i = 0; i < found; i++) this.examine(first + FITTING[i] + 1);
    this.release(first + FRAME_SAMPLES);
  }

  /** Puts the samples at which the signs fit into `FITTING`, and returns how many. It takes the frame's power on the way. */
  private compareSigns(first: number): number {
    const { signs, counts, power } = this;
    const { band, length } = this.history;
    const wrap = WRAP;
    let { slot } = this;
    let phase = slot % signs.length;
    let found = 0;
    let energy = 0;
    for (let i = 0; i < FITTING.length; i++) {
      const sample = band[(first + i) & wrap];
      energy += sample * sample;
      const last = ((signs[phase] << 1) | ((sample | 0) >>> 31)) & SIGNS_MASK;
      const sum = (moveUp(counts[slot]) + NEWER[last & HALF_MASK] + OLDER[last >> HALF]) | 0;
      signs[phase] = last;
      counts[slot] = sum;
      if (++phase === signs.length) phase = 0;
      if (++slot === counts.length) slot = 0;
      const wrong = sum >> TOP_PLACE;
      if (wrong <= MAX_WRONG_SIGNS || wrong >= FEWEST_IF_INVERTED) FITTING[found++] = i;
    }
    this.slot = slot;
    power[(length / FRAME_SAMPLES) % POWER_FRAMES] = energy / FRAME_SAMPLES;
    power[POWER_FRAMES] = 0;
    for (let i = 0; i < POWER_FRAMES; i++) power[POWER_FRAMES] += power[i] / POWER_FRAMES;
    return found;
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

  private release(now: number): void {
    const { peak } = this;
    if (!peak || now - peak.end <= PEAK_WIDTH) return;
    this.peak = undefined;
    this.onPreamble(peak);
  }
}
