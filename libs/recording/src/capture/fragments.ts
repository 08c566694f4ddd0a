// RFC 791, 3.2, and RFC 8200, 4.5.
import { type Datagram, hostsOf } from './datagram';
import { word } from './layers';

const MAX_PACKET_BYTES = 65_535;
const MAX_PIECES = 64;
const MAX_OPEN_PACKETS = 256;
const PATIENCE_SECONDS = 30;
/** A capture on several interfaces has each fragment more than once. */
const COPY_SECONDS = 0.1;

interface Open {
  time: number;
  pieces: { offset: number; data: Buffer }[];
  held: number;
  /** Known from the first fragment: an IP header that speaks of no fragments, and whose length is open. */
  header?: Buffer;
  /** Known from the last. */
  length?: number;
  whole?: Buffer;
}

function plainHeader(frame: Buffer, { ip, header }: Datagram): Buffer {
  const isV4 = frame[ip] >> 4 === 4;
  const plain = Buffer.from(frame.subarray(ip, isV4 ? header : ip + 40));
  if (isV4) return plain.fill(0, 2, 4).fill(0, 6, 8);
  return plain.fill(0, 4, 6).fill(frame[header], 6, 7);
}

function joined({ pieces, length, held }: Open): Buffer | undefined {
  if (length === undefined || held < length) return undefined;
  let reached = 0;
  for (const { offset, data } of pieces.toSorted((a, b) => a.offset - b.offset))
    if (offset <= reached) reached = Math.max(reached, offset + data.length);
  if (reached < length) return undefined;
  const whole = Buffer.alloc(reached);
  for (const { offset, data } of pieces) data.copy(whole, offset);
  return whole.subarray(0, length);
}

/** Puts IP packets together, from fragments in any order. */
export class Fragments {
  private readonly open = new Map<string, Open>();

  /** @param lost Gets the beginning of each packet that never became whole. */
  constructor(private readonly lost: (beginning: Buffer, time: number) => void) {}

  /** The whole IP packet, if this fragment completes it. */
  take(frame: Buffer, fragment: Datagram, time: number): Buffer | undefined {
    const { ip, header, start, end } = fragment;
    if (end > frame.length || end <= start) return undefined;
    const isV4 = frame[ip] >> 4 === 4;
    const field = word(frame, isV4 ? ip + 6 : header + 2);
    const [offset, more] = isV4 ? [8 * (field & 0x1fff), field & 0x2000] : [field & 0xfff8, field & 1];
    const id = isV4 ? `${word(frame, ip + 4)} ${frame[ip + 9]}` : frame.toString('hex', header + 4, start);
    const data = frame.subarray(start, end);
    if (offset + data.length > MAX_PACKET_BYTES) return undefined;

    const packet = this.packetFor(`${hostsOf(frame, ip).join(' ')} ${id}`, offset, data, time);
    if (!packet || packet.pieces.length === MAX_PIECES || packet.held > 2 * MAX_PACKET_BYTES)
      return undefined;
    packet.pieces.push({ offset, data: Buffer.from(data) });
    packet.held += data.length;
    if (offset === 0) packet.header = plainHeader(frame, fragment);
    if (!more) packet.length = offset + data.length;
    packet.whole = joined(packet);
    return packet.whole && packet.header && Buffer.concat([packet.header, packet.whole]);
  }

  finish(): void {
    for (const key of this.open.keys()) this.close(key);
  }

  /** Undefined for a copy of a fragment that we have. */
  private packetFor(key: string, offset: number, data: Buffer, time: number): Open | undefined {
    const known = this.open.get(key);
    if (known) {
      const age = Math.abs(time - known.time);
      const twin = known.pieces.find((piece) => piece.offset === offset);
      if (twin?.data.equals(data) && age < (known.whole ? COPY_SECONDS : PATIENCE_SECONDS)) return undefined;
      // Other bytes in the same place are those of a later packet with the same number.
      const clashes = twin && twin.data.length === data.length;
      if (!known.whole && !clashes && age < PATIENCE_SECONDS) return known;
      this.close(key);
    }
    const [oldest] = this.open.keys();
    if (this.open.size === MAX_OPEN_PACKETS) this.close(oldest);
    const packet: Open = { time, pieces: [], held: 0 };
    this.open.set(key, packet);
    return packet;
  }

  private close(key: string): void {
    const packet = this.open.get(key);
    this.open.delete(key);
    const first = packet?.pieces.find(({ offset }) => offset === 0);
    if (first && packet?.header && !packet.whole)
      this.lost(Buffer.concat([packet.header, first.data]), packet.time);
  }
}
