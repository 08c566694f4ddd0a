import { ipv4, ipv6, MACS, pack } from './captures';

const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const ethernet = (type, ...body) => pack(MACS, [2, type], ...body);
const frame = (packet) => ethernet(0x0800, ipv4(packet));

// Both directions of a call go through a tunnel the same way, as a mirror sends them.
const ENDS = { from: 201, to: 202 };
const overIp = (protocol, ...body) => ethernet(0x0800, ipv4(ENDS, protocol, pack(...body)));
const overUdp = (toPort, ...body) => frame({ ...ENDS, fromPort: 50_000, toPort, bytes: pack(...body) });

function sized(before, ...body) {
  const bytes = pack(...body);
  return pack(hex(before), [2, bytes.length], bytes);
}

function gtp(flags, options, inner) {
  const rest = pack(hex(options), inner);
  return overUdp(2152, [1, flags], [1, 0xff], [2, rest.length], [4, 7], rest);
}

const pppoe = (packet) => sized('1100 0001', [2, 0x21], ipv4(packet));
const onEthernet = (frameOf) => [1, frameOf];

/** By name: the link type, and how it frames a packet. */
export const TUNNELS = {
  'PPPoE in a VLAN': onEthernet((p) => ethernet(0x8100, hex('0007 8864'), pppoe(p))),
  'a PPPoE link': [51, pppoe],
  'a PPP link': [9, (p) => pack(hex('ff03 0057'), ipv6(p))],
  'Cisco HDLC': [104, (p) => pack(hex('0f00 0800'), ipv4(p))],
  'two MPLS labels': onEthernet((p) => ethernet(0x8847, hex('00010040 00011140'), ipv4(p))),
  'an MPLS pseudowire': onEthernet((p) => ethernet(0x8847, hex('00011140 00000001'), frame(p))),
  'IPv4 in IP': onEthernet((p) => overIp(4, ipv4(p))),
  'IPv6 in IP': onEthernet((p) => overIp(41, ipv6(p))),
  GRE: onEthernet((p) => overIp(47, hex('0000 0800'), ipv4(p))),
  'GRE with every option, bridging': onEthernet((p) =>
    overIp(47, hex('b000 6558 00000000 00000005 00000001'), frame(p)),
  ),
  'ERSPAN I': onEthernet((p) => overIp(47, hex('0000 88be'), frame(p))),
  'ERSPAN II': onEthernet((p) => overIp(47, hex('1000 88be 00000001 10010001 00000000'), frame(p))),
  'GTP-U': onEthernet((p) => gtp(0x30, '', ipv4(p))),
  'GTP-U with a sequence number': onEthernet((p) => gtp(0x32, '0001 0000', ipv6(p))),
  'GTP-U with extension headers, mirrored by ERSPAN III': onEthernet((p) =>
    overIp(
      47,
      hex('1000 22eb 00000001 20010001 00000000 00000001 0c000000 00000000'),
      gtp(0x34, '0000 00c0 01000185 01100100', ipv4(p)),
    ),
  ),
  VXLAN: onEthernet((p) => overUdp(4789, hex('08000000 00000100'), frame(p))),
  'Geneve with an option': onEthernet((p) =>
    overUdp(6081, hex('0200 6558 00000100 ffff0101 00000000'), frame(p)),
  ),
  'TZSP with tags': onEthernet((p) => overUdp(37008, hex('01000001 00 290200d6 01'), frame(p))),
  L2TP: onEthernet((p) => overUdp(1701, hex('0802 0001 0001 0000 0000 ff03 0021'), ipv4(p))),
};

/** IP in IP, `depth` times. */
export const nested = (depth) => [
  101,
  (packet) => Array.from({ length: depth }).reduce((inner) => ipv4(ENDS, 4, inner), ipv4(packet)),
];
