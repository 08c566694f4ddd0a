import { FRAME_SAMPLES, isSilent } from '#modem';

// Works at 4 kHz, where a frame is 80 samples and periods of 10 to 56 are pitches of 400 down to 71 Hz.
const FRAME = FRAME_SAMPLES / 2;
export const SHORTEST_PERIOD = 10;
export const LONGEST_PERIOD = 56;
const QUIETEST_RMS = 25;
/** Six are worked out at a time, and a peak needs a neighbour on each side. */
const [FIRST_LAG, LAST_LAG] = [SHORTEST_PERIOD - 1, 62];

/** How well a frame repeats what came before it, at each period that a voice can have. */
export class Periodicity {
  /** By period, from -1 to 1. All 0 in a frame that is too quiet to tell. */
  readonly likeness = new Float64Array(LAST_LAG + 1);
  private isLoud = false;
  private readonly history = new Float64Array(LAST_LAG + FRAME);
  private readonly filters = new Float64Array(3);

  process(frame: Int16Array): void {
    if (this.filters[1] === 0 && !this.isLoud && isSilent(frame)) return;
    const energy = this.take(frame);
    this.isLoud = energy > FRAME * QUIETEST_RMS ** 2;
    if (this.isLoud) this.correlate(energy);
    else this.likeness.fill(0);
  }

  /** The highest peak of `likeness` between two periods, or 0. */
  peak(shortest = SHORTEST_PERIOD, longest = LONGEST_PERIOD): number {
    const { likeness } = this;
    if (!this.isLoud) return 0;
    let best = 0;
    const last = Math.min(LONGEST_PERIOD, Math.ceil(longest));
    for (let lag = Math.max(SHORTEST_PERIOD, Math.floor(shortest)); lag <= last; lag++) {
      const value = likeness[lag];
      if (value > likeness[best] && value >= likeness[lag - 1] && value >= likeness[lag + 1]) best = lag;
    }
    return best;
  }

  /** The likeness at a period between the samples, on the parabola through its neighbours. */
  at(period: number): number {
    const { likeness } = this;
    const lag = Math.max(SHORTEST_PERIOD, Math.round(period));
    const [before, here, after, offset] = [likeness[lag - 1], likeness[lag], likeness[lag + 1], period - lag];
    return here + (offset * (after - before + offset * (after + before - 2 * here))) / 2;
  }

  /** Where between the samples a peak lies. */
  exactly(peak: number): number {
    const { likeness } = this;
    const curve = 2 * likeness[peak] - likeness[peak - 1] - likeness[peak + 1];
    return curve > 0 ? peak + (likeness[peak + 1] - likeness[peak - 1]) / (2 * curve) : peak;
  }

  /** Keeps about 100 to 800 Hz, where a voice is strongest and the modem's pulses are not. */
  private take(frame: Int16Array): number {
    const { history, filters } = this;
    history.copyWithin(0, FRAME);
    let lastInput = filters[0];
    let highPassed = filters[1];
    let lowPassed = filters[2];
    let energy = 0;
    for (let i = 0; i < FRAME; i++) {
      const input = (frame[2 * i] + frame[2 * i + 1]) / 2;
      highPassed = 0.85 * (highPassed + input - lastInput);
      lastInput = input;
      lowPassed += 0.6 * (highPassed - lowPassed);
      history[LAST_LAG + i] = lowPassed;
      energy += lowPassed * lowPassed;
    }
    filters[0] = lastInput;
    // Left to decay in silence, the filters would reach subnormal numbers, which are slow.
    filters[1] = energy < 1e-6 ? 0 : highPassed;
    filters[2] = energy < 1e-6 ? 0 : lowPassed;
    return energy;
  }

  /** Six lags at a time, which share their loads. */
  private correlate(energy: number): void {
    const { history, likeness } = this;
    for (let lag = FIRST_LAG + 5; lag <= LAST_LAG; lag += 6) {
      const from = LAST_LAG - lag;
      let a = history[from];
      let b = history[from + 1];
      let c = history[from + 2];
      let d = history[from + 3];
      let e = history[from + 4];
      let sumA = 0;
      let sumB = 0;
      let sumC = 0;
      let sumD = 0;
      let sumE = 0;
      let sumF = 0;
      for (let i = 0; i < FRAME; i++) {
        const sample = history[LAST_LAG + i];
        const f = history[from + 5 + i];
        sumA += sample * a;
        sumB += sample * b;
        sumC += sample * c;
        sumD += sample * d;
        sumE += sample * e;
        sumF += sample * f;
        a = b;
        b = c;
        c = d;
        d = e;
        e = f;
      }
      likeness[lag] = sumA;
      likeness[lag - 1] = sumB;
      likeness[lag - 2] = sumC;
      likeness[lag - 3] = sumD;
      likeness[lag - 4] = sumE;
      likeness[lag - 5] = sumF;
    }
    let earlier = energy;
    for (let lag = 1; lag <= LAST_LAG; lag++) {
      const from = LAST_LAG - lag;
      earlier += history[from] * history[from] - history[from + FRAME] * history[from + FRAME];
      if (lag >= FIRST_LAG) likeness[lag] /= Math.sqrt(energy * Math.max(earlier, 1));
    }
  }
}
