export const RTP_HEADER_BYTES = 12;
/** The audio in each packet that we send. */
export const FRAME_MS = 20;

export interface RtpHeader {
  payloadType: number;
  sequence: number;
  timestamp: number;
  ssrc: number;
}

export interface RtpPacket extends RtpHeader {
  payload: Uint8Array;
}

/** How far sequence number `to` is ahead of `from`, across a wrap. */
export const sequenceStep = (from: number, to: number): number => ((to - from) << 16) >> 16;

/** RFC 3550, 5.1. Undefined for anything else, RTCP included. */
export function parseRtp(bytes: Buffer): RtpPacket | undefined {
  if (bytes.length < RTP_HEADER_BYTES || bytes[0] >> 6 !== 2) return undefined;
  if (bytes[1] >= 192 && bytes[1] <= 223) return undefined;
  let start = RTP_HEADER_BYTES + 4 * (bytes[0] & 0x0f);
  if (bytes[0] & 0x10) {
    if (start + 4 > bytes.length) return undefined;
    start += 4 + 4 * bytes.readUInt16BE(start + 2);
  }
  const end = bytes.length - (bytes[0] & 0x20 ? bytes[bytes.length - 1] : 0);
  if (start > end) return undefined;
  return {
    payloadType: bytes[1] & 0x7f,
    sequence: bytes.readUInt16BE(2),
    timestamp: bytes.readUInt32BE(4),
    ssrc: bytes.readUInt32BE(8),
    payload: bytes.subarray(start, end),
  };
}

export function writeRtpHeader(packet: Buffer, header: RtpHeader, marker: boolean): void {
  packet[0] = 0x80;
  packet[1] = header.payloadType | (marker ? 0x80 : 0);
  packet.writeUInt16BE(header.sequence & 0xffff, 2);
  packet.writeUInt32BE(header.timestamp >>> 0, 4);
  packet.writeUInt32BE(header.ssrc, 8);
}
