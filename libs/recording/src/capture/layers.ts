// The headers that stand between the start of a captured frame and its UDP or TCP.

/** The header at `at`. A protocol that we do not read has a name for people in place of its reader's. */
export interface Layer {
  protocol: string;
  at: number;
}

/** Gives the layer that a header carries. It may read past the end of the frame, and then finds zeros. */
type Reader = (frame: Buffer, at: number) => Layer;

const byte = (frame: Buffer, at: number): number => frame[at] ?? 0;
export const word = (frame: Buffer, at: number): number => (byte(frame, at) << 8) | byte(frame, at + 1);

const ETHER_TYPES: Record<number, string | undefined> = {
  0x0800: 'IP',
  0x86dd: 'IP',
  0x0806: 'ARP',
  0x6558: 'Ethernet',
  0x8100: 'VLAN',
  0x88a8: 'VLAN',
  0x9100: 'VLAN',
  0x9200: 'VLAN',
  0x880b: 'PPP',
  0x8864: 'PPPoE',
  0x8847: 'MPLS',
  0x8848: 'MPLS',
  0x88be: 'ERSPAN II',
  0x22eb: 'ERSPAN III',
  0x88e5: 'MACsec (encrypted)',
};

const PPP_PROTOCOLS: Record<number, string | undefined> = { 0x21: 'IP', 0x57: 'IP', 0x281: 'MPLS' };

const IP_PROTOCOLS: Record<number, string | undefined> = {
  1: 'ICMP',
  4: 'IP',
  6: 'TCP',
  17: 'UDP',
  41: 'IP',
  44: 'IP fragments',
  47: 'GRE',
  50: 'IPsec (encrypted)',
  58: 'ICMP',
  132: 'SCTP',
  137: 'MPLS',
};

/** Hop-by-hop options, routing and destination options. */
const IPV6_EXTENSIONS = [0, 43, 60];

/** By link type, as tcpdump.org numbers them. */
export const LINKS: Record<number, Layer | undefined> = {
  0: { protocol: 'IP', at: 4 }, // BSD and Windows loopback
  1: { protocol: 'Ethernet', at: 0 },
  9: { protocol: 'PPP', at: 0 },
  12: { protocol: 'IP', at: 0 }, // raw IP, as some systems number it
  50: { protocol: 'PPP', at: 0 },
  51: { protocol: 'PPPoE', at: 0 },
  101: { protocol: 'IP', at: 0 },
  104: { protocol: 'VLAN', at: 0 }, // Cisco HDLC, which is laid out like a VLAN tag
  108: { protocol: 'IP', at: 4 }, // OpenBSD loopback
  113: { protocol: 'Linux cooked', at: 0 },
  228: { protocol: 'IP', at: 0 },
  229: { protocol: 'IP', at: 0 },
  276: { protocol: 'Linux cooked v2', at: 0 },
};

/** By UDP destination port. */
export const TUNNELS: Record<number, string | undefined> = {
  1701: 'L2TP',
  2152: 'GTP-U',
  4754: 'GRE',
  4789: 'VXLAN',
  6081: 'Geneve',
  6635: 'MPLS',
  8472: 'VXLAN',
  37008: 'TZSP',
};

const byEtherType = (type: number, at: number): Layer => ({
  protocol: ETHER_TYPES[type] ?? `EtherType 0x${type.toString(16).padStart(4, '0')}`,
  at,
});

const typed =
  (typeAt: number, length: number): Reader =>
  (frame, at) =>
    byEtherType(word(frame, at + typeAt), at + length);

const unread = (protocol: string): Layer => ({ protocol, at: 0 });

function ip(frame: Buffer, at: number): Layer {
  const version = byte(frame, at) >> 4;
  let [protocol, next] =
    version === 4 ? [byte(frame, at + 9), at + 4 * (frame[at] & 0x0f)] : [byte(frame, at + 6), at + 40];
  if (version === 4 ? next < at + 20 : version !== 6) return unread('damaged IP');
  if (version === 4 && word(frame, at + 6) & 0x3fff) return { protocol: 'IP fragments', at: next };
  while (version === 6 && IPV6_EXTENSIONS.includes(protocol) && next < frame.length) {
    protocol = frame[next];
    next += 8 + 8 * byte(frame, next + 1);
  }
  return { protocol: IP_PROTOCOLS[protocol] ?? `IP protocol ${protocol}`, at: next };
}

function ppp(frame: Buffer, start: number): Layer {
  // The address and control bytes may be left out, and so may a protocol's leading zero.
  const at = word(frame, start) === 0xff03 ? start + 2 : start;
  const [type, length] = byte(frame, at) & 1 ? [frame[at], 1] : [word(frame, at), 2];
  return { protocol: PPP_PROTOCOLS[type] ?? 'PPP control', at: at + length };
}

/** RFC 3032. The last label does not say what follows, so its first four bits must (RFC 4385). */
function mpls(frame: Buffer, at: number): Layer {
  const next = at + 4;
  if (!(byte(frame, at + 2) & 1)) return { protocol: 'MPLS', at: next };
  const first = byte(frame, next) >> 4;
  if (first === 4 || first === 6) return { protocol: 'IP', at: next };
  const hasControlWord = first === 0 && word(frame, next + 16) in ETHER_TYPES;
  return { protocol: 'Ethernet', at: hasControlWord ? next + 4 : next };
}

/** RFC 2784 and 2890, and PPTP's variant. */
function gre(frame: Buffer, at: number): Layer {
  const [flags, type] = [word(frame, at), word(frame, at + 2)];
  const [checksum, key, sequence, acknowledgement] = [0x8000, 0x2000, 0x1000, 0x80].map((bit) =>
    flags & bit ? 4 : 0,
  );
  const next = byEtherType(type, at + 4 + checksum + key + sequence + acknowledgement);
  // ERSPAN I has the same type as II, but no sequence number and no header.
  return next.protocol === 'ERSPAN II' && !sequence ? { ...next, protocol: 'Ethernet' } : next;
}

function erspan3(frame: Buffer, at: number): Layer {
  const flags = word(frame, at + 10);
  return { protocol: ((flags >> 10) & 0x1f) === 2 ? 'IP' : 'Ethernet', at: at + (flags & 1 ? 20 : 12) };
}

/** TS 29.281 5.1 and 5.2. */
function gtpU(frame: Buffer, at: number): Layer {
  const flags = byte(frame, at);
  if (flags >> 4 !== 3 || byte(frame, at + 1) !== 0xff) return unread('GTP signalling');
  let next = at + (flags & 7 ? 12 : 8);
  // Each extension header gives its length first, and the type of the next one last.
  while (flags & 4 && byte(frame, next - 1) !== 0 && byte(frame, next) > 0) next += 4 * frame[next];
  return { protocol: 'IP', at: next };
}

function tzsp(frame: Buffer, at: number): Layer {
  const [padding, end] = [0, 1];
  if (byte(frame, at) !== 1 || word(frame, at + 2) !== 1) return unread('TZSP without Ethernet');
  let tag = at + 4;
  while (tag < frame.length && frame[tag] !== end)
    tag += frame[tag] === padding ? 1 : 2 + byte(frame, tag + 1);
  return { protocol: 'Ethernet', at: tag + 1 };
}

/** RFC 2661 3.1. */
function l2tp(frame: Buffer, at: number): Layer {
  const flags = word(frame, at);
  if ((flags & 0x800f) !== 2) return unread('L2TP control');
  const next = at + 6 + (flags & 0x4000 ? 2 : 0) + (flags & 0x0800 ? 4 : 0);
  return { protocol: 'PPP', at: flags & 0x0200 ? next + 2 + word(frame, next) : next };
}

/** Where the IP packet at `at` ends. A network card that cuts up large packets itself leaves their length 0. */
export function ipEnd(frame: Buffer, at: number): number {
  const [length, header] = byte(frame, at) >> 4 === 4 ? [word(frame, at + 2), 0] : [word(frame, at + 4), 40];
  return length === 0 ? frame.length : at + header + length;
}

export const READERS: Record<string, Reader | undefined> = {
  Ethernet: typed(12, 14),
  VLAN: typed(2, 4),
  'Linux cooked': typed(14, 16),
  'Linux cooked v2': typed(0, 20),
  PPPoE: (_, at) => ({ protocol: 'PPP', at: at + 6 }),
  PPP: ppp,
  MPLS: mpls,
  IP: ip,
  GRE: gre,
  'ERSPAN II': (_, at) => ({ protocol: 'Ethernet', at: at + 8 }),
  'ERSPAN III': erspan3,
  'GTP-U': gtpU,
  VXLAN: (_, at) => ({ protocol: 'Ethernet', at: at + 8 }),
  Geneve: (frame, at) => byEtherType(word(frame, at + 2), at + 8 + 4 * (byte(frame, at) & 0x3f)),
  TZSP: tzsp,
  L2TP: l2tp,
};
