// A re-INVITE, a NAT or a handover moves one direction of a call to other ports. Without the call's SIP, the RTP must show it.
import { SAMPLE_RATE } from '#modem';
import type { Flow } from './flow';
import { sequenceStep } from './packet-table';

/** A sender may use both paths for a moment. */
const MOST_OVERLAP_PACKETS = 50;
const MOST_LOST_PACKETS = 3000;
/** The longest pause before a source goes on elsewhere, and before a new source takes over one of its ports. */
const LONGEST_PAUSE = { sameSource: 60 * SAMPLE_RATE, newSource: SAMPLE_RATE };

/** The flows of one direction of a call, in order of time. */
export interface Path {
  flows: Flow[];
  /** Where a new source was taken to go on with it, in samples. It could also be another call. */
  guessedAt: number[];
}

function succession(old: Flow, next: Flow): { sameSource: boolean; pause: number } | undefined {
  const ssrc = next.packets.get(0, 'ssrc');
  const sharesPort = old.from === next.from || old.to === next.to;
  if (!sharesPort && !old.sources.has(ssrc)) return undefined;
  const before = old.packets.countBefore(next.start + 1);
  // Flows that run side by side are two calls, or the two legs of a relay.
  const overlap = old.packets.countBefore(next.end) - before;
  if (before === 0 || overlap > Math.min(MOST_OVERLAP_PACKETS, next.packets.count / 2)) return undefined;

  const pause = next.start - old.packets.get(before - 1, 'time');
  const step = sequenceStep(old.packets.get(before - 1, 'sequence'), next.packets.get(0, 'sequence'));
  const sameSource =
    old.packets.get(before - 1, 'ssrc') === ssrc && step > -MOST_OVERLAP_PACKETS && step < MOST_LOST_PACKETS;
  const near = sameSource
    ? pause <= LONGEST_PAUSE.sameSource
    : sharesPort && pause <= LONGEST_PAUSE.newSource;
  return near ? { sameSource, pause } : undefined;
}

/** Joins each flow to the one that it takes over from. */
export function followMoves(flows: readonly Flow[]): Path[] {
  const paths: Path[] = [];
  for (const flow of flows.toSorted((a, b) => a.start - b.start)) {
    const [best] = paths
      .flatMap((path) => {
        const latest = path.flows.reduce((a, b) => (b.end > a.end ? b : a));
        const found = succession(latest, flow);
        return found ? { path, ...found } : [];
      })
      .sort((a, b) => Number(b.sameSource) - Number(a.sameSource) || a.pause - b.pause);
    if (!best) paths.push({ flows: [flow], guessedAt: [] });
    best?.path.flows.push(flow);
    if (best?.sameSource === false) best.path.guessedAt.push(flow.start);
  }
  return paths;
}
