// One direction of a TCP connection, from its segments as a capture has them.

export interface Segment {
  sequence: number;
  syn: boolean;
  time: number;
  /** As Latin-1. */
  text: string;
}

/** Bytes that follow each other without a gap. */
export interface Run {
  text: string;
  /** When the text up to each `end` was all there. */
  marks: { end: number; time: number }[];
  /** Bytes are missing before it, which were sent after this time. */
  lostSince?: number;
}

/** The same ports may serve one connection after another. Each has its own SYN. */
function connectionsOf(segments: readonly Segment[]): Segment[][] {
  const connections: Segment[][] = [];
  let opened: number | undefined;
  for (const segment of segments) {
    if (connections.length === 0 || (segment.syn && segment.sequence !== opened)) connections.push([]);
    if (segment.syn) opened = segment.sequence;
    connections[connections.length - 1].push(segment);
  }
  return connections;
}

function runsOfConnection(segments: readonly Segment[]): Run[] {
  const placed = segments
    .map(({ sequence, syn, time, text }) => ({
      offset: ((sequence - segments[0].sequence) | 0) + (syn ? 1 : 0),
      time,
      text,
    }))
    .sort((a, b) => a.offset - b.offset || a.time - b.time);
  const runs: Run[] = [];
  let [reached, latest] = [-Infinity, 0];
  for (const { offset, time, text } of placed) {
    if (offset > reached) {
      runs.push({ text: '', marks: [], lostSince: runs.length > 0 ? latest : undefined });
      [reached, latest] = [offset, time];
    }
    if (offset + text.length <= reached) continue;
    const run = runs[runs.length - 1];
    run.text += text.slice(reached - offset);
    [reached, latest] = [offset + text.length, Math.max(latest, time)];
    run.marks.push({ end: run.text.length, time: latest });
  }
  return runs;
}

/** Puts the segments in order, and drops what was sent twice. */
export const runsOf = (segments: readonly Segment[]): Run[] =>
  connectionsOf(segments).flatMap(runsOfConnection);
