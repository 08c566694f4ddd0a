import type { Claim } from '../sip/media-map';
import type { Ends } from './addresses';
import { type Arrival, PacketTable, sequenceStep } from './packet-table';
import { OTHER_AUDIO, type Payload } from './payloads';

export const MAX_SOURCES = 100;

/** The RTP packets from one port to another. */
export class Flow implements Ends {
  readonly packets = new PacketTable();
  /** Audio packets that followed the one before in sequence, as other UDP that looks like RTP does not. */
  inSequence = 0;
  /** Packets that were left out, being of more sources than we follow. */
  surplus = 0;
  /** The last sequence number of each source (SSRC). */
  readonly sources = new Map<number, number>();
  /** The payload types of audio that we cannot decode, with their names where we know them. */
  readonly undecoded = new Map<number, string | undefined>();
  /** AMR packets in the other packing than their receiver asked for. */
  repacked = 0;

  constructor(
    readonly from: string,
    readonly to: string,
    readonly claim?: Claim,
  ) {}

  get start(): number {
    return this.packets.get(0, 'time');
  }

  get end(): number {
    return this.packets.get(this.packets.count - 1, 'time');
  }

  add(arrival: Arrival, { name, repacked }: Payload): void {
    const { ssrc, sequence, payloadType, codec, samples } = arrival;
    const last = this.sources.get(ssrc);
    if (last === undefined && this.sources.size === MAX_SOURCES) return void this.surplus++;
    if (last !== undefined && samples > 0 && sequenceStep(last, sequence) === 1) this.inSequence++;
    this.sources.set(ssrc, sequence);
    this.packets.add(arrival);
    if (codec === OTHER_AUDIO) this.undecoded.set(payloadType, name);
    if (repacked) this.repacked++;
  }
}
