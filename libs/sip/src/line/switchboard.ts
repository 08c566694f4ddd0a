import type { IncomingCall } from '../agent/incoming-call';
import type { AgentOptions } from '../agent/stack';
import { UserAgent } from '../agent/user-agent';
import { Pacer } from './pacer';

/** A call may come a moment before the test that it is for is ready. */
const HOLD_MS = 3000;

/** A simulator at a switchboard. */
export interface Desk {
  /** Desks of different owners never share a call: one that could be for either is refused. */
  readonly owner?: string;
  /** How well an incoming call fits; 0 if it is not for this desk. */
  claim(call: IncomingCall): number;
  /** Among one owner's desks, a call goes to the first that is waiting for one. */
  readonly waiting?: boolean;
  take(call: IncomingCall): void;
  /** Every 20 ms. */
  tick(): void;
  /** Hangs up and leaves. With an error: the desk threw it. */
  close(error?: unknown): void;
}

/** One SIP address and one wall clock, shared by any number of simulators. */
export class Switchboard {
  isClosed = false;
  private readonly desks = new Set<Desk>();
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

  add(desk: Desk): void {
    // Nothing would ever close it, and its clock would keep the process alive.
    if (this.isClosed) return desk.close();
    this.desks.add(desk);
    this.wake();
  }

  remove(desk: Desk): void {
    this.desks.delete(desk);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const desk of this.desks) desk.close();
    await this.agent.close();
    this.pacer?.stop();
  }

  private wake(): void {
    this.pacer ??= new Pacer(() => this.tick());
  }

  private tick(): void {
    for (const send of this.urgent.splice(0)) send();
    if (this.held.length > 0) this.held = this.held.filter(({ call, until }) => !this.route(call, until));
    for (const desk of this.desks) this.guarded(desk, () => desk.tick());
    if (this.desks.size + this.held.length > 0) return;
    this.pacer?.stop();
    this.pacer = undefined;
  }

  /** A desk that breaks down leaves, and the others' calls go on. */
  private guarded(desk: Desk, work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      this.remove(desk);
      desk.close(error);
      return false;
    }
  }

  /** Returns whether the call is dealt with. */
  private route(call: IncomingCall, until: number): boolean {
    if (call.isOver) return true;
    const claims = [...this.desks].map((desk) => ({ desk, fit: desk.claim(call) }));
    const best = Math.max(1, ...claims.map(({ fit }) => fit));
    const desks = claims.filter(({ fit }) => fit === best).map(({ desk }) => desk);
    const owners = new Set(desks.map(({ owner }) => owner)).size;
    if (owners === 0 && performance.now() < until) return false;
    if (owners === 1) {
      const desk = desks.find(({ waiting }) => waiting) ?? desks[0];
      if (!this.guarded(desk, () => desk.take(call))) call.refuse(500);
    } else {
      const why = owners === 0 ? 'no simulator is waiting for it' : 'it could be for more than one session';
      this.notify(`A call from ${call.caller} to ${call.called.at(0) ?? 'us'} was refused: ${why}.`);
      call.refuse(480);
    }
    return true;
  }
}
