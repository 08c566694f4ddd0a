import { SocketAddress } from 'node:net';

const UDP = 17;
const IP_TYPES = [0x0800, 0x86dd];
const VLAN_TYPES = [0x8100, 0x88a8, 0x9100];
/** Hop-by-hop options, routing and destination options. */
const IPV6_EXTENSIONS = [0, 43, 60];

/** By link type: the header's length, and where it names the protocol that follows. */
const LINKS: Record<number, { length: number; typeAt?: number } | undefined> = {
  0: { length: 4 }, // BSD and Windows loopback
  1: { length: 14, typeAt: 12 }, // Ethernet
  12: { length: 0 }, // raw IP, as some systems number it
  101: { length: 0 }, // raw IP
  108: { length: 4 }, // OpenBSD loopback
  113: { length: 16, typeAt: 14 }, // Linux cooked
  228: { length: 0 }, // IPv4
  229: { length: 0 }, // IPv6
  276: { length: 20, typeAt: 0 }, // Linux cooked, version 2
};

export const isKnownLink = (linkType: number): boolean => linkType in LINKS;

export interface Datagram {
  /** The address and then the port, in hex. */
  from: string;
  to: string;
  /** Where the payload is in the frame. It ends past the frame if the capture cut it off. */
  start: number;
  end: number;
}

function ipStart(frame: Buffer, linkType: number): number | undefined {
  const link = LINKS[linkType];
  if (link?.typeAt === undefined) return link?.length;
  let { length, typeAt } = link;
  while (length < frame.length && VLAN_TYPES.includes(frame.readUInt16BE(typeAt))) {
    typeAt = length + 2;
    length += 4;
  }
  return length < frame.length && IP_TYPES.includes(frame.readUInt16BE(typeAt)) ? length : undefined;
}

/** The UDP datagram in a frame. Fragments are passed over, since no voice packet is that large. */
export function datagramIn(frame: Buffer, linkType: number): Datagram | undefined {
  const ip = ipStart(frame, linkType);
  if (ip === undefined || ip + 28 > frame.length) return undefined;
  const version = frame[ip] >> 4;
  let [protocol, udp] =
    version === 4 ? [frame[ip + 9], ip + 4 * (frame[ip] & 0x0f)] : [frame[ip + 6], ip + 40];
  if (version === 4 ? udp < ip + 20 || frame.readUInt16BE(ip + 6) & 0x3fff : version !== 6) return undefined;
  while (version === 6 && IPV6_EXTENSIONS.includes(protocol) && udp + 8 <= frame.length) {
    protocol = frame[udp];
    udp += 8 + 8 * frame[udp + 1];
  }
  if (protocol !== UDP || udp + 8 > frame.length) return undefined;

  const [addresses, width] = version === 4 ? [ip + 12, 4] : [ip + 8, 16];
  const side = (index: number): string =>
    frame.toString('hex', addresses + index * width, addresses + (index + 1) * width) +
    frame.toString('hex', udp + 2 * index, udp + 2 * index + 2);
  return { from: side(0), to: side(1), start: udp + 8, end: udp + frame.readUInt16BE(udp + 4) };
}

export const hostOf = (end: string): string => end.slice(0, -4);

export function describeEnd(end: string): string {
  const [host, port] = [hostOf(end), parseInt(end.slice(-4), 16)];
  if (host.length === 8) return `${Buffer.from(host, 'hex').join('.')}:${port}`;
  const { address } = new SocketAddress({ address: host.replace(/.{4}(?!$)/g, '$&:'), family: 'ipv6' });
  return `[${address}]:${port}`;
}
