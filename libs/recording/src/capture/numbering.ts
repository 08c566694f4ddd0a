import { type PacketTable, sequenceStep } from './packet-table';

/** A larger step in sequence numbers is a fresh start (RFC 3550, A.1). */
const MAX_DROPOUT = 3000;
const MAX_MISORDER = 100;

export interface Numbering {
  /** Each packet's place in its source's sequence, without wraps and fresh starts. */
  numbers: Float64Array;
  /** Each source's packets in the order they were sent, without duplicates. */
  sources: Uint32Array[];
  /** Those that arrived after a later one. */
  late: number;
}

export function numberPackets(packets: PacketTable): Numbering {
  const bySource = new Map<number, number[]>();
  for (let index = 0; index < packets.count; index++) {
    const ssrc = packets.get(index, 'ssrc');
    if (!bySource.has(ssrc)) bySource.set(ssrc, []);
    bySource.get(ssrc)?.push(index);
  }
  const stepOf = (from: number, to: number): number =>
    sequenceStep(packets.get(from, 'sequence'), packets.get(to, 'sequence'));
  const startsAfresh = (newest: number, index: number, successor = newest): boolean => {
    const step = stepOf(newest, index);
    if (step > 0) return step >= MAX_DROPOUT;
    // A copy was captured no later than the newest packet, where two captures were put end to end.
    if (packets.get(index, 'time') < packets.get(newest, 'time')) return false;
    // After a straggler the sequence goes on where it was.
    if (stepOf(newest, successor) >= 0) return false;
    const ahead = ((packets.get(index, 'timestamp') - packets.get(newest, 'timestamp')) | 0) > 0;
    return ahead || step < -MAX_MISORDER;
  };

  const numbers = new Float64Array(packets.count);
  const isLate = new Uint8Array(packets.count);
  const sources = [...bySource.values()].map((arrived) => {
    let newest = arrived[0];
    for (let n = 1; n < arrived.length; n++) {
      const index = arrived[n];
      numbers[index] =
        numbers[newest] + (startsAfresh(newest, index, arrived[n + 1]) ? 1 : stepOf(newest, index));
      if (numbers[index] > numbers[newest]) newest = index;
      else isLate[index] = 1;
    }
    return Uint32Array.from(arrived)
      .sort((a, b) => numbers[a] - numbers[b] || a - b)
      .filter((index, n, sent) => n === 0 || numbers[index] !== numbers[sent[n - 1]]);
  });
  const late = sources.reduce((sum, sent) => sent.reduce((count, index) => count + isLate[index], sum), 0);
  return { numbers, sources, late };
}
