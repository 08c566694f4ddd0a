import { decodeALaw, decodeMuLaw } from '#channel';
import { type CodingProfile, SAMPLE_RATE } from '#modem';
import type { Bytes } from '../bytes';
import { Track } from '../track';
import { describeEnd } from './udp';

/** The static payload types of RFC 3551 that carry G.711. */
export const CODECS: Record<number, { name: string; decode: typeof decodeALaw } | undefined> = {
  0: { name: 'PCMU', decode: decodeMuLaw },
  8: { name: 'PCMA', decode: decodeALaw },
};

/** A larger step in sequence numbers is a fresh start (RFC 3550, A.1). */
const MAX_DROPOUT = 3000;
const LONGEST_PAUSE = 600 * SAMPLE_RATE;
export const MAX_SOURCES = 100;

export interface Arrival {
  ssrc: number;
  sequence: number;
  timestamp: number;
  payloadType: number;
  /** When it was captured, in samples. */
  time: number;
  /** Where its payload is in the file. */
  at: number;
  length: number;
}

const FIELDS = ['source', 'number', 'timestamp', 'payloadType', 'time', 'at', 'length'] as const;
type Field = (typeof FIELDS)[number];

/** The RTP packets from one port to another. It keeps where they are, and leaves their audio in the file. */
export class Stream {
  readonly codecs = new Set<string>();
  /** Packets that followed the one before in sequence, as other UDP that looks like RTP does not. */
  inSequence = 0;
  /** Packets that were left out, being of more sources than we follow. */
  surplus = 0;
  private table = new Float64Array(4 * FIELDS.length);
  private count = 0;
  private readonly sources = new Map<number, { index: number; sequence: number; number: number }>();
  private placed?: { places: Float64Array; order: Uint32Array };

  constructor(
    readonly from: string,
    readonly to: string,
  ) {}

  get name(): string {
    return `${describeEnd(this.from)} to ${describeEnd(this.to)}`;
  }

  add({ ssrc, sequence, timestamp, payloadType, time, at, length }: Arrival): void {
    const source = this.sources.get(ssrc) ?? { index: this.sources.size, sequence, number: 0 };
    if (source.index === MAX_SOURCES) return void this.surplus++;
    this.sources.set(ssrc, source);
    const step = ((sequence - source.sequence) << 16) >> 16;
    source.sequence = sequence;
    source.number += Math.abs(step) < MAX_DROPOUT ? step : 1;

    const codec = CODECS[payloadType];
    if (codec) this.codecs.add(codec.name);
    if (codec && step === 1) this.inSequence++;
    if (this.count * FIELDS.length === this.table.length) {
      const old = this.table;
      this.table = new Float64Array(2 * old.length);
      this.table.set(old);
    }
    this.table.set(
      [source.index, source.number, timestamp, payloadType, time, at, codec ? length : 0],
      this.count++ * FIELDS.length,
    );
  }

  /** In samples from the start of the capture; `cost` is how many there are to listen to. */
  extent(): { start: number; end: number; cost: number } {
    const { places, order } = this.layOut();
    const start = places[order[0]];
    let end = start;
    let cost = 0;
    for (const index of order) {
      const length = this.get(index, 'length');
      cost += Track.costOf(Math.max(0, places[index] - end)) + length;
      end = Math.max(end, places[index] + length);
    }
    return { start, end, cost };
  }

  /** Lost and suppressed packets are silence of their exact length. */
  listen(bytes: Bytes, profile: CodingProfile): Track {
    const { places, order } = this.layOut();
    let position = places[order[0]];
    const track = new Track(this.name, profile, position);
    for (const index of order) {
      const overlap = Math.max(0, position - places[index]);
      const length = this.get(index, 'length') - overlap;
      const codec = CODECS[this.get(index, 'payloadType')];
      if (!codec || length <= 0) continue;
      track.skip(places[index] + overlap - position);
      track.write(codec.decode(bytes.read(this.get(index, 'at') + overlap, length)));
      position = places[index] + overlap + length;
    }
    return track.finish();
  }

  quality(): { packets: number; lost: number; late: number } {
    const numbers = Array.from(this.sources, () => ({ seen: new Set<number>(), least: 0, most: 0 }));
    let late = 0;
    for (let index = 0; index < this.count; index++) {
      const [source, number] = [numbers[this.get(index, 'source')], this.get(index, 'number')];
      if (number < source.most && !source.seen.has(number)) late++;
      source.seen.add(number);
      source.least = Math.min(source.least, number);
      source.most = Math.max(source.most, number);
    }
    const packets = numbers.reduce((sum, { least, most }) => sum + most - least + 1, 0);
    return { packets, lost: numbers.reduce((rest, { seen }) => rest - seen.size, packets), late };
  }

  private get(index: number, field: Field): number {
    return this.table[index * FIELDS.length + FIELDS.indexOf(field)];
  }

  /** Places the audio by its RTP timestamps, and by the capture's clock only where those start afresh. */
  private layOut(): { places: Float64Array; order: Uint32Array } {
    if (this.placed) return this.placed;
    const audio = Uint32Array.from({ length: this.count }, (_, index) => index).filter(
      (index) => this.get(index, 'length') > 0,
    );
    const waited = (from: number, to: number): number => this.get(to, 'time') - this.get(from, 'time');
    const samples = audio.reduce((sum, index) => sum + this.get(index, 'length'), 0);
    // A capture made from a text dump has no real times.
    const hasClock = waited(audio[0], audio[audio.length - 1]) > samples / 4;

    const places = new Float64Array(this.count);
    const lastOfSource = new Map<number, number>();
    let previous = audio[0];
    for (const index of audio) {
      const before = lastOfSource.get(this.get(index, 'source'));
      const step =
        before === undefined ? NaN : (this.get(index, 'timestamp') - this.get(before, 'timestamp')) | 0;
      const near = (expected: number): boolean => Math.abs(step - expected) <= SAMPLE_RATE;
      const follows =
        before !== undefined &&
        (this.get(index, 'number') !== this.get(before, 'number') + 1 || step > 0) &&
        (near((this.get(index, 'number') - this.get(before, 'number')) * this.get(before, 'length')) ||
          (hasClock ? near(waited(before, index)) : step > 0 && step < LONGEST_PAUSE));
      if (follows) places[index] = places[before] + step;
      else if (index === previous) places[index] = this.get(index, 'time');
      else places[index] = places[previous] + this.resumedAfter(previous, waited(previous, index));
      lastOfSource.set(this.get(index, 'source'), index);
      previous = index;
    }
    return (this.placed = { places, order: audio.sort((a, b) => places[a] - places[b] || a - b) });
  }

  /** In whole packets, so that jitter does not shift the modem's timing. */
  private resumedAfter(index: number, waited: number): number {
    const length = this.get(index, 'length');
    return length * Math.max(1, Math.round(waited / length));
  }
}
