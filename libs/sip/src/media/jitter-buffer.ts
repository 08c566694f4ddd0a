import { FRAME_SAMPLES, SAMPLE_RATE } from '#modem';
import { FRAME_BYTES } from './amr-payload';
import { type AmrAudio, AmrPlayout } from './amr-playout';
import { type RtpHeader, sequenceStep } from './rtp';

const SAMPLES_A_MS = SAMPLE_RATE / 1000;
/** Four seconds: what piles up while this process is held up. */
const CAPACITY = 2 ** 15;
/** Timing is judged over this many frames. Lateness lasts if it shows in a third of them. */
const WINDOW_FRAMES = 50;
/** After a pause, a packet that is this much earlier than any before it has the wrong timestamp. */
const EARLY = 40 * SAMPLES_A_MS;
/** Audio that keeps waiting this much longer than the delay would add to every time that we measure. */
const LONGEST_EXCESS = 250 * SAMPLES_A_MS;
/** RFC 3550, A.1: how far a sequence number may run ahead, and fall behind, within one numbering. */
const MAX_DROPOUT = 3000;
const MAX_MISORDER = 100;
/** So many lost packets may have been key presses or comfort noise, which leave no hole in the audio. */
const UNSEEN_LOSSES = 3;

/** What one packet holds. AMR stays coded until it is due. */
export type Audio = Int16Array | AmrAudio;

const copyOf = (audio: Audio): Audio =>
  'frames' in audio ? { length: audio.length, frames: audio.frames.slice() } : audio.slice();

export interface Reception {
  packets: number;
  /** Never arrived, going by sequence numbers. */
  lost: number;
  /** Arrived after their time to be played. */
  late: number;
  /** How often the timing had to be taken up afresh. */
  slips: number;
}

/** One source's numbering. Positions are on our own time line, which runs on when its timestamps jump. */
interface Source {
  ssrc: number;
  /** Added to a timestamp, gives a position. */
  offset: number;
  /** Of the newest packet. */
  sequence: number;
  /** Where the newest audio ends, and how long its packet was. */
  end: number;
  length: number;
}

/**
 * Plays each sample a fixed time after its RTP timestamp, and silence or AMR's concealment where there is none.
 * Unlike an adaptive buffer it does not stretch or drop audio, so the modem keeps its symbol timing through loss,
 * reordering and pauses.
 */
export class JitterBuffer {
  readonly reception: Reception = { packets: 0, lost: 0, late: 0, slips: 0 };
  /** The slips at which audio may have been lost or moved. At the others, only the timestamps jumped. */
  breaks = 0;
  private readonly ring = new Int16Array(CAPACITY);
  private readonly delay: number;
  private source?: Source;
  private amr?: AmrPlayout;
  /** The position of the next sample to play. */
  private cursor?: number;
  /** The longest that a packet has had to wait. A delay anywhere only shortens the wait. */
  private longestLead = 0;
  /** A packet from another stream. It takes two in a row to change over. */
  private stranger?: { packet: RtpHeader; samples: Audio };
  private readonly window = { frames: 0, framesWithLate: 0, balance: 0, sawLate: false, early: 0, timely: 0 };

  constructor(delayMs: number) {
    this.delay = delayMs * SAMPLES_A_MS;
  }

  /**
   * @param samples Empty for a packet that is not audio: it only takes up a sequence number.
   * @param behindMs How long ago the next frame was due; negative if it is still to come.
   */
  push(packet: RtpHeader, samples: Audio, behindMs = 0): void {
    const { source } = this;
    const step = source?.ssrc === packet.ssrc ? sequenceStep(source.sequence, packet.sequence) : NaN;
    const isNext = step > 0 && step < MAX_DROPOUT;
    const isOvertaken = step <= 0 && step > -MAX_MISORDER;
    if (samples.length === 0) {
      if (source && (isNext || isOvertaken)) this.count(source, packet, step, step - 1);
      return;
    }
    const behind = Math.round(behindMs * SAMPLES_A_MS);
    if (!source || Number.isNaN(step)) return this.meet(packet, samples, behind);

    const at = (packet.timestamp + source.offset) | 0;
    const hole = (at - source.end) | 0;
    if (hole < 0 && isOvertaken) {
      this.count(source, packet, step, 0);
      return this.store(at, samples, behind);
    }
    const isAmr = 'frames' in samples;
    if (isAmr && isNext && hole < 0 && hole >= -samples.length && hole % FRAME_SAMPLES === 0)
      return this.pushRedundant(packet, samples, at, -hole, behindMs);
    // AMR pauses all the time, so the packets before a pause may be too few to show how early one can be.
    if (hole === 0 || (hole > 0 && this.isTimely(at, behind, isAmr ? LONGEST_EXCESS : EARLY)))
      return this.append(source, packet, samples, behind);
    if (!isNext) return this.meet(packet, samples, behind);
    if (!this.splice(source, packet, step - 1, behind)) this.breaks++;
    this.append(source, packet, samples, behind);
  }

  /** @param behindMs How long ago this frame was due. Packets have gone on arriving since. */
  read(frame: Int16Array, behindMs = 0): void {
    const { source, ring } = this;
    if (!source) return void frame.fill(0);
    const cursor = this.cursor ?? this.anchor(source, Math.round(behindMs * SAMPLES_A_MS));
    this.amr?.fill(cursor, (cursor + frame.length) | 0);
    for (let n = 0; n < frame.length; n++) {
      const at = (cursor + n) & (CAPACITY - 1);
      frame[n] = ring[at];
      ring[at] = 0;
    }
    this.cursor = (cursor + frame.length) | 0;
    this.watchTiming();
  }

  /** Drops what has come, and takes the timing from the next packet. */
  restart(): void {
    this.cursor = this.source = undefined;
  }

  /** Frees the decoder. Nothing may be pushed after this. */
  close(): void {
    this.amr?.close();
    this.amr = undefined;
  }

  /** A packet may begin with frames that were sent before, in case those were lost (RFC 4867, 3.7.1). */
  private pushRedundant(packet: RtpHeader, audio: AmrAudio, at: number, old: number, behindMs: number): void {
    this.amr?.put(at, audio, 0, old);
    const frames = audio.frames.subarray((old / FRAME_SAMPLES) * FRAME_BYTES);
    this.push(
      { ...packet, timestamp: packet.timestamp + old },
      { length: audio.length - old, frames },
      behindMs,
    );
  }

  /** How long audio at this position has to wait. */
  private lead(at: number, behind: number): number {
    return this.cursor === undefined ? this.delay : ((at - this.cursor) | 0) - behind;
  }

  /** Whether as much time has passed as a pause in the timestamps claims. */
  private isTimely(at: number, behind: number, margin = EARLY): boolean {
    return this.cursor === undefined || this.lead(at, behind) <= this.longestLead + margin;
  }

  /** Takes up a stream with another SSRC, or with new sequence numbers and timestamps at once. */
  private meet(packet: RtpHeader, samples: Audio, behind: number): void {
    const { source, stranger } = this;
    const { ssrc, sequence, timestamp } = packet;
    if (!source || this.cursor === undefined) {
      this.ring.fill(0);
      this.amr?.clear();
      this.source = { ssrc, offset: 0, sequence: sequence - 1, end: timestamp | 0, length: samples.length };
      return this.append(this.source, packet, samples, behind);
    }
    if (stranger?.packet.ssrc !== ssrc || sequenceStep(stranger.packet.sequence, sequence) !== 1) {
      this.stranger = { packet, samples: copyOf(samples) };
      return;
    }
    source.ssrc = ssrc;
    source.sequence = stranger.packet.sequence - 1;
    this.splice(source, stranger.packet, 0, behind - stranger.samples.length);
    this.breaks++;
    this.append(source, stranger.packet, stranger.samples, behind);
    this.push(packet, samples, behind / SAMPLES_A_MS);
  }

  /** Moves the source's timestamps so that `packet` follows on, or else plays after the delay. Returns whether it follows on. */
  private splice(source: Source, packet: RtpHeader, missing: number, behind: number): boolean {
    const { cursor } = this;
    const next = (source.end + missing * source.length) | 0;
    const followsOn = cursor === undefined || (((next - cursor) | 0) >= 0 && this.isTimely(next, behind));
    source.offset = ((followsOn ? next : cursor + behind + this.delay) - packet.timestamp) | 0;
    if (cursor !== undefined) this.reception.slips++;
    return followsOn;
  }

  private append(source: Source, packet: RtpHeader, samples: Audio, behind: number): void {
    const at = (packet.timestamp + source.offset) | 0;
    const skipped = (packet.sequence - source.sequence - 1) & 0xffff;
    // A source that only renumbers its packets leaves no room for the ones that it skips.
    const room = Math.max(0, Math.ceil(((at - source.end) | 0) / source.length));
    const wereLost = skipped < MAX_DROPOUT && skipped <= room + UNSEEN_LOSSES;
    this.count(source, packet, 1, wereLost ? skipped : 0);
    source.end = (at + samples.length) | 0;
    source.length = samples.length;
    this.stranger = undefined;
    this.store(at, samples, behind);
  }

  private count(source: Source, { sequence }: RtpHeader, step: number, lost: number): void {
    const { reception } = this;
    reception.packets++;
    if (step > 0) {
      source.sequence = sequence;
      reception.lost += lost;
    }
    // One that was overtaken has been counted as lost.
    else if (step < 0 && reception.lost > 0) reception.lost--;
  }

  private store(at: number, samples: Audio, behind: number): void {
    const { window } = this;
    const ahead = (at - (this.cursor ?? at)) | 0;
    const lead = this.lead(at, behind);
    const fits = Math.min(samples.length, CAPACITY - ahead);
    const isWhole = ahead >= 0 && fits === samples.length;
    this.keep(at, samples, Math.max(0, -ahead), fits);
    if (lead > this.longestLead) this.longestLead = lead;
    if (lead > this.delay + LONGEST_EXCESS) window.early++;
    else window.timely++;
    window.balance += ahead < 0 ? 1 : -1;
    if (isWhole) return;
    this.reception.late++;
    window.sawLate = true;
  }

  /** Keeps the part of a packet from sample `from` up to `to`. */
  private keep(at: number, samples: Audio, from: number, to: number): void {
    const { ring } = this;
    if ('frames' in samples) return (this.amr ??= new AmrPlayout(ring)).put(at, samples, from, to);
    this.amr?.standBack();
    const start = at & (CAPACITY - 1);
    if (to - from === samples.length && start + to <= CAPACITY) ring.set(samples, start);
    else for (let n = from; n < to; n++) ring[(start + n) & (CAPACITY - 1)] = samples[n];
  }

  /** Starts to play. All else in the ring is older, and would be heard when it comes round. */
  private anchor({ end, length }: Source, behind: number): number {
    const cursor = (end - length - this.delay - behind) | 0;
    for (let n = length + this.delay + behind; n < CAPACITY; n++)
      this.ring[(cursor + n) & (CAPACITY - 1)] = 0;
    this.longestLead = this.delay;
    return cursor;
  }

  /**
   * A burst after a hold-up passes. A slower clock or a longer path does not, and would leave only silence; a faster
   * clock or a shorter path would leave all audio late.
   */
  private watchTiming(): void {
    const { window } = this;
    if (window.sawLate) window.framesWithLate++;
    window.sawLate = false;
    if (++window.frames < WINDOW_FRAMES) return;
    const staysLate = window.framesWithLate >= WINDOW_FRAMES / 3 && window.balance > 0;
    const staysEarly = window.early > 0 && window.timely === 0;
    window.frames = window.framesWithLate = window.balance = window.early = window.timely = 0;
    if (!staysLate && !staysEarly) return;
    this.reception.slips++;
    this.breaks++;
    this.restart();
  }
}
