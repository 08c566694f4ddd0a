import { FRAME_SAMPLES, SAMPLE_RATE } from '#modem';

// Works at 4 kHz, where a frame is 80 samples and lags of 11 to 56 are pitches of 364 down to 71 Hz.
const FRAME = FRAME_SAMPLES / 2;
const SHORTEST_PITCH = 11;
const LONGEST_PITCH = 56;
const QUIETEST_RMS = 60;
const PERIODIC = 0.55;
const PITCH_DRIFT = 0.15;
/** Longer than any periodic part of a modem signal: a sync tone lasts 64 ms, a feedback field 60 ms. */
const FRAMES_NEEDED = 6;
/** AMR's lowest rates can give modem pulses a faint pitch for 7 frames, so a faint one has to last longer. */
const FAINT = { likeness: 0.78, frames: 10 };

/**
 * Finds voiced speech, anyone's, by a steady pitch. Modem pulses have none, and a tone
 * (sync, ring-back, the disabling tone) repeats faster than a voice can.
 */
export class SpeechDetector {
  private readonly history = new Float32Array(LONGEST_PITCH + FRAME);
  private readonly likeness = new Float32Array(LONGEST_PITCH + 1);
  private readonly products = new Float64Array(LONGEST_PITCH + 1);
  private lastInput = 0;
  private highPassed = 0;
  private lowPassed = 0;
  private pitch = 0;
  private run = 0;
  private runLikeness = 0;

  /** Returns for how many seconds speech has been going on at the end of this frame, or 0. */
  process(frame: Int16Array): number {
    const energy = this.take(frame);
    const pitch = energy > FRAME * QUIETEST_RMS ** 2 ? this.findPitch(energy) : 0;
    this.run = pitch === 0 ? 0 : this.follows(pitch) ? this.run + 1 : 1;
    this.pitch = pitch;
    this.runLikeness = (this.run > 1 ? this.runLikeness : 0) + this.likeness[pitch];
    const needed = this.runLikeness < FAINT.likeness * this.run ? FAINT.frames : FRAMES_NEEDED;
    return this.run >= needed ? (this.run * FRAME_SAMPLES) / SAMPLE_RATE : 0;
  }

  /** Keeps about 100 to 800 Hz, where a voice is strongest and the modem's pulses are not. */
  private take(frame: Int16Array): number {
    const { history } = this;
    history.copyWithin(0, FRAME);
    let energy = 0;
    for (let i = 0; i < FRAME; i++) {
      const input = (frame[2 * i] + frame[2 * i + 1]) / 2;
      this.highPassed = 0.85 * (this.highPassed + input - this.lastInput);
      this.lastInput = input;
      this.lowPassed += 0.6 * (this.highPassed - this.lowPassed);
      history[LONGEST_PITCH + i] = this.lowPassed;
      energy += this.lowPassed * this.lowPassed;
    }
    // Left to decay in silence, the filters would reach subnormal numbers, which are slow.
    if (energy < 1e-6) this.highPassed = this.lowPassed = 0;
    return energy;
  }

  private findPitch(energy: number): number {
    const { history, likeness, products } = this;
    this.correlate();
    let earlier = energy;
    let best = SHORTEST_PITCH;
    for (let lag = 1; lag <= LONGEST_PITCH; lag++) {
      const from = LONGEST_PITCH - lag;
      earlier += history[from] ** 2 - history[from + FRAME] ** 2;
      likeness[lag] = products[lag] / Math.sqrt(energy * Math.max(earlier, 1));
      if (lag > SHORTEST_PITCH && likeness[lag] > likeness[best]) best = lag;
    }
    if (likeness[best] < PERIODIC) return 0;
    for (let lag = 2; lag < SHORTEST_PITCH; lag++) {
      if (likeness[lag] > 0.9 * likeness[best]) return 0;
    }
    return best;
  }

  /** Four lags at a time, which share their loads. */
  private correlate(): void {
    const { history, products } = this;
    for (let lag = 4; lag <= LONGEST_PITCH; lag += 4) {
      const from = LONGEST_PITCH - lag;
      let a = history[from];
      let b = history[from + 1];
      let c = history[from + 2];
      let sumA = 0;
      let sumB = 0;
      let sumC = 0;
      let sumD = 0;
      for (let i = 0; i < FRAME; i++) {
        const sample = history[LONGEST_PITCH + i];
        const d = history[from + 3 + i];
        sumA += sample * a;
        sumB += sample * b;
        sumC += sample * c;
        sumD += sample * d;
        a = b;
        b = c;
        c = d;
      }
      products[lag] = sumA;
      products[lag - 1] = sumB;
      products[lag - 2] = sumC;
      products[lag - 3] = sumD;
    }
  }

  /** The best lag may be any multiple of the true period. */
  private follows(pitch: number): boolean {
    const ratio = Math.max(pitch, this.pitch) / Math.min(pitch, this.pitch);
    return [1, 1.5, 2, 3].some((multiple) => Math.abs(ratio / multiple - 1) < PITCH_DRIFT);
  }
}
