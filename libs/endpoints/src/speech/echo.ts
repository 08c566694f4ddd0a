import type { Periodicity } from './periodicity';

/** 1.5 s: longer than any echo takes. */
const LONGEST_DELAY = 75;
/** A sound has our pitch if it repeats nearly as well at our period as at its own. */
const SAME_PITCH = 0.75;
/** An echo follows our pitch, at one delay, in at least this share of a vowel's last frames. */
const FOLLOWED = 0.5;
const FRAMES = { fewest: 5, most: 12 };

/** Tells a voice that speaks over ours from our echo, which repeats the rise and fall of our pitch. */
export class EchoTest {
  /** Our period in each of the last frames, or 0. */
  private readonly sent = new Float32Array(LONGEST_DELAY);
  /** By delay, a bit for each frame of the present vowel: it had the pitch that we sent that long before. */
  private readonly matches = new Uint16Array(LONGEST_DELAY);
  private frame = 0;
  private frames = 0;
  private lastSpoke = -Infinity;

  /** Takes a frame of each direction. Returns for how many frames the far one has not been our echo, or 0. */
  process(ownPeriod: number, far: Periodicity, farPeriod: number): number {
    const { sent, matches } = this;
    sent[++this.frame % LONGEST_DELAY] = ownPeriod;
    if (ownPeriod > 0) this.lastSpoke = this.frame;
    if (farPeriod === 0) return (this.frames = 0);
    this.frames = Math.min(FRAMES.most, this.frames + 1);
    const heard = this.frames >= FRAMES.fewest ? this.frames : 0;
    if (this.frame - this.lastSpoke > LONGEST_DELAY + FRAMES.most) return heard;
    const enough = SAME_PITCH * far.at(farPeriod);
    const kept = (1 << this.frames) - 1;
    let followed = 0;
    for (let delay = 0; delay < LONGEST_DELAY; delay++) {
      const period = sent[(this.frame + LONGEST_DELAY - delay) % LONGEST_DELAY];
      matches[delay] = ((matches[delay] << 1) | +(period > 0 && far.at(period) >= enough)) & kept;
      let count = 0;
      for (let bits = matches[delay]; bits; bits &= bits - 1) count++;
      followed = Math.max(followed, count);
    }
    return followed < FOLLOWED * this.frames ? heard : 0;
  }
}
