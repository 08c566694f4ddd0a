import { InputError } from '#errors';
import { SAMPLE_RATE } from '#modem';
import { parseRtp } from '#sip';
import type { Bytes } from '../bytes';
import { datagramIn } from './datagram';
import { Flow } from './flow';
import { LINKS } from './layers';
import { sequenceStep } from './packet-table';
import type { Packet } from './packets';
import { CODECS, isOtherAudio, leftOut } from './payloads';

const MAX_PACKETS = 1_000_000;
/** Ports that sent something like RTP. */
const MAX_CANDIDATES = 50_000;
const LEAST_IN_SEQUENCE = 5;
/** A clock that is further off than this was set during the capture, or is damaged. */
const LONGEST_CAPTURE_SECONDS = 366 * 86_400;

export const tooMuch = (limit: string): InputError =>
  new InputError(
    `The capture holds more than the limit of ${limit}. Filter it down to the calls in question.`,
  );

/** Sorts a capture's packets into flows, and notes why any could not be used. */
export class Survey {
  packets = 0;
  private readonly candidates = new Map<string, Flow>();
  /** The RTP of ports that have sent no G.711 so far. */
  private readonly foreign = new Map<string, { payloadType: number; sequence: number; inSequence: number }>();
  private readonly unknownLinks = new Set<number>();
  /** How many packets held each thing that is no RTP. */
  private readonly others = new Map<string, number>();
  private cutOff = 0;
  private kept = 0;
  private began?: number;

  constructor(private readonly bytes: Bytes) {}

  take({ linkType, time, at, length }: Packet): void {
    this.packets++;
    this.began ??= time;
    const link = LINKS[linkType];
    if (!link) return void this.unknownLinks.add(linkType);
    const frame = this.bytes.read(at, length);
    const datagram = datagramIn(frame, link);
    if (typeof datagram === 'string') return this.noteOther(datagram);
    if (datagram.end > frame.length) return void this.cutOff++;
    const rtp = parseRtp(frame.subarray(datagram.start, datagram.end));
    if (!rtp) return this.noteOther('UDP that is no RTP');

    const { ssrc, sequence, timestamp, payloadType, payload } = rtp;
    const key = `${datagram.from} ${datagram.to}`;
    if (!(payloadType in CODECS && payload.length > 0) && !this.candidates.has(key)) {
      if (isOtherAudio(payloadType, payload.length)) this.noteForeign(key, payloadType, sequence);
      return;
    }
    const flow = this.candidates.get(key) ?? new Flow(datagram.from, datagram.to);
    this.candidates.set(key, flow);
    if (++this.kept > MAX_PACKETS || this.candidates.size > MAX_CANDIDATES)
      throw tooMuch(this.kept > MAX_PACKETS ? `${MAX_PACKETS} RTP packets` : `${MAX_CANDIDATES} UDP flows`);
    flow.add({
      ssrc,
      sequence,
      timestamp,
      payloadType,
      time: Math.round(SAMPLE_RATE * Math.min(Math.max(0, time - this.began), LONGEST_CAPTURE_SECONDS)),
      at: at + payload.byteOffset - frame.byteOffset,
      length: payload.length,
    });
  }

  /** Those with G.711 audio. */
  flows(): Flow[] {
    return [...this.candidates.values()].filter(({ inSequence }) => inSequence >= LEAST_IN_SEQUENCE);
  }

  notices(): string[] {
    const others = [...this.foreign.values()].filter(({ inSequence }) => inSequence >= LEAST_IN_SEQUENCE);
    return [
      others.length > 0 && leftOut(new Set(others.map(({ payloadType }) => payloadType))),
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

  private noteForeign(key: string, payloadType: number, sequence: number): void {
    const before = this.foreign.get(key);
    if (!before && this.foreign.size === MAX_CANDIDATES) return;
    const follows = before !== undefined && sequenceStep(before.sequence, sequence) === 1;
    this.foreign.set(key, {
      payloadType,
      sequence,
      inSequence: (before?.inSequence ?? 0) + (follows ? 1 : 0),
    });
  }
}
