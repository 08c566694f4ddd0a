import type { Ends } from './addresses';
import { type Arrival, PacketTable, sequenceStep } from './packet-table';
import { CODECS } from './payloads';

export const MAX_SOURCES = 100;

/** The RTP packets from one port to another. */
export class Flow implements Ends {
  readonly packets = new PacketTable();
  /** G.711 packets that followed the one before in sequence, as other UDP that looks like RTP does not. */
  inSequence = 0;
  /** Packets that were left out, being of more sources than we follow. */
  surplus = 0;
  /** The last sequence number of each source (SSRC). */
  readonly sources = new Map<number, number>();

  constructor(
    readonly from: string,
    readonly to: string,
  ) {}

  get start(): number {
    return this.packets.get(0, 'time');
  }

  get end(): number {
    return this.packets.get(this.packets.count - 1, 'time');
  }

  add(arrival: Arrival): void {
    const { ssrc, sequence, payloadType } = arrival;
    const last = this.sources.get(ssrc);
    if (last === undefined && this.sources.size === MAX_SOURCES) return void this.surplus++;
    if (last !== undefined && payloadType in CODECS && sequenceStep(last, sequence) === 1) this.inSequence++;
    this.sources.set(ssrc, sequence);
    this.packets.add(arrival);
  }
}
