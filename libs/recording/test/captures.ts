import { encodeALaw, encodeMuLaw } from '#channel';

/** Big-endian fields, each given as [bytes, value] or as bytes. */
export const pack = (...fields) =>
  Buffer.concat(
    fields.map((field) => {
      if (!Array.isArray(field)) return field;
      const bytes = Buffer.alloc(field[0]);
      bytes.writeUIntBE(field[1] % 256 ** field[0], 0, field[0]);
      return bytes;
    }),
  );

export const rtp = ({ payloadType, sequence, timestamp, ssrc, payload }) =>
  pack([1, 0x80], [1, payloadType], [2, sequence], [4, timestamp], [4, ssrc], payload);

/** Audio as RTP packets from host `from` to host `to`. Both counters wrap within the first seconds. */
export function packetsOf(samples, { from, to, port = 4000, payloadType = 8, size = 160, start = 0 }) {
  const bytes = (payloadType === 0 ? encodeMuLaw : encodeALaw)(samples);
  return Array.from({ length: Math.floor(bytes.length / size) }, (_, n) => ({
    ...{ from, to, port, payloadType, ssrc: from },
    time: start + (n * size) / 8000,
    sequence: 65_400 + n,
    timestamp: 2 ** 32 - 20_000 + n * size,
    payload: bytes.subarray(n * size, (n + 1) * size),
  }));
}

function udp(packet) {
  const body = packet.bytes ?? rtp(packet);
  return pack(
    [2, packet.fromPort ?? packet.port + packet.from],
    [2, packet.toPort ?? packet.port + packet.to],
    [2, 8 + body.length],
    [2, 0],
    body,
  );
}

export function ipv4(packet, protocol = 17, body = udp(packet)) {
  const address = (host) => Buffer.from([192, 0, 2, host]);
  return pack(
    [2, 0x4500],
    [2, 20 + body.length],
    [4, 0x4000],
    [1, 64],
    [1, protocol],
    [2, 0],
    address(packet.from),
    address(packet.to),
    body,
  );
}

/** With a destination options header. */
export function ipv6(packet) {
  const body = pack([1, 17], [1, 0], [2, 0x0104], [4, 0], udp(packet));
  const address = (host) => pack([4, 0x20010db8], Buffer.alloc(11), [1, host]);
  return pack(
    [4, 0x60000000],
    [2, body.length],
    [1, 60],
    [1, 64],
    address(packet.from),
    address(packet.to),
    body,
  );
}

export const MACS = Buffer.alloc(12, 2);

/** By name: the link type, and how it frames a packet. */
export const LINKS = {
  Ethernet: [1, (packet) => pack(MACS, [2, 0x0800], ipv4(packet), [4, 0xdeadbeef])],
  'two VLAN tags and IPv6': [
    1,
    (packet) => pack(MACS, [4, 0x88a80005], [4, 0x81000007], [2, 0x86dd], ipv6(packet)),
  ],
  'Linux cooked': [113, (packet) => pack([4, 1], [2, 6], Buffer.alloc(8), [2, 0x0800], ipv4(packet))],
  'Linux cooked v2': [
    276,
    (packet) => pack([2, 0x86dd], [2, 0], [4, 1], [2, 1], [2, 6], Buffer.alloc(8), ipv6(packet)),
  ],
  loopback: [0, (packet) => pack([4, 0x02000000], ipv4(packet))],
  'raw IP': [101, ipv4],
};

const EPOCH = 1_800_000_000;
const inOrder = (packets) => packets.toSorted((a, b) => a.time - b.time);

export function pcap(packets, [linkType, frameOf] = LINKS.Ethernet, snap = 65_535) {
  const records = inOrder(packets).map((packet) => {
    const frame = frameOf(packet);
    const [micros, kept] = [Math.round(packet.time * 1e6), frame.subarray(0, snap)];
    return pack(
      [4, EPOCH + Math.floor(micros / 1e6)],
      [4, micros % 1e6],
      [4, kept.length],
      [4, frame.length],
      kept,
    );
  });
  return Buffer.concat([
    pack([4, 0xa1b2c3d4], [2, 2], [2, 4], [4, 0], [4, 0], [4, snap], [4, linkType]),
    ...records,
  ]);
}

/** With times in milliseconds. */
export function pcapng(packets, [linkType, frameOf] = LINKS.Ethernet) {
  const block = (type, ...fields) => {
    const body = pack(...fields);
    const size = 12 + 4 * Math.ceil(body.length / 4);
    return pack([4, type], [4, size], body, Buffer.alloc(size - 12 - body.length), [4, size]);
  };
  return Buffer.concat([
    block(0x0a0d0d0a, [4, 0x1a2b3c4d], [2, 1], [2, 0], Buffer.alloc(8, 0xff)),
    block(1, [2, linkType], [2, 0], [4, 0], [2, 9], [2, 1], [4, 0x03000000], [4, 0]),
    ...inOrder(packets).map((packet) => {
      const frame = frameOf(packet);
      return block(
        6,
        [4, 0],
        [2, 0],
        [6, EPOCH * 1000 + Math.round(packet.time * 1000)],
        [4, frame.length],
        [4, frame.length],
        frame,
      );
    }),
  ]);
}
