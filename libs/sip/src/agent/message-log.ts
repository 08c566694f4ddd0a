import { type Message, serialise } from '#sip-message';
import type { HostPort, Peer } from '../address';
import type { CallPacket, Tap } from '../tap';
import type { Arrival } from './transport';

/** So many are kept for a tap that comes late, and so many of the latest are known again when they are repeated. */
const MOST_KEPT = 100;

/** The SIP messages of one call, without retransmissions. */
export class MessageLog {
  private readonly first: CallPacket[] = [];
  private readonly latest: CallPacket[] = [];
  private readonly taps: Tap[] = [];

  constructor(
    private readonly local: HostPort,
    private readonly onError: (error: unknown) => void,
  ) {}

  tap(tap: Tap): void {
    for (const packet of [...this.first]) this.tell(tap, packet);
    this.taps.push(tap);
  }

  sent(message: Message, peer: Peer): void {
    this.add({ sent: true, peer, message, bytes: serialise(message) });
  }

  received({ message, peer, text }: Arrival): void {
    this.add({ sent: false, peer, message, bytes: Buffer.from(text, 'latin1') });
  }

  private add(seen: Omit<CallPacket, 'local' | 'time'>): void {
    const { first, latest } = this;
    if (latest.some(({ sent, bytes }) => sent === seen.sent && Buffer.compare(bytes, seen.bytes) === 0))
      return;
    const packet = { ...seen, local: this.local, time: performance.now() };
    if (first.length < MOST_KEPT) first.push(packet);
    if (latest.push(packet) > MOST_KEPT) latest.shift();
    for (const tap of [...this.taps]) this.tell(tap, packet);
  }

  /** A tap that breaks down must not leave a transaction half done. */
  private tell(tap: Tap, packet: CallPacket): void {
    try {
      tap(packet);
    } catch (error) {
      this.onError(error);
    }
  }
}
