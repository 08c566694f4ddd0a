import { InputError } from '#errors';
import { type CodingProfile, SAMPLE_RATE } from '#modem';
import { parseRtp } from '#sip';
import type { Bytes } from '../bytes';
import { type Heard, MAX_AUDIO_HOURS } from '../track';
import { type Packet, readPackets } from './packets';
import { CODECS, MAX_SOURCES, Stream } from './stream';
import { datagramIn, hostOf, isKnownLink } from './udp';

const MAX_PACKETS = 1_000_000;
const MAX_STREAMS = 2000;
/** Ports that sent something like RTP. */
const MAX_CANDIDATES = 50_000;
const LEAST_IN_SEQUENCE = 5;
const COMFORT_NOISE = 13;
/** A clock that is further off than this was set during the capture, or is damaged. */
const LONGEST_CAPTURE_SECONDS = 366 * 86_400;

/** Sorts a capture's packets into streams, and notes why any could not be used. */
class Survey {
  readonly candidates = new Map<string, Stream>();
  /** The RTP of ports that have sent no G.711. */
  readonly foreign = new Map<string, { payloadType: number; sequence: number; inSequence: number }>();
  readonly unknownLinks = new Set<number>();
  packets = 0;
  cutOff = 0;
  private kept = 0;
  private began?: number;

  constructor(private readonly bytes: Bytes) {}

  take({ linkType, time, at, length }: Packet): void {
    this.packets++;
    this.began ??= time;
    if (!isKnownLink(linkType)) return void this.unknownLinks.add(linkType);
    const frame = this.bytes.read(at, length);
    const datagram = datagramIn(frame, linkType);
    if (!datagram) return;
    if (datagram.end > frame.length) return void this.cutOff++;
    const rtp = parseRtp(frame.subarray(datagram.start, datagram.end));
    if (!rtp) return;

    const { ssrc, sequence, timestamp, payloadType, payload } = rtp;
    const key = `${datagram.from} ${datagram.to}`;
    const audio = payloadType in CODECS;
    if (!audio && !this.candidates.has(key)) return this.noteForeign(key, payloadType, sequence);
    if (audio && payload.length === 0) return;
    const stream = this.candidates.get(key) ?? new Stream(datagram.from, datagram.to);
    this.candidates.set(key, stream);
    if (++this.kept > MAX_PACKETS || this.candidates.size > MAX_CANDIDATES)
      throw tooMuch(this.kept > MAX_PACKETS ? `${MAX_PACKETS} RTP packets` : `${MAX_CANDIDATES} UDP flows`);
    stream.add({
      ssrc,
      sequence,
      timestamp,
      payloadType,
      time: Math.round(SAMPLE_RATE * Math.min(Math.max(0, time - this.began), LONGEST_CAPTURE_SECONDS)),
      at: at + payload.byteOffset - frame.byteOffset,
      length: payload.length,
    });
  }

  private noteForeign(key: string, payloadType: number, sequence: number): void {
    const before = this.foreign.get(key);
    if (payloadType === COMFORT_NOISE || (!before && this.foreign.size === MAX_CANDIDATES)) return;
    const inSequence = (before?.inSequence ?? 0) + (before?.sequence === sequence - 1 ? 1 : 0);
    this.foreign.set(key, { payloadType, sequence, inSequence });
  }

  notices(): string[] {
    const others = [...this.foreign.values()].filter(({ inSequence }) => inSequence >= LEAST_IN_SEQUENCE);
    const types = [...new Set(others.map(({ payloadType }) => payloadType))].join(', ');
    return [
      types !== '' && `RTP of payload type ${types} was left out: only PCMU (0) and PCMA (8) are decoded.`,
      this.cutOff > 0 &&
        `${this.cutOff} UDP packets were captured only in part. Capture whole packets (tcpdump -s 0).`,
      this.unknownLinks.size > 0 &&
        `Link type ${[...this.unknownLinks].slice(0, 5).join(', ')} is not read. Capture on Ethernet, loopback or "any".`,
    ].filter((notice) => notice !== false);
  }
}

const tooMuch = (limit: string): InputError =>
  new InputError(
    `The capture holds more than the limit of ${limit}. Filter it down to the calls in question.`,
  );

interface Placed {
  stream: Stream;
  start: number;
  end: number;
}

/** A call is two streams between the same ports or, failing that, between the same hosts at the same time. */
function pairUp(streams: readonly Placed[]): Placed[][] {
  const free = new Set(streams);
  const calls: Placed[][] = [];
  for (const side of [(end: string) => end, hostOf]) {
    for (const one of free) {
      const other = [...free].find(
        (candidate) =>
          candidate !== one &&
          side(candidate.stream.from) === side(one.stream.to) &&
          side(candidate.stream.to) === side(one.stream.from) &&
          (side !== hostOf || (candidate.start < one.end && one.start < candidate.end)),
      );
      if (!other) continue;
      calls.push([one, other]);
      free.delete(one);
      free.delete(other);
    }
  }
  return [...calls, ...[...free].map((alone) => [alone])];
}

function qualityNotices(stream: Stream): string[] {
  const { packets, lost, late } = stream.quality();
  const { name, surplus } = stream;
  return [
    lost + late > 0 && `From ${name}, of ${packets} packets ${lost} were lost and ${late} came out of order.`,
    surplus > 0 &&
      `From ${name}, ${surplus} packets were left out: only ${MAX_SOURCES} RTP sources (SSRC) are read on one pair of ports. Split the capture.`,
  ].filter((notice) => notice !== false);
}

export function readCapture(bytes: Bytes, profile: CodingProfile): Heard {
  const survey = new Survey(bytes);
  const readTo = readPackets(bytes, (packet) => survey.take(packet));
  const notices = survey.notices();
  if (readTo < bytes.size)
    notices.push(`The capture is damaged or cut short at byte ${readTo}; the rest was not read.`);

  const streams = [...survey.candidates.values()].filter(({ inSequence }) => inSequence >= LEAST_IN_SEQUENCE);
  if (streams.length === 0)
    throw new InputError(
      `The capture has no RTP stream with G.711 audio in its ${survey.packets} packets.`,
      notices,
    );
  if (streams.length > MAX_STREAMS) throw tooMuch(`${MAX_STREAMS} RTP streams`);
  const placed = streams.map((stream) => ({ stream, ...stream.extent() }));
  if (placed.reduce((sum, { cost }) => sum + cost, 0) > MAX_AUDIO_HOURS * 3600 * SAMPLE_RATE)
    throw tooMuch(`${MAX_AUDIO_HOURS} hours of audio`);

  const calls = pairUp(placed).map((call) => ({
    at: Math.max(0, Math.min(...call.map(({ start }) => start))) / SAMPLE_RATE,
    end: Math.max(...call.map(({ end }) => end)) / SAMPLE_RATE,
    tracks: call.map(({ stream }) => stream.listen(bytes, profile)),
  }));
  const codecs = [...new Set(streams.flatMap((stream) => [...stream.codecs]))].join(' and ');
  return {
    description: `${streams.length} RTP ${streams.length === 1 ? 'stream' : 'streams'}, ${codecs}`,
    seconds: Math.max(...calls.map(({ end }) => end)),
    calls: calls.sort((a, b) => a.at - b.at),
    notices: [...notices, ...streams.flatMap(qualityNotices)],
  };
}
