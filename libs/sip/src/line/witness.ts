import type { Role } from '#catalog';
import { type CapturedPacket, type Leg, opposite, sipEventOf, writeCapture } from '#endpoints';
import type { Call } from '../agent/call';
import type { CallPacket } from '../tap';

/** Ten minutes of audio, as in the call's WAV. */
const MOST_CAPTURED = 60_000;
/** A far side that floods a call with requests must not fill the memory. */
const MOST_TRACED = 500;

export interface WitnessOptions {
  /** The side that we play. */
  role: Role;
  /** Put the SIP messages into the trace. */
  traced: boolean;
  /** Keep the packets for a capture. */
  captured?: boolean;
}

/** Takes down the packets of one call on a line. */
export class Witness {
  private readonly packets: CapturedPacket[] = [];
  private messages = 0;

  constructor(readonly options: WitnessOptions) {}

  follow(call: Call, leg: Leg): void {
    const { role, traced, captured } = this.options;
    if (captured) call.tapMedia((packet) => this.keep(packet));
    if (!traced && !captured) return;
    call.tap((packet) => {
      const { message, sent, bytes } = packet;
      if (!message || ++this.messages > MOST_TRACED) return;
      if (captured) this.keep(packet);
      if (traced) leg.witness?.(sipEventOf(message, sent ? role : opposite(role), bytes));
    });
  }

  capture(): Uint8Array | undefined {
    return this.packets.length > 0 ? writeCapture(this.packets) : undefined;
  }

  private keep({ sent, local, peer, bytes, time, message }: CallPacket): void {
    if (!message && this.packets.length >= MOST_CAPTURED) return;
    const [from, to] = sent ? [local, peer] : [peer, local];
    this.packets.push({
      time: (performance.timeOrigin + time) / 1000,
      from,
      to,
      bytes: Uint8Array.from(bytes),
    });
  }
}
