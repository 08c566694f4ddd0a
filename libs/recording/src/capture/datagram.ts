import type { Ends } from './addresses';
import { ipEnd, type Layer, READERS, TUNNELS, word } from './layers';

export const MAX_LAYERS = 24;
const UDP_HEADER_BYTES = 8;
const TCP_HEADER_BYTES = 20;
const RTP_VERSION = 2;
/** The lengths of ESP's integrity check that IMS uses. */
const CHECK_BYTES = [12, 16];

/** A UDP datagram, a TCP segment or a fragment of an IP packet. Its places are in the frame. */
export interface Datagram {
  protocol: 'UDP' | 'TCP' | 'IP fragments';
  /** Where its IP header is, and its own. */
  ip: number;
  header: number;
  /** Its payload, which ends past the frame if the capture cut it off. */
  start: number;
  end: number;
}

/** The two IP addresses, in hex. */
export function hostsOf(frame: Buffer, ip: number): [string, string] {
  const [at, width] = frame[ip] >> 4 === 4 ? [ip + 12, 4] : [ip + 8, 16];
  return [frame.toString('hex', at, at + width), frame.toString('hex', at + width, at + 2 * width)];
}

export function endsOf(frame: Buffer, { ip, header }: Datagram): Ends {
  const [from, to] = hostsOf(frame, ip);
  return {
    from: from + frame.toString('hex', header, header + 2),
    to: to + frame.toString('hex', header + 2, header + 4),
  };
}

/** ESP that signs without encrypting (RFC 2410) shows only in its trailer: padding of 1, 2, 3…, its length, and the protocol. */
function insideEsp(frame: Buffer, at: number, end: number): (Layer & { end: number }) | undefined {
  for (const check of end <= frame.length ? CHECK_BYTES : []) {
    const trailer = end - check - 2;
    const [start, padding, next] = [at + 8, trailer - frame[trailer], frame[trailer + 1]];
    if (!(padding > start) || frame.subarray(padding, trailer).some((value, n) => value !== n + 1)) continue;
    if (next === 6) return { protocol: 'TCP', at: start, end: padding };
    if (next === 17 && start + word(frame, start + 4) === padding)
      return { protocol: 'UDP', at: start, end: padding };
  }
  return undefined;
}

const isCapital = (code: number): boolean => code >= 0x41 && code <= 0x5a;

/** The innermost datagram in a frame or, for people, what the frame holds instead. */
export function datagramIn(frame: Buffer, link: Layer): Datagram | string {
  let { protocol, at } = link;
  let [ip, end] = [0, 0];
  /** A call's RTP or SIP may happen to use a tunnel's port. */
  let perhaps: Datagram | undefined;
  for (let depth = 0; depth < MAX_LAYERS; depth++) {
    if (protocol === 'IPsec (encrypted)')
      ({ protocol, at, end } = insideEsp(frame, at, end) ?? { protocol, at, end });
    if (protocol === 'IP fragments')
      return perhaps ?? { protocol, ip, header: at, start: frame[ip] >> 4 === 4 ? at : at + 8, end };
    if (protocol === 'TCP' && at + TCP_HEADER_BYTES <= frame.length)
      return perhaps ?? { protocol, ip, header: at, start: at + 4 * (frame[at + 12] >> 4), end };

    const read = READERS[protocol];
    if (!read && protocol !== 'UDP') return perhaps ?? protocol;
    if (at + UDP_HEADER_BYTES > frame.length) return perhaps ?? 'headers that the capture cut off';
    if (protocol === 'IP') [ip, end] = [at, ipEnd(frame, at)];
    if (read) {
      ({ protocol, at } = read(frame, at));
      continue;
    }
    const start = at + UDP_HEADER_BYTES;
    const datagram: Datagram = { protocol: 'UDP', ip, header: at, start, end: at + word(frame, at + 4) };
    const tunnel = TUNNELS[word(frame, at + 2)];
    if (!tunnel) return datagram;
    if (frame[start] >> 6 === RTP_VERSION || (isCapital(frame[start]) && isCapital(frame[start + 1])))
      perhaps = datagram;
    [protocol, at] = [tunnel, start];
  }
  return perhaps ?? `more than ${MAX_LAYERS} nested headers`;
}
