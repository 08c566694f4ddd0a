import type { Bytes } from '../bytes';
import { type Datagram, datagramIn } from './datagram';
import { Fragments } from './fragments';
import { type Layer, LINKS } from './layers';
import { readPackets } from './packets';

const RAW_IP: Layer = { protocol: 'IP', at: 0 };
/** A tunnel's packets may be in fragments, and so may those inside it. */
const MOST_NESTED_FRAGMENTS = 3;

/** `frame` is good only during the call. A datagram that is not all there ends past it. */
export type DatagramTaker = (frame: Buffer, datagram: Datagram, time: number, inFragments: boolean) => void;

/** Hands over each UDP datagram and TCP segment, with IP fragments put together. Gives the time of the last packet. */
export function readDatagrams(bytes: Bytes, take: DatagramTaker): number {
  const fragments = new Fragments((beginning, time) => {
    const datagram = datagramIn(beginning, RAW_IP);
    if (typeof datagram !== 'string' && datagram.protocol === 'UDP') take(beginning, datagram, time, true);
  });
  const unwrap = (frame: Buffer, link: Layer, time: number, depth: number): void => {
    const datagram = datagramIn(frame, link);
    if (typeof datagram === 'string') return;
    if (datagram.protocol !== 'IP fragments') return take(frame, datagram, time, depth > 0);
    const whole = depth < MOST_NESTED_FRAGMENTS && fragments.take(frame, datagram, time);
    if (whole) unwrap(whole, RAW_IP, time, depth + 1);
  };
  let last = 0;
  readPackets(bytes, ({ linkType, time, at, length }) => {
    const link = LINKS[linkType];
    last = Math.max(last, time);
    if (link) unwrap(bytes.read(at, length), link, time, 0);
  });
  fragments.finish();
  return last;
}
