import type { IfsAnswers } from '#catalog';
import {
  type CallTrace,
  type Leg,
  NOBODY,
  type Party,
  Psap,
  PSAP_ADDRESS,
  type PsapOptions,
} from '#endpoints';
import type { IncomingCall } from '../agent/incoming-call';
import { Bridge, type BridgeOptions, callBackTarget } from './bridge';
import type { CallTaker, Switchboard } from './switchboard';

export interface AnsweringPointOptions
  extends
    Omit<BridgeOptions, 'role' | 'dial' | 'forget' | 'overIms' | 'emergencyUrn'>,
    Pick<PsapOptions, 'mode' | 'necTone'> {
  ifs: IfsAnswers;
  /** The number that call-backs show. */
  number?: string;
  answer?: 'yes' | 'busy' | 'never';
  /** Seconds from the answer. By default the far side hangs up. */
  hangUpAfter?: number;
  /** Call each vehicle back, so many seconds after its eCall has ended. */
  callBackAfter?: number;
  /** If given, call-backs go only to what it lists. */
  allowed?: readonly string[];
}

/** A simulated PSAP that takes every call, in-band or NG-eCall, until it is closed. */
export class AnsweringPoint implements CallTaker {
  /** Settles when it has closed; rejects if it broke down. */
  readonly closed: Promise<void>;
  private readonly bridge: Bridge;
  private readonly psap: Psap;
  /** Calls one vehicle back at a time. */
  private readonly operator: Psap;
  private readonly hangUps = new Map<number, () => void>();
  private readonly callBacks = new Map<number, string>();
  private readonly queue: { uri: string; overIms: boolean }[] = [];
  private callingBack = false;
  private settle!: (outcome: Promise<void>) => void;

  constructor(
    board: Switchboard,
    private readonly options: AnsweringPointOptions,
  ) {
    const { number = 'psap', allowed } = options;
    this.closed = new Promise((resolve) => (this.settle = resolve));
    this.bridge = new Bridge(board, {
      ...options,
      role: 'PSAP',
      forget: true,
      overIms: 'ng-ecalls',
      dial: ({ called }) => ({ to: called, caller: number, allowed }),
      onEvent: (event, call) => {
        if (event.type === 'ANSWER') this.answered(call);
        if (event.type === 'CLEAR') this.cleared(call);
        options.onEvent?.(event, call);
      },
    });
    const { network } = this.bridge;
    const refuse = options.answer === 'busy' ? { status: 486, acknowledge: true, always: true } : undefined;
    this.psap = new Psap(network, { ...options, ims: { refuse } });
    this.operator = new Psap(network, options);
    network.attach(PSAP_ADDRESS, {
      incoming: (setup, leg) =>
        refuse && setup.invite
          ? this.psap.incoming(setup, leg)
          : this.pickUp(leg, () => this.psap.incoming(setup, leg)),
    });
    board.add(this);
  }

  claim(): number {
    return 1;
  }

  take(call: IncomingCall): void {
    this.callBacks.set(this.bridge.take(call), callBackTarget(call));
  }

  tick(): void {
    this.bridge.network.tick();
    const next = this.callingBack ? undefined : this.queue.shift();
    if (!next) return;
    this.callingBack = true;
    this.operator.callBack(next.uri, next.overIms);
  }

  close(error?: unknown): void {
    this.settle(this.bridge.leave(this, error));
  }

  private pickUp(leg: Leg, connect: () => Party): Party {
    const { answer = 'yes' } = this.options;
    if (answer === 'busy') leg.hangUp('busy');
    if (answer === 'never') leg.ring();
    if (answer !== 'yes') return NOBODY;
    const party = connect();
    this.hangUps.set(leg.call, () => party.signal({ type: 'cleared', cause: 'normal' }));
    // It may have been refused on the spot.
    if (!this.callBacks.has(leg.call)) this.hangUps.delete(leg.call);
    return party;
  }

  private answered({ id, from }: CallTrace): void {
    if (from === 'PSAP') this.hangUps.set(id, () => this.operator.hangUp());
    this.after(this.options.hangUpAfter, () => this.hangUps.get(id)?.());
  }

  private cleared({ id, from, answeredAt, bearer }: CallTrace): void {
    const uri = this.callBacks.get(id);
    this.callBacks.delete(id);
    this.hangUps.delete(id);
    if (from === 'PSAP') this.callingBack = false;
    if (uri && answeredAt !== null)
      this.after(this.options.callBackAfter, () => this.queue.push({ uri, overIms: bearer === 'ims' }));
  }

  private after(seconds: number | undefined, run: () => void): void {
    if (seconds !== undefined) this.bridge.network.clock.setTimeout(run, 1000 * seconds);
  }
}
