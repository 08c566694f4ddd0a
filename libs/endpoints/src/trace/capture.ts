// A call's packets as a pcap file of raw IP. Each is written as one UDP datagram, whatever carried it.
import { isIPv6 } from 'node:net';
import { opposite } from '../network/line';
import { VIRTUAL_HOSTS } from '../network/virtual-sip';
import type { CallTrace } from './types';

interface Place {
  host: string;
  port: number;
}

export interface CapturedPacket {
  /** In seconds since 1970. */
  time: number;
  from: Place;
  to: Place;
  bytes: Uint8Array;
}

const LINKTYPE_RAW = 101;
const UDP = 17;

function words(bytes: 2 | 4, ...values: number[]): Buffer {
  const buffer = Buffer.alloc(bytes * values.length);
  values.forEach((value, i) => buffer.writeUIntBE(value, bytes * i, bytes));
  return buffer;
}

function addressBytes(host: string, v6: boolean): Buffer {
  if (!v6) return Buffer.from([0, 1, 2, 3].map((i) => Number(host.split('.')[i])));
  const { hostname } = new URL(`http://[${isIPv6(host) ? host.split('%')[0] : '::'}]`);
  const [head, tail = []] = hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return words(2, ...groups.map((group) => parseInt(group, 16)));
}

function checksum(...pieces: Uint8Array[]): number {
  let sum = 0;
  for (const piece of pieces) for (let i = 0; i < piece.length; i++) sum += i % 2 ? piece[i] : piece[i] << 8;
  return 0xffff - (sum % 0xffff);
}

function datagram({ from, to, bytes }: CapturedPacket): Buffer {
  const v6 = isIPv6(from.host) || isIPv6(to.host);
  const addresses = Buffer.concat([addressBytes(from.host, v6), addressBytes(to.host, v6)]);
  const length = 8 + bytes.length;
  const ports = words(2, from.port, to.port, length);
  const udp = [ports, words(2, checksum(addresses, words(2, UDP, length), ports, bytes)), bytes];
  if (v6) return Buffer.concat([words(2, 0x6000, 0, length, (UDP << 8) | 64), addresses, ...udp]);
  const ip = words(2, 0x4500, 20 + length, 0, 0x4000, (64 << 8) | UDP);
  return Buffer.concat([ip, words(2, checksum(ip, addresses)), addresses, ...udp]);
}

export function writeCapture(packets: readonly CapturedPacket[]): Uint8Array {
  const records = packets.flatMap((packet) => {
    const [bytes, microseconds] = [datagram(packet), Math.round(packet.time * 1e6)];
    return [words(4, Math.floor(microseconds / 1e6), microseconds % 1e6, bytes.length, bytes.length), bytes];
  });
  return Buffer.concat([words(4, 0xa1b2c3d4, 0x00020004, 0, 0, 0xffff, LINKTYPE_RAW), ...records]);
}

/** The signalling of a call between two simulators; undefined unless it was over IMS. `epoch` is second 0 of the run. */
export function virtualCapture(
  { bearer, events, startedAt }: CallTrace,
  epoch: number,
): Uint8Array | undefined {
  if (!bearer) return undefined;
  return writeCapture(
    events.flatMap((event) =>
      event.type === 'SIP'
        ? {
            time: epoch + startedAt + event.at,
            from: { host: VIRTUAL_HOSTS[event.side], port: 5060 },
            to: { host: VIRTUAL_HOSTS[opposite(event.side)], port: 5060 },
            bytes: Buffer.from(event.wire, 'base64'),
          }
        : [],
    ),
  );
}
