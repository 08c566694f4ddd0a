// The file formats are those of the IETF drafts draft-ietf-opsawg-pcap and draft-ietf-opsawg-pcapng.
import { InputError } from '#errors';
import { type Bytes, viewOf } from '../bytes';

export interface Packet {
  linkType: number;
  /** In seconds from the first packet. */
  time: number;
  /** Where its bytes are in the file. */
  at: number;
  length: number;
}

const MAX_PACKET_BYTES = 262_144;
const MAX_INTERFACES = 10_000;
/** A clock that is further off than this was set during the capture, or is damaged. */
const LONGEST_CAPTURE_SECONDS = 366 * 86_400;

/** By the file's first four bytes. */
const PCAP_KINDS: Record<string, { littleEndian: boolean; ticks: number; headerBytes?: number } | undefined> =
  {
    a1b2c3d4: { littleEndian: false, ticks: 1e6 },
    d4c3b2a1: { littleEndian: true, ticks: 1e6 },
    a1b23c4d: { littleEndian: false, ticks: 1e9 },
    '4d3cb2a1': { littleEndian: true, ticks: 1e9 },
    // The "modified" format, which a FRITZ!Box writes.
    a1b2cd34: { littleEndian: false, ticks: 1e6, headerBytes: 24 },
    '34cdb2a1': { littleEndian: true, ticks: 1e6, headerBytes: 24 },
  };

const BLOCK = { section: 0x0a0d0d0a, interface: 1, oldPacket: 2, simplePacket: 3, packet: 6 };
const OPTION = { end: 0, resolution: 9, offset: 14 };

export function captureFormat(head: Buffer): 'pcap' | 'pcapng' | undefined {
  const magic = head.toString('hex', 0, 4);
  return PCAP_KINDS[magic] ? 'pcap' : magic === '0a0d0d0a' ? 'pcapng' : undefined;
}

/** Hands each packet to `take`. Gives the position where the file stops making sense, or its size. */
export function readPackets(bytes: Bytes, take: (packet: Packet) => void): number {
  if (bytes.size < 24) throw new InputError('The capture is cut short within its header.');
  let began: number | undefined;
  return readRecords(bytes, (packet) => {
    began ??= packet.time;
    packet.time = Math.min(Math.max(0, packet.time - began), LONGEST_CAPTURE_SECONDS);
    take(packet);
  });
}

function readRecords(bytes: Bytes, take: (packet: Packet) => void): number {
  const kind = PCAP_KINDS[bytes.read(0, 4).toString('hex')];
  if (!kind) return readBlocks(bytes, take);

  const { littleEndian, ticks, headerBytes = 16 } = kind;
  const linkType = viewOf(bytes.read(20, 4)).getUint32(0, littleEndian) & 0xffff;
  let at = 24;
  while (at + headerBytes <= bytes.size) {
    const head = viewOf(bytes.read(at, 16));
    const time = head.getUint32(0, littleEndian) + head.getUint32(4, littleEndian) / ticks;
    const length = head.getUint32(8, littleEndian);
    if (length > MAX_PACKET_BYTES || at + headerBytes + length > bytes.size) break;
    take({ linkType, time, at: at + headerBytes, length });
    at += headerBytes + length;
  }
  return at;
}

interface Interface {
  linkType: number;
  ticks: number;
  offset: number;
}

function interfaceOf(block: DataView, littleEndian: boolean): Interface {
  const found = { linkType: block.getUint16(8, littleEndian), ticks: 1e6, offset: 0 };
  for (let at = 16; at + 12 <= block.byteLength;) {
    const [code, length] = [block.getUint16(at, littleEndian), block.getUint16(at + 2, littleEndian)];
    if (code === OPTION.end) break;
    const first = block.getUint8(at + 4);
    if (code === OPTION.resolution) found.ticks = (first & 0x80 ? 2 : 10) ** (first & 0x7f);
    if (code === OPTION.offset) found.offset = Number(block.getBigInt64(at + 4, littleEndian));
    at += 4 + 4 * Math.ceil(length / 4);
  }
  return found;
}

function readBlocks(bytes: Bytes, take: (packet: Packet) => void): number {
  let littleEndian = true;
  let interfaces: Interface[] = [];
  let time = 0;
  let at = 0;
  while (at + 12 <= bytes.size) {
    const head = viewOf(bytes.read(at, 28));
    const word = (offset: number): number => head.getUint32(offset, littleEndian);
    const type = word(0);
    if (type === BLOCK.section) {
      littleEndian = head.getUint8(8) === 0x4d;
      interfaces = [];
    }
    const size = word(4);
    if (size < 12 || size % 4 !== 0 || at + size > bytes.size) break;

    if (type === BLOCK.interface) {
      if (size < 20 || interfaces.length === MAX_INTERFACES) break;
      interfaces.push(interfaceOf(viewOf(bytes.read(at, Math.min(size, MAX_PACKET_BYTES))), littleEndian));
    } else if (type === BLOCK.packet || type === BLOCK.oldPacket) {
      const from = interfaces.at(type === BLOCK.packet ? word(8) : head.getUint16(8, littleEndian));
      if (size < 32 || !from || word(20) > Math.min(size - 32, MAX_PACKET_BYTES)) break;
      time = (word(12) * 2 ** 32 + word(16)) / from.ticks + from.offset;
      take({ linkType: from.linkType, time, at: at + 28, length: word(20) });
    } else if (type === BLOCK.simplePacket) {
      if (size < 16 || interfaces.length === 0) break;
      take({
        linkType: interfaces[0].linkType,
        time,
        at: at + 12,
        length: Math.min(word(8), size - 16, MAX_PACKET_BYTES),
      });
    }
    at += size;
  }
  return at;
}
