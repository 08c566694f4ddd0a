import type { Message } from '#sip-message';
import type { HostPort } from './address';

/** A SIP message or an RTP packet of one call, as it was on the wire. */
export interface CallPacket {
  sent: boolean;
  /** Over TCP too, the port is the one that we listen on. */
  local: HostPort;
  peer: HostPort;
  bytes: Uint8Array;
  /** Not for RTP. */
  message?: Message;
  /** By `performance.now()`. */
  time: number;
}

export type Tap = (packet: CallPacket) => void;
