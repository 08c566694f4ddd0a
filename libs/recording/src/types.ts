import type { CallTrace, Direction, ModemEvent } from '#endpoints';

// Times are seconds from the start of the recording; in a capture, from its first packet.

export type RecordedEvent = { at: number; call: number } & (
  | ModemEvent
  /** Who speaks is unknown where both directions share a channel, or no modem signal tells them apart. */
  | { type: 'SPEECH'; direction: Direction | 'unknown'; end: number }
);

export interface RecordedMsd {
  /** When its CRC passed. */
  at: number;
  call: number;
  /** All 140 bytes. */
  hex: string;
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

export interface RecordedCall {
  /** As the simulators give it. Its times are from its own `startedAt`. */
  trace: CallTrace;
  /** The channel or RTP stream in which each direction was found. */
  sources: Record<Direction, string | null>;
  transfers: Transfer[];
}

export interface Analysis {
  format: 'wav' | 'pcap' | 'pcapng';
  /** How the audio is stored, for people. */
  description: string;
  seconds: number;
  profile: string;
  /** A few sentences for each transfer. */
  diagnosis: string[];
  /** That of the first transfer. */
  blockedSeconds: number | null;
  events: RecordedEvent[];
  msds: RecordedMsd[];
  /** A WAV file is one call. A capture has one for each pair of RTP streams. */
  calls: RecordedCall[];
  /** What is wrong with the recording itself. */
  notices: string[];
}
