// The audio of a call whose SIP is in the capture.
import type { Flow } from '../capture/flow';
import type { Path } from '../capture/moves';
import type { Stream } from '../capture/stream';
import type { Track } from '../track';
import type { Dialog, Party } from './dialog';
import type { CaptureFacts } from './story';

export interface SignalledCall {
  dialog: Dialog;
  capture: CaptureFacts;
  /** What each party sent. */
  audio: Partial<Record<Party, { stream: Stream; track: Track }>>;
}

function sideBySide(a: Flow, b: Flow): boolean {
  const shared = Math.min(a.end, b.end) - Math.max(a.start, b.start);
  return shared > Math.min(a.end - a.start, b.end - b.start) / 2;
}

const sameSource = (a: Flow, b: Flow): boolean => b.sources.has(a.packets.get(0, 'ssrc'));

/**
 * One path for each party of each call. Of the legs of a relay, that is the one nearest the receiver.
 * `rest` has the flows that no SDP explains.
 */
export function pathsBySdp(flows: readonly Flow[]): { paths: Path[]; rest: Flow[] } {
  const taken = new Map<string, Flow[]>();
  const rest: Flow[] = [];
  const distanceOf = ({ claim }: Flow): number => claim?.distance ?? 0;
  for (const flow of flows.toSorted(
    (a, b) => distanceOf(a) - distanceOf(b) || b.packets.count - a.packets.count,
  )) {
    if (!flow.claim) {
      rest.push(flow);
      continue;
    }
    const key = `${flow.claim.call.index} ${flow.claim.sender}`;
    const path = taken.get(key) ?? [];
    const rival = path.find((other) => sideBySide(flow, other));
    if (!rival) taken.set(key, [...path, flow]);
    else if (distanceOf(rival) === distanceOf(flow) && !sameSource(flow, rival)) rest.push(flow);
  }
  const paths = [...taken.values()].map((path) => ({
    flows: path.sort((a, b) => a.start - b.start),
    guessedAt: [],
  }));
  return { paths, rest };
}
