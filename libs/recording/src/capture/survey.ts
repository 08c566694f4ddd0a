import { InputError } from '#errors';
import { SAMPLE_RATE } from '#modem';
import { parseRtp } from '#sip';
import type { Bytes } from '../bytes';
import type { MediaMap } from '../sip/media-map';
import { datagramIn, endsOf } from './datagram';
import { Flow } from './flow';
import { LINKS } from './layers';
import { sequenceStep } from './packet-table';
import type { Packet } from './packets';
import { leftOut, OTHER_AUDIO, payloadOf } from './payloads';

const MAX_PACKETS = 1_000_000;
/** Ports that sent something like RTP. */
const MAX_CANDIDATES = 50_000;
const LEAST_IN_SEQUENCE = 5;

export const tooMuch = (limit: string): InputError =>
  new InputError(
    `The capture holds more than the limit of ${limit}. Filter it down to the calls in question.`,
  );

interface Foreign {
  payloadType: number;
  name?: string;
  sequence: number;
  inSequence: number;
}

/** Sorts a capture's packets into flows, and notes why any could not be used. */
export class Survey {
  packets = 0;
  private readonly candidates = new Map<string, Flow>();
  /** The RTP of ports that have so far sent no audio that we can decode. */
  private readonly foreign = new Map<string, Foreign>();
  private readonly unknownLinks = new Set<number>();
  /** How many packets held each thing that is no RTP. */
  private readonly others = new Map<string, number>();
  private cutOff = 0;
  private kept = 0;

  constructor(
    private readonly bytes: Bytes,
    private readonly media: MediaMap,
  ) {}

  take({ linkType, time, at, length }: Packet): void {
    this.packets++;
    const link = LINKS[linkType];
    if (!link) return void this.unknownLinks.add(linkType);
    const frame = this.bytes.read(at, length);
    const datagram = datagramIn(frame, link);
    if (typeof datagram === 'string') return this.noteOther(datagram);
    if (datagram.protocol !== 'UDP') return this.noteOther(datagram.protocol);
    if (datagram.end > frame.length) return void this.cutOff++;
    const rtp = parseRtp(frame.subarray(datagram.start, datagram.end));
    if (!rtp) return this.noteOther('UDP that is no RTP');

    const { ssrc, sequence, timestamp, payloadType, payload } = rtp;
    const ends = endsOf(frame, datagram);
    const claim = this.media.claimOf(ends, ssrc, time);
    const key = `${ends.from} ${ends.to} ${claim?.call.index ?? ''}`;
    const content = payloadOf(payloadType, payload, claim?.formatOf(payloadType, time));
    const { codec, samples, name } = content;
    if (samples === 0 && !this.candidates.has(key)) {
      if (codec === OTHER_AUDIO) this.noteForeign(key, { payloadType, name, sequence, inSequence: 0 });
      return;
    }
    const flow = this.candidates.get(key) ?? new Flow(ends.from, ends.to, claim);
    this.candidates.set(key, flow);
    if (++this.kept > MAX_PACKETS || this.candidates.size > MAX_CANDIDATES)
      throw tooMuch(this.kept > MAX_PACKETS ? `${MAX_PACKETS} RTP packets` : `${MAX_CANDIDATES} UDP flows`);
    flow.add(
      {
        ssrc,
        sequence,
        timestamp,
        payloadType,
        time: Math.round(SAMPLE_RATE * time),
        at: at + payload.byteOffset - frame.byteOffset,
        length: payload.length,
        codec,
        samples,
      },
      content,
    );
  }

  /** Those with audio that we can decode. */
  flows(): Flow[] {
    return [...this.candidates.values()].filter(({ inSequence }) => inSequence >= LEAST_IN_SEQUENCE);
  }

  notices(): string[] {
    const others = [...this.foreign.values()].filter(({ inSequence }) => inSequence >= LEAST_IN_SEQUENCE);
    return [
      others.length > 0 && leftOut(others.map(({ payloadType, name }) => [payloadType, name])),
      this.cutOff > 0 &&
        `${this.cutOff} UDP packets were captured only in part. Capture whole packets (tcpdump -s 0).`,
      this.unknownLinks.size > 0 &&
        `Link type ${[...this.unknownLinks].slice(0, 5).join(', ')} is not read. Capture on Ethernet, loopback or "any".`,
    ].filter((notice) => notice !== false);
  }

  /** What a capture without a call mostly holds. */
  contents(): string[] {
    const commonest = [...this.others].sort((a, b) => b[1] - a[1]).slice(0, 5);
    return commonest.map(
      ([what, count]) => `${count} ${count === 1 ? 'packet holds' : 'packets hold'} ${what}.`,
    );
  }

  private noteOther(what: string): void {
    this.others.set(what, (this.others.get(what) ?? 0) + 1);
  }

  private noteForeign(key: string, packet: Foreign): void {
    const before = this.foreign.get(key);
    if (!before && this.foreign.size === MAX_CANDIDATES) return;
    const follows = before !== undefined && sequenceStep(before.sequence, packet.sequence) === 1;
    this.foreign.set(key, { ...packet, inSequence: (before?.inSequence ?? 0) + (follows ? 1 : 0) });
  }
}
