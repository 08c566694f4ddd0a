import type { Direction } from '#endpoints';
import { SAMPLE_RATE } from '#modem';
import type { Track } from '../track';
import { hostOf } from './addresses';
import type { Stream } from './stream';

export interface Side {
  stream: Stream;
  track: Track;
}

/** What pairing asks of a side, worked out once. */
interface Known extends Side {
  /** Each of its flows as "from to", and as its way back would be. */
  ports: Ways;
  hosts: Ways;
  /** Of its modem signals, if it has any. An uplink may hold the downlink's echo. */
  direction?: Direction;
}

interface Ways {
  there: Set<string>;
  back: string[];
}

function know(side: Side): Known {
  const waysOf = (part: (end: string) => string): Ways => ({
    there: new Set(side.stream.flows.map(({ from, to }) => `${part(from)} ${part(to)}`)),
    back: [...new Set(side.stream.flows.map(({ from, to }) => `${part(to)} ${part(from)}`))],
  });
  const { signals } = side.track;
  const direction = (signals.find((signal) => signal.direction === 'uplink') ?? signals.at(0))?.direction;
  return { ...side, ports: waysOf((end) => end), hosts: waysOf(hostOf), direction };
}

const reverses = (one: Ways, other: Ways): boolean => one.back.some((way) => other.there.has(way));
const overlap = ({ stream: a }: Side, { stream: b }: Side): boolean =>
  a.start < b.lastHeard && b.start < a.lastHeard;
const apart = ({ stream: a }: Side, { stream: b }: Side): number => Math.abs(a.start - b.start);

/** One holds an IVS's signals and the other a PSAP's, which two legs of one direction through a relay do not. */
const converse = (a: Known, b: Known): boolean =>
  a.direction !== undefined && b.direction !== undefined && a.direction !== b.direction && overlap(a, b);

const meet = ({ stream: a }: Side, { stream: b }: Side): boolean =>
  hostOf(a.flows[0].from) === hostOf(b.flows[0].to) || hostOf(a.flows[0].to) === hostOf(b.flows[0].from);

/** The signs that two streams are one call, surest first. */
const SIGNS: ((a: Known, b: Known) => boolean)[] = [
  (a, b) => reverses(a.ports, b.ports),
  (a, b) => overlap(a, b) && reverses(a.hosts, b.hosts),
  (a, b) => converse(a, b) && meet(a, b),
  (a, b) => converse(a, b) && apart(a, b) < SAMPLE_RATE,
];

/** The calls: two sides each, or one that has no partner. */
export function pairUp(sides: readonly Side[]): Side[][] {
  const free = new Set(sides.map(know));
  const calls: Side[][] = [];
  for (const shows of SIGNS) {
    for (const one of free) {
      const [other] = [...free]
        .filter((candidate) => candidate !== one && shows(one, candidate))
        .sort((a, b) => apart(one, a) - apart(one, b));
      if (!other) continue;
      calls.push([one, other]);
      free.delete(one);
      free.delete(other);
    }
  }
  return [...calls, ...[...free].map((alone) => [alone])];
}
