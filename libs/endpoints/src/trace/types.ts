import type { Role, TimerName, TimerValues } from '#catalog';
import type { OpenChoice } from '#modem';
import type { Msd } from '#msd';
import type { EcallData } from '#ng-ecall';

export type Direction = 'uplink' | 'downlink';

/** A direction of the line, or what a side's loudspeaker plays. */
export type ListeningPoint = Direction | Role;

export type ClearCause = 'normal' | 'busy' | 'no-answer' | 'rejected' | 'unreachable' | 'failure';

export interface CallSetup {
  /** The side that dials. A telephone or a third-party service counts as the side it stands in for. */
  from: Role;
  caller: string;
  called: string;
  /** `ecall` is an emergency call (TS12); the others are ordinary calls (TS11). */
  service: 'ecall' | 'test' | 'third-party' | 'voice' | 'callback';
  /** The emergency service category: 0x20 manual, 0x40 automatic. */
  category?: number;
}

export type SignallingEvent =
  /** RELEASE: a side has let go of a call that was cleared by the other side or the network. */
  | { type: 'DIAL' | 'RINGING' | 'ANSWER' | 'RELEASE'; side: Role }
  | { type: 'CLEAR'; side: Role | 'network'; cause: ClearCause };

/** One SIP message, without its retransmissions. */
export interface SipEvent {
  type: 'SIP';
  /** Who sent it. */
  side: Role;
  /** Of a response, its request's. */
  method: string;
  /** With `method` and the requester's side, it pairs a response with its request. */
  cseq: number;
  /** Of a response. */
  status?: number;
  /** Of a request. */
  uri?: string;
  data: EcallData;
  /** `data` and the SDP in words, a line for each thing. */
  summary: string[];
  /** The whole message, in base64. */
  wire: string;
}

/** Found in the audio where it arrives. It lasts from `at` to `end`. */
export type ModemEvent = {
  direction: Direction;
  end: number;
  /** A message from the PSAP that was hard to read, and may have been another. */
  faint?: boolean;
} & (
  | { type: 'PUSH' | 'START' | 'NACK' | 'ACK' | 'NEC' }
  | { type: 'HLACK'; value: number }
  | { type: 'SYNC'; mode: 'fast' | 'robust' }
  | { type: 'CRC_FAILED'; version: number }
  /** From the sync to the good CRC; all 140 bytes. */
  | { type: 'MSD'; hex: string }
  /** One whole uplink transmission, from its sync until the signal stopped. */
  | { type: 'TRANSMISSION' }
);

/** `end` grows for as long as the speech goes on. */
export interface SpeechEvent {
  type: 'SPEECH';
  where: ListeningPoint;
  end: number;
  /** On the line from a real device: when it first had a pitch that an echo of our own voice would not have. */
  distinctAt?: number;
}

/** What a tester standing at a device can read off it. Only a simulated side gives these. */
export type TestPointEvent =
  /** The data that the IVS had for the MSD it is about to send. */
  | { type: 'MSD_SOURCE'; msd: Msd }
  /** The operator's screen: an MSD, or why there is none. */
  | { type: 'MSD_SHOWN'; msd?: Msd; error?: string }
  /** ROUTED: in the operators' queue. OPERATOR: picked up. */
  | { type: 'ROUTED' | 'OPERATOR' }
  /** For diagrams; no judge reads it. */
  | { type: 'TIMER'; side: Role; name: TimerName; state: 'started' | 'stopped' | 'expired' };

/** From here on, a long simulated wait carries no audio. */
export interface PauseEvent {
  type: 'AUDIO_PAUSED';
}

/** `at` and `end` are seconds since the call was dialled. */
export type TraceEvent = { at: number } & (
  SignallingEvent | SipEvent | ModemEvent | SpeechEvent | TestPointEvent | PauseEvent
);

/** A muted field of a modem signal, or a part of the lull before the MSD. A voice that the detector misses still fills it. */
export interface ModemPause {
  direction: Direction;
  at: number;
  /** A field at its quietest, a lull at its loudest: in dB against the modem's signal. */
  level: number;
}

export interface CallTrace extends CallSetup {
  /** From 1, in order of dialling. */
  id: number;
  /** When it was dialled, in seconds on the run's clock. */
  startedAt: number;
  /** Seconds since dialling. The call's WAV begins here. */
  answeredAt: number | null;
  endedAt: number | null;
  /** Set on a call whose SIP messages are in `events`. */
  bearer?: 'ims';
  /** The modem's coding profile. */
  profile: string;
  /** What that profile still guesses; absent if nothing. */
  openChoices?: readonly OpenChoice[];
  /** The speech codec, or `external` on a line to a real device. */
  channel: string;
  /** On a real line: how long our jitter buffer held what the far side sent. */
  jitterSeconds?: number;
  /** In order of `at`. */
  events: TraceEvent[];
  /** Absent until a modem signal is heard. */
  pauses?: ModemPause[];
}

/** What happens outside calls. `at` is on the run's clock. */
export interface DeviceEvent {
  at: number;
  type: 'POWER_ON' | 'REGISTER' | 'DEREGISTER' | 'TRIGGER';
  /** The vehicle's number. */
  number: string;
}

/** Everything observed in one run, as plain JSON. */
export interface Trace {
  /** The sides that we play. Only their screens and loudspeakers are in the trace. */
  simulated: Role[];
  timers: TimerValues;
  /** How far the trace reaches on the run's clock. */
  now: number;
  events: DeviceEvent[];
  calls: CallTrace[];
}
