import { SAMPLE_RATE } from '#modem';
import type { RtpHeader } from './rtp';

/** Four seconds: what piles up while this process is held up. */
const CAPACITY = 2 ** 15;
/** Lateness is judged over this many frames, and lasts if it shows in a third of them. */
const WINDOW_FRAMES = 50;

export interface Reception {
  packets: number;
  /** Never arrived, going by sequence numbers. */
  lost: number;
  /** Arrived after their time to be played. */
  late: number;
  /** How often the timing had to be taken up afresh. */
  slips: number;
}

/**
 * Plays each sample a fixed time after its RTP timestamp, and silence where there is none. Unlike an adaptive buffer it
 * never stretches or drops audio, so the modem keeps its symbol timing through loss, reordering and pauses.
 */
export class JitterBuffer {
  readonly reception: Reception = { packets: 0, lost: 0, late: 0, slips: 0 };
  private readonly ring = new Int16Array(CAPACITY);
  private readonly delay: number;
  /** The stream's newest packet. */
  private newest?: RtpHeader;
  /** The timestamp of the next sample to play. */
  private cursor?: number;
  /** A packet from another stream. It takes two in a row to change over. */
  private stranger?: RtpHeader;
  private window = { frames: 0, framesWithLate: 0, balance: 0, sawLate: false };

  constructor(delayMs: number) {
    this.delay = (delayMs * SAMPLE_RATE) / 1000;
  }

  /** `samples` is empty for a packet that is not audio: it only takes up a sequence number. */
  push(packet: RtpHeader, samples: Int16Array): void {
    if (!this.belongs(packet, samples.length)) {
      if (samples.length === 0) return;
      const { stranger } = this;
      this.stranger = packet;
      const follows =
        stranger?.ssrc === packet.ssrc && ((packet.sequence - stranger.sequence) & 0xffff) === 1;
      if (this.cursor !== undefined && !follows) return;
      this.restart();
    }
    this.stranger = undefined;
    this.count(packet, samples.length > 0);
    if (samples.length === 0) return;

    const ahead = (packet.timestamp - (this.cursor ?? packet.timestamp)) | 0;
    for (let n = Math.max(0, -ahead); n < samples.length; n++)
      this.ring[(packet.timestamp + n) & (CAPACITY - 1)] = samples[n];
    this.window.balance += ahead < 0 ? 1 : -1;
    if (ahead >= 0) return;
    this.reception.late++;
    this.window.sawLate = true;
  }

  /** @param behindMs How long ago this frame was due. Packets have gone on arriving since. */
  read(frame: Int16Array, behindMs = 0): void {
    if (!this.newest) return void frame.fill(0);
    const behind = Math.round((behindMs * SAMPLE_RATE) / 1000);
    const cursor = this.cursor ?? this.anchor(this.newest.timestamp - this.delay - behind);
    for (let n = 0; n < frame.length; n++) {
      const at = (cursor + n) & (CAPACITY - 1);
      frame[n] = this.ring[at];
      this.ring[at] = 0;
    }
    this.cursor = (cursor + frame.length) >>> 0;
    this.watchLateness();
  }

  private belongs({ ssrc, timestamp }: RtpHeader, length: number): boolean {
    if (ssrc !== this.newest?.ssrc) return false;
    const ahead = (timestamp - (this.cursor ?? this.newest.timestamp)) | 0;
    return length === 0 || Math.abs(ahead) + length <= CAPACITY;
  }

  private count(packet: RtpHeader, isAudio: boolean): void {
    const { reception, newest } = this;
    const step = newest ? ((packet.sequence - newest.sequence) << 16) >> 16 : 1;
    reception.packets++;
    // One that was overtaken has been counted as lost.
    if (step !== 0) reception.lost = Math.max(0, reception.lost + (step > 0 ? step - 1 : -1));
    if (step > 0) this.newest = isAudio || !newest ? packet : { ...newest, sequence: packet.sequence };
  }

  /** Audio from before the cursor would otherwise be played when the ring comes round. */
  private anchor(cursor: number): number {
    for (let n = 1; n <= CAPACITY / 2; n++) this.ring[(cursor - n) & (CAPACITY - 1)] = 0;
    return cursor;
  }

  /** A burst after a hold-up passes. A slower clock or a longer path does not, and would leave only silence. */
  private watchLateness(): void {
    const { window } = this;
    if (window.sawLate) window.framesWithLate++;
    window.sawLate = false;
    if (++window.frames < WINDOW_FRAMES) return;
    if (window.framesWithLate >= WINDOW_FRAMES / 3 && window.balance > 0) this.restart();
    window.frames = window.framesWithLate = window.balance = 0;
  }

  private restart(): void {
    if (this.cursor !== undefined) this.reception.slips++;
    this.ring.fill(0);
    this.cursor = this.newest = undefined;
  }
}
