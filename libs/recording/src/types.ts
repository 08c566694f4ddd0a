import type { CallTrace, Direction, ModemEvent } from '#endpoints';
import type { Control, NgFinding } from '#ng-ecall';

// Times are seconds from the start of the recording; in a capture, from its first packet.

export type RecordedEvent = { at: number; call: number } & (
  | ModemEvent
  /** Who speaks is unknown where both directions share a channel, or no modem signal tells them apart. */
  | { type: 'SPEECH'; direction: Direction | 'unknown'; end: number }
);

export interface RecordedMsd {
  /** When its CRC passed, or its SIP message was sent. */
  at: number;
  call: number;
  via: 'sip' | 'in-band';
  /** All 140 bytes. A shorter one from SIP is filled with zeros. */
  hex: string;
  /** From SIP: how many of them the message had. */
  bytes?: number;
  fields: { path: string; label: string; text: string }[];
  findings: { severity: string; field: string; message: string }[];
  /** Why it does not decode. */
  error: string | null;
}

export type TransferOutcome =
  | 'acknowledged'
  /** A good MSD, in a recording that cannot show whether it was acknowledged. */
  | 'decoded'
  | 'not-acknowledged'
  | 'no-start'
  | 'no-sync'
  | 'cut-short'
  | 'crc-failed'
  | 'profile-mismatch'
  /** Only the PSAP's side of a transfer that got under way. */
  | 'uplink-missing'
  /** No good MSD, and the recording may be why: it has gaps, ends too soon or is a mix. */
  | 'incomplete';

/** One attempt to get an MSD across, from its first modem signal to its last. */
export interface Transfer {
  at: number;
  end: number;
  outcome: TransferOutcome;
  diagnosis: string;
  /** How long modem signals held the line. */
  blockedSeconds: number;
  /** When both sides had been heard to speak after it. Null if they were not, or cannot be told apart. */
  voiceAt: number | null;
}

export type SipOutcome =
  | 'acknowledged'
  /** The ack says `received="false"`. */
  | 'not-received'
  /** The ack names another part. */
  | 'wrong-ref'
  | 'not-acknowledged'
  /** The INVITE got no final response. */
  | 'no-response'
  /** An NG-eCall's INVITE had none, or a request got none. */
  | 'no-msd'
  /** A request got its MSD, which takes no ack. */
  | 'delivered'
  /** The IVS said that it cannot send one. */
  | 'declined'
  /** The INFO with the request, or the one with the MSD, got a SIP error. */
  | 'refused'
  /** The capture may lack the message that would tell. */
  | 'incomplete';

/** One attempt to get an MSD across in SIP. */
export interface SipTransfer {
  at: number;
  /** What began it: the call, the PSAP's request, or an MSD that nobody asked for. */
  kind: 'invite' | 'request' | 'unrequested';
  outcome: SipOutcome;
  diagnosis: string;
}

/** One message, however often it was repeated and passed on. */
export interface RecordedMessage {
  at: number;
  direction: Direction;
  /** Such as "INVITE" or "200 to INVITE". */
  name: string;
  /** How often it was sent again, on the hop where that happened most. */
  repeats: number;
  /** Its SDP and eCall data in words, a line for each thing. */
  summary: string[];
  controls: Control[];
}

export type SipFinding = NgFinding & { at: number };

/** The signalling of one call. */
export interface RecordedDialog {
  callId: string;
  /** The URIs in From and To. */
  from: string;
  to: string;
  /** Where the caller's first request was seen, such as "192.0.2.1:5060 to 192.0.2.2:5060 over UDP". */
  hops: string[];
  ngEcall: boolean;
  /** The INVITE's final response. */
  status: number | null;
  answeredAt: number | null;
  endedAt: number | null;
  /** The first one of the SDP answer, such as "AMR-WB, octet-aligned". */
  codec: string | null;
  /** From the answer to the end of the in-band transfer that opened the call. Null without either. */
  blockedFromAnswerSeconds: number | null;
  /** How the call began and ended, for people. */
  course: string;
  /** That of each transfer, and then whatever else would spoil the call. */
  diagnosis: string[];
  transfers: SipTransfer[];
  messages: RecordedMessage[];
  findings: SipFinding[];
}

export interface RecordedCall {
  /** As the simulators give it. Its times are from its own `startedAt`. */
  trace: CallTrace;
  /** The channel or RTP stream in which each direction was found. */
  sources: Record<Direction, string | null>;
  /** Those of the in-band modem. */
  transfers: Transfer[];
  /** Where a capture has the call's SIP. */
  sip?: RecordedDialog;
}

export interface Analysis {
  format: 'wav' | 'pcap' | 'pcapng';
  /** How the audio is stored, for people. */
  description: string;
  seconds: number;
  profile: string;
  /** A few sentences for each in-band transfer, and after those what the SIP shows. */
  diagnosis: string[];
  /** That of the first in-band transfer. */
  blockedSeconds: number | null;
  events: RecordedEvent[];
  msds: RecordedMsd[];
  /** A WAV file is one call. A capture has one for each Call-ID, and for each pair of RTP streams without SIP. */
  calls: RecordedCall[];
  /** What is wrong with the recording itself. */
  notices: string[];
}
