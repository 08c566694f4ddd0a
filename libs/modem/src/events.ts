import type { ModulatorMode } from './constants';

/** Sample positions, counted from the first sample that the receiver was given. */
export interface Span {
  start: number;
  end: number;
}

/** A muted field of a modem signal. Only here can other audio be told from the modem's. */
export interface Pause extends Span {
  /** At its quietest, in dB against the pulses before it. */
  level: number;
}

/** A message in the 400 ms format of TS 26.267 6.1.4, which the IVS borrows for PUSH (5.1.9). */
export type FeedbackMessage = { type: 'START' | 'NACK' | 'ACK' | 'PUSH' } | { type: 'HLACK'; value: number };

export type FeedbackEvent = Span & { reliable: boolean } & (
    { type: 'START' | 'NACK' | 'ACK' } | { type: 'HLACK'; value: number }
  );

export type NecEvent = Span & { type: 'NEC'; phaseReversals: number };

export type DownlinkEvent = FeedbackEvent | NecEvent;

export type UplinkEvent = Span &
  (
    | { type: 'PUSH' }
    | { type: 'SYNC'; mode: ModulatorMode; inverted: boolean }
    /** Starts with its sync frame. `versions` counts the redundancy versions it took, whole or in part. */
    | { type: 'MSD'; msd: Uint8Array; mode: ModulatorMode; versions: number }
    | { type: 'CRC_FAILED'; version: number }
    /** One whole transmission, from its sync frame to where the signal stopped. */
    | { type: 'SIGNAL_END' }
  );
