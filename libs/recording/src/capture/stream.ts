import { type CodingProfile, SAMPLE_RATE } from '#modem';
import type { Bytes } from '../bytes';
import { type Stretch, Track } from '../track';
import { describeEnds } from './addresses';
import { type Codec, CODECS, type Decoder } from './codecs';
import { type Flow, MAX_SOURCES } from './flow';
import type { Path } from './moves';
import { type Numbering, numberPackets } from './numbering';
import { PacketTable } from './packet-table';
import { leftOut, OTHER_AUDIO } from './payloads';
import { Placement } from './placement';

/** What SRTP's usual authentication tags add to a packet. */
const SRTP_TAG_BYTES = [4, 10, 16];
const MOST_NAMED_FLOWS = 3;

/** One direction of a call, on whatever ports it came. */
export class Stream {
  readonly flows: readonly Flow[];
  readonly codecs = new Set<string>();
  /** In samples from the start of the capture. */
  readonly start: number;
  readonly end: number;
  /** How many samples there are to listen to. */
  readonly cost: number = 0;
  private readonly packets: PacketTable;
  private readonly numbering: Numbering;
  private readonly placement: Placement;
  private readonly otherAudio: Flow['undecoded'];
  /** Where the sender sent audio that we do not have, as against pauses in which it sent none. */
  private readonly gaps: Stretch[] = [];
  private lost = 0;
  private tagged = 0;

  constructor(private readonly path: Path) {
    this.flows = path.flows;
    this.otherAudio = new Map(path.flows.flatMap(({ undecoded }) => [...undecoded]));
    const packets = (this.packets = PacketTable.merged(path.flows.map((flow) => flow.packets)));
    this.numbering = numberPackets(packets);
    const { numbers, sources } = this.numbering;
    const audio = sources.map((sent) => sent.filter((index) => this.isAudio(index)));
    this.placement = new Placement(
      packets,
      numbers,
      audio.filter(({ length }) => length > 0),
    );
    for (const sent of sources) this.survey(sent);

    const { places, order } = this.placement;
    this.start = this.end = places[order[0]];
    for (const [n, index] of order.entries()) {
      const pause = Math.max(0, places[index] - this.end);
      // Nothing shows what became of the time between two sources.
      if (pause > 0 && packets.get(index, 'ssrc') !== packets.get(order[n - 1], 'ssrc'))
        this.noteGap(this.end, places[index]);
      this.cost += Track.costOf(pause) + packets.get(index, 'samples');
      this.end = Math.max(this.end, this.endOf(index));
    }
  }

  get name(): string {
    const names = this.flows.slice(0, MOST_NAMED_FLOWS).map(describeEnds);
    const more = this.flows.length - names.length;
    return [...names, ...(more > 0 ? [`${more} more`] : [])].join(', then ');
  }

  /** When its last packet came, whatever that held. */
  get lastHeard(): number {
    return this.otherAudio.size === 0 ? this.end : Math.max(this.end, ...this.flows.map(({ end }) => end));
  }

  get encrypted(): boolean {
    return this.tagged > this.placement.order.length / 2;
  }

  /** Lost and suppressed packets are silence of their exact length, after whatever the codec makes up for them. */
  listen(bytes: Bytes, profile: CodingProfile): Track {
    const { packets } = this;
    const { places, order } = this.placement;
    let position = this.start;
    const track = new Track(this.name, profile, position);
    const decoders = new Map<Codec, Decoder>();
    try {
      for (const index of this.encrypted ? [] : order) {
        if (this.endOf(index) <= position) continue;
        const codec = CODECS[packets.get(index, 'codec')];
        const decoder = decoders.get(codec) ?? codec.open();
        decoders.set(codec, decoder);
        const pause = places[index] - position;
        if (pause > 0) {
          const madeUp = decoder.conceal(pause);
          track.write(madeUp);
          track.skip(pause - madeUp.length);
        }
        const payload = bytes.read(packets.get(index, 'at'), packets.get(index, 'length'));
        track.write(decoder.decode(payload, Math.max(0, -pause)));
        position = this.endOf(index);
      }
    } finally {
      for (const decoder of decoders.values()) decoder.close();
    }
    return track.finish(this.gaps);
  }

  notices(): string[] {
    const { name, lost, otherAudio } = this;
    const { sources, late } = this.numbering;
    const sent = sources.reduce((sum, { length }) => sum + length, lost);
    const surplus = this.flows.reduce((sum, flow) => sum + flow.surplus, 0);
    const guesses = this.path.guessedAt.slice(0, MOST_NAMED_FLOWS).map((at) => (at / SAMPLE_RATE).toFixed(1));
    return [
      otherAudio.size > 0 && `From ${name}, ${leftOut(otherAudio)}`,
      this.encrypted && `From ${name}, the audio looks encrypted (SRTP) and was left out.`,
      lost + late > 0 && `From ${name}, of ${sent} packets ${lost} were lost and ${late} came out of order.`,
      surplus > 0 &&
        `From ${name}, ${surplus} packets were left out: only ${MAX_SOURCES} RTP sources (SSRC) are read on one pair of ports. Split the capture.`,
      guesses.length > 0 &&
        `From ${name}, a new RTP source (SSRC) took over at ${guesses.join(' s, ')} s. It was read as the same call.`,
    ].filter((notice) => notice !== false);
  }

  private isAudio(index: number): boolean {
    return this.packets.get(index, 'samples') > 0;
  }

  private endOf(index: number): number {
    return this.placement.places[index] + this.packets.get(index, 'samples');
  }

  /** Goes through what one source sent, for what is missing between its audio packets. */
  private survey(sent: Uint32Array): void {
    const { packets } = this;
    const { numbers } = this.numbering;
    let before: number | undefined;
    let [skipped, undecoded] = [0, false];
    for (const [n, index] of sent.entries()) {
      const [codec, length] = [packets.get(index, 'codec'), packets.get(index, 'samples')];
      if (n > 0) skipped += numbers[index] - numbers[sent[n - 1]] - 1;
      undecoded ||= codec === OTHER_AUDIO;
      if (length === 0) continue;
      this.codecs.add(CODECS[codec].name);
      if (before !== undefined) {
        const [from, to] = [this.endOf(before), this.placement.places[index]];
        if (to > from && (skipped > 0 || undecoded)) this.noteGap(from, to);
        // Numbers that were skipped where no audio is missing belonged to no packet.
        this.lost += Math.min(skipped, Math.ceil(Math.max(0, to - from) / length));
        if (SRTP_TAG_BYTES.includes(length - packets.stampedStep(before, index))) this.tagged++;
      }
      [before, skipped, undecoded] = [index, 0, false];
    }
  }

  private noteGap(from: number, to: number): void {
    this.gaps.push({ at: from / SAMPLE_RATE, end: to / SAMPLE_RATE });
  }
}
