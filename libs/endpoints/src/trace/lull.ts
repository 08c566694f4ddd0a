import { FRAME_SAMPLES, type Pause, type Span } from '#modem';

// In frames.
/** The lull is over by then, or T5 has opened the audio anyway. */
const LONGEST = 500;
const SYNC_FRAME = 13;
/** Keeps clear of a codec's ringing after the signal, and of the sync frame's first samples. */
const MARGIN = 3;
const SLOT = 20;
/** A vowel lasts this long, and a click does not. */
const SUSTAINED = 4;

/** Measures the uplink between the initiation signal and the MSD, where an IVS that is muted sends nothing. */
export class Lull {
  private powers?: number[] = [];
  private lastPush?: Span;

  listen(frame: Int16Array): void {
    if (!this.powers || this.powers.length === LONGEST) return;
    let [sum, squares] = [0, 0];
    for (let i = 0; i < FRAME_SAMPLES; i++) {
      sum += frame[i];
      squares += frame[i] * frame[i];
    }
    this.powers.push((squares - (sum * sum) / FRAME_SAMPLES) / FRAME_SAMPLES);
  }

  push(message: Span): void {
    this.lastPush = message;
  }

  /** The MSD has begun. Returns the lull in slots, each at its loudest. */
  end(sync: Span): Pause[] {
    const { powers, lastPush } = this;
    if (!powers || !lastPush) return [];
    this.powers = undefined;
    const frameOf = (sample: number): number => Math.round(sample / FRAME_SAMPLES);
    const signal = powers.slice(frameOf(lastPush.start), frameOf(lastPush.start) + SYNC_FRAME);
    const reference = signal.reduce((sum, power) => sum + power, 1) / SYNC_FRAME;
    const last = Math.min(powers.length, frameOf(sync.start) - MARGIN) - SLOT;
    const slots: Pause[] = [];
    for (let from = frameOf(lastPush.end) + MARGIN; from <= last; from += SLOT) {
      let loudest = 1;
      for (let n = from; n + SUSTAINED <= from + SLOT; n++)
        loudest = Math.max(loudest, Math.min(...powers.slice(n, n + SUSTAINED)));
      const level = Math.round(10 * Math.log10(loudest / reference));
      slots.push({ start: from * FRAME_SAMPLES, end: (from + SLOT) * FRAME_SAMPLES, level });
    }
    return slots;
  }
}
