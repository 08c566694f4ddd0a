import type { IncomingCall } from '../agent/incoming-call';
import type { AgentOptions } from '../agent/stack';
import { UserAgent } from '../agent/user-agent';
import { Pacer } from './pacer';

/** A call may come a moment before the test that it is for is ready. */
const HOLD_MS = 3000;

/** A simulator at a switchboard. */
export interface CallTaker {
  /** Call takers of different owners never share a call: one that could be for either is refused. */
  readonly owner?: string;
  /** How well an incoming call fits; 0 if it is not for this taker. */
  claim(call: IncomingCall): number;
  /** Among one owner's takers, a call goes to the first that is waiting for one. */
  readonly waiting?: boolean;
  take(call: IncomingCall): void;
  /** Every 20 ms. */
  tick(): void;
  /** Hangs up and leaves. With an error: the taker threw it. */
  close(error?: unknown): void;
}

/** One SIP address and one wall clock, shared by any number of simulators. */
export class Switchboard {
  isClosed = false;
  private readonly takers = new Set<CallTaker>();
  private held: { call: IncomingCall; until: number }[] = [];
  private readonly urgent: (() => void)[] = [];
  private pacer?: Pacer;

  private constructor(
    readonly agent: UserAgent,
    readonly notify: (text: string) => void,
  ) {
    agent.onCall = (call) => {
      this.held.push({ call, until: performance.now() + HOLD_MS });
      this.wake();
    };
  }

  static async open(options: AgentOptions = {}): Promise<Switchboard> {
    return new Switchboard(await UserAgent.open(options), options.onNotice ?? (() => undefined));
  }

  /** How long ago the frame being worked on was due. */
  get behindMs(): number {
    return this.pacer?.behindMs ?? 0;
  }

  /** For sending audio: the packets of all calls leave together, which also takes the system less time. */
  beforeNextTick(send: () => void): void {
    this.urgent.push(send);
  }

  add(taker: CallTaker): void {
    // Nothing would ever close it, and its clock would keep the process alive.
    if (this.isClosed) return taker.close();
    this.takers.add(taker);
    this.wake();
  }

  remove(taker: CallTaker): void {
    this.takers.delete(taker);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const taker of this.takers) taker.close();
    await this.agent.close();
    this.pacer?.stop();
  }

  private wake(): void {
    this.pacer ??= new Pacer(() => this.tick());
  }

  private tick(): void {
    for (const send of this.urgent.splice(0)) send();
    if (this.held.length > 0) this.held = this.held.filter(({ call, until }) => !this.route(call, until));
    for (const taker of this.takers) this.guarded(taker, () => taker.tick());
    if (this.takers.size + this.held.length > 0) return;
    this.pacer?.stop();
    this.pacer = undefined;
  }

  /** A call taker that breaks down leaves, and the others' calls go on. */
  private guarded(taker: CallTaker, work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      this.remove(taker);
      taker.close(error);
      return false;
    }
  }

  /** Returns whether the call is dealt with. */
  private route(call: IncomingCall, until: number): boolean {
    if (call.isOver) return true;
    const claims = [...this.takers].map((taker) => ({ taker, fit: taker.claim(call) }));
    const best = Math.max(1, ...claims.map(({ fit }) => fit));
    const takers = claims.filter(({ fit }) => fit === best).map(({ taker }) => taker);
    const owners = new Set(takers.map(({ owner }) => owner)).size;
    if (owners === 0 && performance.now() < until) return false;
    if (owners === 1) {
      const taker = takers.find(({ waiting }) => waiting) ?? takers[0];
      if (!this.guarded(taker, () => taker.take(call))) call.refuse(500);
    } else {
      const why = owners === 0 ? 'no simulator is waiting for it' : 'it could be for more than one session';
      this.notify(`A call from ${call.caller} to ${call.called.at(0) ?? 'us'} was refused: ${why}.`);
      call.refuse(480);
    }
    return true;
  }
}
