import type { IfsAnswers } from '#catalog';
import { type CallTrace, Ivs, type IvsOptions, type TraceEvent } from '#endpoints';
import { ackIn } from '#ng-ecall';
import type { IncomingCall } from '../agent/incoming-call';
import { Bridge, type BridgeOptions } from './bridge';
import type { CallTaker, Switchboard } from './switchboard';

/** While one of these runs, the modem has the line. */
const MUTING_TIMERS = ['T5', 'T6', 'T7'];
/** Longer than the IVS takes to register, or to pause between attempts. */
const DIALS_WITHIN_SECONDS = 4;

export interface VehicleOptions
  extends
    Omit<BridgeOptions, 'role' | 'dial' | 'forget' | 'overIms'>,
    Pick<IvsOptions, 'msdVersion' | 'ims'> {
  ifs: IfsAnswers;
  to: string;
  /** The number to show. */
  number?: string;
  trigger?: Parameters<Ivs['trigger']>[0];
  /** Seconds of speech before it hangs up. */
  talk: number;
  /** Seconds to wait for a call-back. */
  stay: number;
  /** Dial again after a failed attempt, as EN 16062 has it. */
  redial?: boolean;
}

/** A simulated IVS that makes one eCall. */
export class Vehicle implements CallTaker {
  /** Settles when it has hung up for good; rejects if it broke down. */
  readonly closed: Promise<void>;
  /** An acknowledgement of its MSD was heard on the line, or came in SIP. */
  acknowledged = false;
  private readonly bridge: Bridge;
  private readonly ivs: Ivs;
  private readonly muting = new Set<string>();
  private sentMsd = false;
  /** When a call last began or ended, or the modem took or gave up the line. */
  private changedAt = 0;
  private callsMade = 0;
  private settle!: (outcome: Promise<void>) => void;

  constructor(
    board: Switchboard,
    private readonly options: VehicleOptions,
  ) {
    this.closed = new Promise((resolve) => (this.settle = resolve));
    this.bridge = new Bridge(board, {
      ...options,
      role: 'IVS',
      overIms: options.ims && 'all',
      dial: ({ caller }) => ({ to: options.to, caller: options.number ?? caller }),
      onEvent: (event, call) => {
        this.watch(event, call);
        options.onEvent?.(event, call);
      },
    });
    this.ivs = new Ivs(this.bridge.network, options);
    this.ivs.powerOn();
    this.ivs.trigger(options.trigger);
    board.add(this);
  }

  claim(): number {
    return 1;
  }

  take(call: IncomingCall): void {
    this.bridge.take(call);
  }

  tick(): void {
    const { network } = this.bridge;
    const { talk, stay, redial } = this.options;
    network.tick();
    const idle = network.clock.now - this.changedAt;
    const up = network.trace.calls.find(({ endedAt }) => endedAt === null);
    if (up) {
      if (up.answeredAt !== null && this.muting.size === 0 && idle > talk + 0.1) this.ivs.hangUp();
      return;
    }
    if (this.callsMade > 0 && !redial) this.ivs.hangUp();
    const mayDial = this.callsMade === 0 || (redial && !this.acknowledged);
    const calledBack = network.trace.calls.some(({ from }) => from === 'PSAP');
    const patience = mayDial ? DIALS_WITHIN_SECONDS + network.trace.timers.T1 : 0;
    if (idle > Math.max(patience, calledBack ? 0 : stay)) this.close();
  }

  close(error?: unknown): void {
    this.settle(this.bridge.leave(this, error));
  }

  private watch(event: TraceEvent, { events }: CallTrace): void {
    if (event.type === 'SIP' && event.side === 'PSAP')
      this.acknowledged ||= events.some(
        (sent) => sent.type === 'SIP' && sent.data.msd && ackIn(event.data, sent.data.msd.id)?.received,
      );
    if (event.type === 'DIAL') this.callsMade++;
    if (event.type === 'MSD_SOURCE') this.sentMsd = true;
    if (event.type === 'ACK' || event.type === 'HLACK') this.acknowledged ||= this.sentMsd;
    if (event.type === 'TIMER' && MUTING_TIMERS.includes(event.name)) {
      if (event.state === 'started') this.muting.add(event.name);
      else this.muting.delete(event.name);
    } else if (event.type !== 'ANSWER' && event.type !== 'CLEAR') return;
    this.changedAt = this.bridge.network.clock.now;
  }
}
