import { AMR_FRAME_BYTES, AmrDecoder } from '#channel';
import { FRAME_SAMPLES } from '#modem';
import { FRAME_BYTES, frameType, isUndamaged, NO_DATA } from './amr-payload';

/** A slot spans 128 samples, so no two frames of a stream begin in the same one. */
const SLOT_BITS = 7;
/** After a second without any frame, silence takes the place of concealment or comfort noise. */
const LONGEST_GUESS = 50;

/** The frames of one packet, as an `AmrReader` leaves them. */
export interface AmrAudio {
  /** In samples. */
  length: number;
  frames: Uint8Array;
}

/**
 * Holds AMR frames by their position in the jitter buffer, and decodes each only when it is due: a decoder needs them
 * in order, and must be told of every one that is missing.
 */
export class AmrPlayout {
  private readonly decoder = new AmrDecoder();
  private readonly frames: Uint8Array;
  /** Where the frame in each slot begins, or NaN. */
  private readonly positions: Float64Array;
  /** Where the next frame is expected to begin. */
  private next?: number;
  private guessesLeft = 0;
  private isCurrent = true;

  /** @param ring The jitter buffer's samples. Its length is a power of two. */
  constructor(private readonly ring: Int16Array) {
    this.positions = new Float64Array(ring.length >> SLOT_BITS).fill(NaN);
    this.frames = new Uint8Array(this.positions.length * AMR_FRAME_BYTES);
  }

  /** Keeps the frames that begin from `from` samples into the packet and end by `to`. */
  put(at: number, { frames }: AmrAudio, from: number, to: number): void {
    this.isCurrent = true;
    for (let n = Math.ceil(from / FRAME_SAMPLES); (n + 1) * FRAME_SAMPLES <= to; n++) {
      const start = n * FRAME_BYTES;
      if (frameType(frames[start]) === NO_DATA || !isUndamaged(frames[start])) continue;
      const position = (at + n * FRAME_SAMPLES) | 0;
      const slot = this.slotOf(position);
      this.positions[slot] = position;
      for (let i = 0; i < AMR_FRAME_BYTES; i++) this.frames[slot * AMR_FRAME_BYTES + i] = frames[start + i];
    }
  }

  /** The stream has gone on in another codec, whose audio must not be taken for a gap. */
  standBack(): void {
    this.isCurrent = false;
  }

  /** Decodes into the ring whatever is played from `cursor` up to `end`. */
  fill(cursor: number, end: number): void {
    let next = this.next ?? cursor;
    while (((next - end) | 0) < 0) {
      const slot = this.slotFrom(next);
      if (slot >= 0) {
        next = this.positions[slot];
        this.positions[slot] = NaN;
        this.guessesLeft = LONGEST_GUESS;
        this.play(next, this.decoder.decode(this.frames, slot * AMR_FRAME_BYTES));
      } else if (this.isCurrent && this.guessesLeft > 0) {
        this.guessesLeft--;
        this.play(next, this.decoder.conceal());
      }
      next = (next + FRAME_SAMPLES) | 0;
    }
    this.next = next;
  }

  /** The jitter buffer starts afresh, with other positions. */
  clear(): void {
    this.positions.fill(NaN);
    this.next = undefined;
    this.guessesLeft = 0;
  }

  close(): void {
    this.decoder.close();
  }

  private slotOf(position: number): number {
    return (position >> SLOT_BITS) & (this.positions.length - 1);
  }

  /** Of the frame that begins within a frame's time from `position`, or -1. Only a slip moves it off `position`. */
  private slotFrom(position: number): number {
    for (let n = 0; n < 3; n++) {
      const slot = this.slotOf(position + (n << SLOT_BITS));
      const ahead = (this.positions[slot] - position) | 0;
      if (!Number.isNaN(this.positions[slot]) && ahead >= 0 && ahead < FRAME_SAMPLES) return slot;
    }
    return -1;
  }

  private play(at: number, pcm: Int16Array): void {
    const { ring } = this;
    const start = at & (ring.length - 1);
    if (start + FRAME_SAMPLES <= ring.length) ring.set(pcm, start);
    else for (let n = 0; n < FRAME_SAMPLES; n++) ring[(start + n) & (ring.length - 1)] = pcm[n];
  }
}
