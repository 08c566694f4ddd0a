import type { Scanner } from '#modem';
import type { CallSetup, ClearCause, TestPointEvent } from '../trace/types';

export type Signal = { type: 'ringing' } | { type: 'answered' } | { type: 'cleared'; cause: ClearCause };

/** What the network gives a station for one call. */
export interface Leg {
  /** The call's id in the trace. */
  readonly call: number;
  ring(): void;
  answer(): void;
  /** Ends or refuses the call; after a `cleared` signal, confirms its release. */
  hangUp(cause?: ClearCause): void;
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
  incoming(setup: CallSetup, leg: Leg): Party;
}

/** Stands in for a party to a call that is being refused. */
export const NOBODY: Party = { signal: () => undefined, process: () => undefined };

/** Addresses inside the simulated network. They are not numbers, so no gateway can dial one by mistake. */
export const PSAP_ADDRESS = 'psap';
export const THIRD_PARTY_ADDRESS = 'third-party';
