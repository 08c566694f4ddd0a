import type { Role } from '#catalog';
import type { Scanner } from '#modem';
import type { Envelope } from '#sip-message';
import type { CallSetup, ClearCause, SipEvent, TestPointEvent } from '../trace/types';

/** What a station puts into the INVITE of a call over IMS, or finds in one. */
export interface Invite extends Envelope {
  /** The Request-URI. Left out, the called address. */
  uri?: string;
  /** Offer octet-aligned AMR alone. */
  octetAligned?: boolean;
  /** The offer has no audio that we can speak, so that an answer goes out as a 488. */
  unspeakable?: boolean;
}

/** A final response. */
export interface Reply extends Envelope {
  status: number;
}

export interface Dialling extends CallSetup {
  invite?: Invite;
}

/** Only a call over IMS has replies and `info`. */
export type Signal =
  | { type: 'ringing' }
  | { type: 'answered'; reply?: Envelope }
  | { type: 'cleared'; cause: ClearCause; reply?: Reply }
  | { type: 'info'; request: Envelope; respond: (reply: Reply) => void };

/** What the network gives a station for one call. */
export interface Leg {
  /** The call's id in the trace. */
  readonly call: number;
  ring(): void;
  answer(reply?: Envelope): void;
  /** Ends or refuses the call; after a `cleared` signal, confirms its release. */
  hangUp(cause?: ClearCause, reply?: Reply): void;
  /** Sends an INFO in an answered call over IMS. */
  info?(request: Envelope, onReply?: (reply: Reply) => void): void;
  /** Puts a message that a real line carried into the trace. */
  witness?(event: SipEvent): void;
  /** False once the call has shown that it has no use for the modem. */
  needsModem?(): boolean;
  /** Puts what the device shows into the trace. */
  show(event: TestPointEvent): void;
  /** Gives the trace a frame of what the device's loudspeaker plays. */
  play(frame: Int16Array): void;
  /** Has scanned each frame of the uplink by the time that the PSAP is given it. */
  uplinkScanner?(): Scanner;
}

/** What a station gives the network for one call. */
export interface Party {
  signal(signal: Signal): void;
  /** Every 20 ms of an answered call. `output` starts silent; both buffers are reused. */
  process(input: Int16Array, output: Int16Array): void;
}

/** Whatever can be called: a simulator, or a gateway to a real line. */
export interface Station {
  incoming(setup: Dialling, leg: Leg): Party;
}

/** How a station without NG-eCall answers an INFO. */
export const NO_INFO: Reply = { status: 469, headers: [['Recv-Info', '']], body: '' };

/** Stands in for a party to a call that is being refused. */
export const NOBODY: Party = { signal: () => undefined, process: () => undefined };

/** Addresses inside the simulated network. They are not numbers, so no gateway can dial one by mistake. */
export const PSAP_ADDRESS = 'psap';
export const THIRD_PARTY_ADDRESS = 'third-party';

export const opposite = (side: Role): Role => (side === 'IVS' ? 'PSAP' : 'IVS');
