import type { Ends } from './addresses';
import { type Layer, READERS, TUNNELS, word } from './layers';

export const MAX_LAYERS = 24;
const UDP_HEADER_BYTES = 8;
const RTP_VERSION = 2;

export interface Datagram extends Ends {
  /** Where the payload is in the frame. It ends past the frame if the capture cut it off. */
  start: number;
  end: number;
}

function datagramAt(frame: Buffer, ip: number, udp: number): Datagram {
  const [addresses, width] = frame[ip] >> 4 === 4 ? [ip + 12, 4] : [ip + 8, 16];
  const side = (index: number): string =>
    frame.toString('hex', addresses + index * width, addresses + (index + 1) * width) +
    frame.toString('hex', udp + 2 * index, udp + 2 * index + 2);
  return { from: side(0), to: side(1), start: udp + UDP_HEADER_BYTES, end: udp + word(frame, udp + 4) };
}

/** The innermost UDP datagram in a frame or, for people, what the frame holds instead. */
export function datagramIn(frame: Buffer, link: Layer): Datagram | string {
  let { protocol, at } = link;
  let ip = 0;
  /** A call may happen to use a tunnel's port. */
  let perhapsRtp: Datagram | undefined;
  for (let depth = 0; depth < MAX_LAYERS; depth++) {
    const read = READERS[protocol];
    if (!read && protocol !== 'UDP') return perhapsRtp ?? protocol;
    if (at + UDP_HEADER_BYTES > frame.length) return perhapsRtp ?? 'headers that the capture cut off';
    if (protocol === 'IP') ip = at;
    if (read) {
      ({ protocol, at } = read(frame, at));
      continue;
    }
    const tunnel = TUNNELS[word(frame, at + 2)];
    if (!tunnel) return datagramAt(frame, ip, at);
    if (frame[at + UDP_HEADER_BYTES] >> 6 === RTP_VERSION) perhapsRtp = datagramAt(frame, ip, at);
    [protocol, at] = [tunnel, at + UDP_HEADER_BYTES];
  }
  return perhapsRtp ?? `more than ${MAX_LAYERS} nested headers`;
}
