import { FRAME_SAMPLES, SAMPLE_RATE } from '#modem';
import { LONGEST_PERIOD, Periodicity, SHORTEST_PERIOD } from './periodicity';

const PERIODIC = 0.6;
/** From one frame to the next, a vowel's period changes by no more, and stays nearly the best. */
const FOLLOWS = { step: 0.1, rival: 0.8 };
/** Longer than any periodic part of a modem signal: a sync tone lasts 64 ms, a feedback field 60 ms. */
const VOWEL = { frames: 5, likeness: 0.75 };
/**
 * A pitch that moves one way by `total` within `frames`. A step counts for no more than `step`, as a codec
 * jolts a tone where it begins or ends.
 */
const GLIDE = { total: 0.04, frames: 8, step: 0.012, back: 0.003, likeness: 0.7 };
/** A pitch that has filled most of the last half second of sound is a machine's. */
const STEADY = { rate: 0.04, share: 0.65 };
/** So is one that has filled much of the last few seconds. */
const BACKGROUND = { rate: 0.01, share: 0.3 };
/** Level vowels count as speech this many frames before and after one that glides. */
const NEAR_GLIDE = { before: 30, after: 30 };

/**
 * Finds voiced speech, anyone's, by a pitch that glides. Modem pulses and noise have no pitch, and that of hum,
 * buzz and tones stands still.
 */
export class SpeechDetector {
  /** Of the sound in the last frame, in samples at 4 kHz; 0 if it had none. */
  period = 0;
  /** The present vowel has glided. */
  glided = false;
  private sound?: Periodicity;
  private readonly usual = new Float32Array(LONGEST_PERIOD + 1);
  private readonly background = new Float32Array(LONGEST_PERIOD + 1);
  private readonly steps = new Float32Array(GLIDE.frames);
  private frame = 0;
  private run = 0;
  private runLikeness = 0;
  private lastLikeness = 0;
  private glidedAt = -Infinity;
  /** Where the vowels begin that no glide has vouched for yet. */
  private waitingFrom = -Infinity;

  /** Returns for how many seconds speech has been going on at the end of this frame, or 0. */
  process(frame: Int16Array): number {
    (this.sound ??= new Periodicity()).process(frame);
    return this.follow(this.sound);
  }

  /** As `process`, for a frame that is analysed already. */
  follow(sound: Periodicity): number {
    const now = ++this.frame;
    const peak = this.track(sound);
    if (this.run < VOWEL.frames || this.usual[peak] > STEADY.share * this.lastLikeness) return 0;
    if (this.glides(1) || this.glides(-1)) {
      this.glided = true;
      this.glidedAt = now;
    }
    // A voice nearby does not make speech of the hum that it has drowned for a moment.
    if (!this.glided && this.background[peak] > BACKGROUND.share * this.lastLikeness) return 0;
    if (this.runLikeness < VOWEL.likeness * this.run) return 0;
    if (now - this.waitingFrom > NEAR_GLIDE.before)
      this.waitingFrom = now - Math.min(this.run, NEAR_GLIDE.before);
    if (now - this.glidedAt > NEAR_GLIDE.after) return 0;
    const frames = now - this.waitingFrom;
    this.waitingFrom = -Infinity;
    return (frames * FRAME_SAMPLES) / SAMPLE_RATE;
  }

  /** Follows the pitch into this frame, and returns its period in whole samples. */
  private track(sound: Periodicity): number {
    const { likeness } = sound;
    const { usual, background, steps } = this;
    const best = sound.peak();
    if (likeness[best] < PERIODIC) return (this.period = this.run = 0);
    for (let lag = SHORTEST_PERIOD; lag <= LONGEST_PERIOD; lag++) {
      usual[lag] += STEADY.rate * (likeness[lag] - usual[lag]);
      background[lag] += BACKGROUND.rate * (likeness[lag] - background[lag]);
    }

    const near = sound.peak(this.period * (1 - FOLLOWS.step), this.period * (1 + FOLLOWS.step));
    const follows = likeness[near] >= Math.max(PERIODIC, FOLLOWS.rival * likeness[best]);
    const peak = follows ? near : best;
    const period = sound.exactly(peak);
    if (!follows) {
      this.run = this.runLikeness = 0;
      this.glided = false;
      steps.fill(0);
    }
    const clear = follows && Math.min(this.lastLikeness, likeness[peak]) >= GLIDE.likeness;
    steps[this.run++ % GLIDE.frames] = clear ? period / this.period - 1 : 0;
    this.runLikeness += this.lastLikeness = likeness[peak];
    this.period = period;
    return peak;
  }

  private glides(direction: 1 | -1): boolean {
    let total = 0;
    for (let i = this.run - 1; i >= Math.max(0, this.run - GLIDE.frames); i--) {
      const step = direction * this.steps[i % GLIDE.frames];
      if (step < -GLIDE.back) break;
      total += Math.min(step, GLIDE.step);
    }
    return total >= GLIDE.total;
  }
}
