import { CODECS } from './codecs';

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
  /** Its place in `CODECS`, or else `OTHER_AUDIO` or `NO_AUDIO`. */
  codec: number;
  /** How much audio it has for us, at 8 kHz. */
  samples: number;
}

const COLUMNS = {
  ssrc: 0,
  sequence: 1,
  timestamp: 2,
  payloadType: 3,
  time: 4,
  at: 5,
  length: 6,
  codec: 7,
  samples: 8,
};
const WIDTH = Object.keys(COLUMNS).length;

/** RTP packets in order of arrival. It keeps where they are, and leaves their audio in the file. */
export class PacketTable {
  count = 0;
  private cells = new Float64Array(4 * WIDTH);

  /** The packets of several tables, by their time. */
  static merged(tables: readonly PacketTable[]): PacketTable {
    if (tables.length === 1) return tables[0];
    const rows = tables.flatMap((table) =>
      Array.from({ length: table.count }, (_, index) => ({ table, index })),
    );
    rows.sort((a, b) => a.table.get(a.index, 'time') - b.table.get(b.index, 'time'));
    const all = new PacketTable();
    for (const { table, index } of rows) all.append(table.cells.subarray(index * WIDTH, (index + 1) * WIDTH));
    return all;
  }

  add({ ssrc, sequence, timestamp, payloadType, time, at, length, codec, samples }: Arrival): void {
    this.append([ssrc, sequence, timestamp, payloadType, time, at, length, codec, samples]);
  }

  get(index: number, column: keyof Arrival): number {
    return this.cells[index * WIDTH + COLUMNS[column]];
  }

  /** From one audio packet's timestamp to another's, in samples. */
  stampedStep(from: number, to: number): number {
    const ticks = (this.get(to, 'timestamp') - this.get(from, 'timestamp')) | 0;
    return Math.round(ticks / CODECS[this.get(to, 'codec')].ticksPerSample);
  }

  /** How many had arrived before `time`. */
  countBefore(time: number): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.get(middle, 'time') < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private append(row: ArrayLike<number>): void {
    if (this.count * WIDTH === this.cells.length) {
      const old = this.cells;
      this.cells = new Float64Array(2 * old.length);
      this.cells.set(old);
    }
    this.cells.set(row, this.count++ * WIDTH);
  }
}

/** From one sequence number to another, across a wrap. */
export const sequenceStep = (from: number, to: number): number => ((to - from) << 16) >> 16;
