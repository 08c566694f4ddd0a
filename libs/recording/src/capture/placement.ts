import { FRAME_SAMPLES, SAMPLE_RATE } from '#modem';
import { CODECS } from './codecs';
import type { Numbering } from './numbering';
import type { PacketTable } from './packet-table';

/** Without a clock, timestamps are believed up to this pause. */
const LONGEST_PAUSE = 600 * SAMPLE_RATE;
/** The quickest of this many packets shows the network's delay without its jitter. */
const WINDOW = 25;
/** How far that delay may change, unless the timestamps also step by as much. */
const MOST_DELAY_CHANGE = SAMPLE_RATE;
/** Where timestamps jump, a shorter wait is jitter and no pause. */
const JITTER = 0.06 * SAMPLE_RATE;

/** Places audio by its RTP timestamps, and by the capture's clock only where those jump or start afresh. */
export class Placement {
  /** Of each audio packet, in samples from the start of the capture. */
  readonly places: Float64Array;
  /** The audio packets by their place. */
  readonly order: Uint32Array;
  private readonly hasClock: boolean;

  /** @param sources Each source's audio packets, in the order they were sent. */
  constructor(
    private readonly packets: PacketTable,
    private readonly numbers: Numbering['numbers'],
    sources: readonly Uint32Array[],
  ) {
    const places = (this.places = new Float64Array(packets.count));
    const order = new Uint32Array(sources.reduce((sum, { length }) => sum + length, 0));
    sources.reduce((at, sent) => (order.set(sent, at), at + sent.length), 0);
    const samples = order.reduce((sum, index) => sum + packets.get(index, 'samples'), 0);
    // A capture made from a text dump has no real times.
    this.hasClock = packets.get(packets.count - 1, 'time') - packets.get(0, 'time') > samples / 4;

    sources.forEach((sent, source) => {
      places[sent[0]] =
        source === 0 ? packets.get(sent[0], 'time') : this.takeOver(sources[source - 1], sent);
      for (let n = 1; n < sent.length; n++) places[sent[n]] = this.follow(sent, n);
    });
    this.order = order.sort((a, b) => places[a] - places[b] || a - b);
  }

  /** Where a source begins, which shares no timestamps with the one before. */
  private takeOver(old: Uint32Array, sent: Uint32Array): number {
    const began = this.packets.get(sent[0], 'time');
    const last = Math.max(
      0,
      old.findLastIndex((index) => this.packets.get(index, 'time') <= began),
    );
    const next = this.places[old[last]] + this.packets.get(old[last], 'samples');
    return next + this.pauseOf(this.byClock(old, last, sent, 0) - next, old[last]);
  }

  private follow(sent: Uint32Array, n: number): number {
    const [before, index] = [sent[n - 1], sent[n]];
    const length = this.packets.get(before, 'samples');
    const step = this.packets.stampedStep(before, index);
    const stamped = this.places[before] + step;
    // AMR may send each frame again in the packets that follow (RFC 4867, 3.7.1).
    const repeats = step >= 0 && step < length && step % FRAME_SAMPLES === 0;
    if (repeats && CODECS[this.packets.get(index, 'codec')].packing) return stamped;
    const counted = this.places[before] + (this.numbers[index] - this.numbers[before]) * length;
    // Some gateways stamp their packets by the wall clock, a few samples off.
    if (Math.abs(stamped - counted) < length / 2) return counted;

    const next = this.places[before] + length;
    if (!this.hasClock) return stamped >= next && stamped - next < LONGEST_PAUSE ? stamped : next;
    const clocked = this.byClock(sent, n - 1, sent, n);
    const error = Math.abs(clocked - stamped);
    if (stamped >= next && error <= Math.min(Math.abs(clocked - counted), MOST_DELAY_CHANGE)) return stamped;
    return Math.abs(clocked - counted) < JITTER ? counted : next + this.pauseOf(clocked - next, before);
  }

  /** Where `sent[first]` belongs, if the network's delay is what it was up to `old[last]`. */
  private byClock(old: Uint32Array, last: number, sent: Uint32Array, first: number): number {
    const { packets, places } = this;
    let delay = Infinity;
    for (const index of old.subarray(Math.max(0, last - WINDOW), last + 1))
      delay = Math.min(delay, packets.get(index, 'time') - places[index]);
    let arrival = packets.get(sent[first], 'time');
    for (let n = first + 1; n < Math.min(sent.length, first + WINDOW); n++) {
      if (this.packets.stampedStep(sent[n - 1], sent[n]) !== packets.get(sent[n - 1], 'samples')) break;
      arrival = Math.min(
        arrival,
        packets.get(sent[n], 'time') - this.packets.stampedStep(sent[first], sent[n]),
      );
    }
    return arrival - delay;
  }

  /** In whole packets, so that jitter does not shift the modem's timing. */
  private pauseOf(waited: number, before: number): number {
    const length = this.packets.get(before, 'samples');
    return length * Math.max(0, Math.round(waited / length));
  }
}
