import type { CatalogDocument, Role, TestDescription } from '#catalog';
import { type CallTrace, sideOfFault, type TraceEvent } from '#endpoints';
import { InputError } from '#errors';
import { checkRequest, kitOf, type SimulationRequest, TestScript, type TestScriptOptions } from '#simulation';
import type { RunEntry, RunPosition } from '#test-run';
import type { IncomingCall } from '../agent/incoming-call';
import type { Dial } from '../agent/user-agent';
import { Bridge, callBackTarget, type LineCall } from './bridge';
import { fit, type Reach } from './reach';
import type { CallTaker, Switchboard } from './switchboard';

const LONGEST_FAREWELL_SECONDS = 30;

/** Plain data, so that it can be sent to a thread. */
export interface LineTestOrder extends Pick<TestScriptOptions, 'unattended' | 'proposeOnly'> {
  /** The side that we play. */
  role: Role;
  request: SimulationRequest;
  /** The number to show. */
  number?: string;
  /** What to dial. Without it, a call-back goes to the caller's number. */
  to?: string;
  /** `to` is a test PSAP, so an NG-eCall may go to it under its service URN. */
  emergencyUrn?: boolean;
  /** If given, only what it lists is dialled. */
  allowed?: readonly string[];
  /** Without it, every call is taken. */
  reach?: Reach;
}

export interface LineTestHooks extends Pick<TestScriptOptions, 'onEntry' | 'onQuestion' | 'onRecord'> {
  onEvent?: (event: TraceEvent, call: CallTrace) => void;
  onCall?: (call: LineCall) => void;
}

/** Why a simulator on a line cannot take part in a test; undefined if it can. */
export function whyNotOnLine({ setup }: TestDescription, role: Role): string | undefined {
  if (setup?.thirdParty || setup?.ecallOnly) return 'it is about the radio side, which a line does not show';
  if (setup?.roaming && role === 'IVS') return 'the simulator has no mobile network to roam on';
  return setup?.afterT9 && role === 'IVS' ? 'it would only test the simulator' : undefined;
}

/** Throws an InputError for a fault that our side cannot have. */
export function checkOwnFaults(faults: readonly string[], role: Role): void {
  const foreign = faults.find((name) => sideOfFault(name) !== role);
  if (foreign)
    throw new InputError(`The simulator plays the ${role}, so it cannot have the fault ${foreign}.`);
  if (faults.includes('ivs-urn-in-sip-uri'))
    throw new InputError(
      'The fault ivs-urn-in-sip-uri cannot be played on a line: an exchange might take that address for an emergency number.',
    );
}

/** Plays one side of one test against a real device. */
export class LineTest implements CallTaker {
  /** Settles when it has hung up and handed over every call; rejects if it broke down. */
  readonly closed: Promise<void>;
  allowed?: readonly string[];
  private readonly catalog: CatalogDocument;
  private readonly test: TestDescription;
  private readonly bridge: Bridge;
  private readonly script: TestScript;
  private readonly endedUnderQuestion = new Set<number>();
  private readonly turnedAwayBefore: number;
  private lastCall?: IncomingCall;
  private leaveAt?: number;
  private settle!: (outcome: Promise<void>) => void;

  constructor(
    private readonly board: Switchboard,
    private readonly order: LineTestOrder,
    hooks: LineTestHooks = {},
  ) {
    const { role, request, unattended, proposeOnly, to, reach } = order;
    const { catalog, test, faults, timers, acks, seed, calls, windowSeconds, parallel } =
      checkRequest(request);
    const obstacle = whyNotOnLine(test, role);
    if (obstacle) throw new InputError(`${test.id} cannot run on a line: ${obstacle}.`);
    checkOwnFaults(faults, role);
    this.catalog = catalog;
    this.test = test;
    this.allowed = order.allowed;
    this.turnedAwayBefore = board.agent.turnedAway;
    this.closed = new Promise((resolve) => (this.settle = resolve));
    this.bridge = new Bridge(board, {
      ...{ role, faults, timers, acks, seed, profile: request.profile, audio: request.audio },
      overIms: kitOf(catalog)?.overIms ? 'all' : undefined,
      emergencyUrn: order.emergencyUrn,
      dial: ({ caller, called }) => this.dialFor(caller, called),
      onCall: hooks.onCall,
      onEvent: (event, call) => {
        if (event.type === 'CLEAR' && this.script.question) this.endedUnderQuestion.add(call.id);
        hooks.onEvent?.(event, call);
      },
    });
    this.script = new TestScript(this.bridge.network, test, {
      ...hooks,
      ...{
        catalog,
        ivs: request.ivs,
        psap: request.psap,
        calls,
        windowSeconds,
        parallel,
        unattended,
        proposeOnly,
      },
      vehicleNumber: to ?? reach?.callers.at(0),
      doubt: (attempts) => this.doubt(attempts),
    });
    board.add(this);
  }

  get position(): RunPosition {
    return this.script.position;
  }

  get owner(): string | undefined {
    return this.order.reach?.owner;
  }

  get waiting(): boolean {
    const { calls } = this.bridge.network.trace;
    const action = this.test.steps[(this.position.currentStep ?? 1) - 1].action?.do;
    if (this.order.role === 'IVS') return action === 'call-back';
    return calls.length === 0 || action === 'trigger' || this.script.awaitsRound;
  }

  /** A caller that plays several tests at once names each in the Subject header. */
  claim(call: IncomingCall): number {
    const { role, reach } = this.order;
    const isOtherTest =
      call.subject !== this.test.id && this.catalog.tests.some(({ id }) => id === call.subject);
    const takesCalls = role === 'PSAP' || this.test.steps.some(({ action }) => action?.do === 'call-back');
    if (isOtherTest || !takesCalls || this.position.verdict) return 0;
    const surety = reach ? fit(reach, role, call) : 2;
    return surety > 1 || this.waiting ? surety : 0;
  }

  take(call: IncomingCall): void {
    this.lastCall = call;
    this.bridge.take(call);
  }

  /** Takes a person's entry or, under `proposeOnly`, our own once it stands. */
  accept(entry: RunEntry): void {
    this.script.accept(entry);
  }

  /** Gives up without a verdict, but lets the far side finish its calls: it may still be judging us. */
  giveUp(): void {
    this.leaveAt = this.bridge.network.clock.now + LONGEST_FAREWELL_SECONDS;
  }

  tick(): void {
    const { network } = this.bridge;
    const { leaveAt } = this;
    if (leaveAt === undefined) this.script.tick();
    network.tick();
    const gone =
      leaveAt !== undefined &&
      (network.clock.now >= leaveAt || network.trace.calls.every(({ endedAt }) => endedAt !== null));
    if (gone || this.script.finished) this.close();
  }

  close(error?: unknown): void {
    this.settle(this.bridge.leave(this, error));
  }

  private dialFor(caller: string, called: string): Dial {
    const { role, number, to, reach } = this.order;
    const common = { subject: this.test.id, allowed: this.allowed };
    // Further vehicles of a parallel test share the simulator's number, if it has one.
    if (role === 'IVS') return { ...common, to: to ?? '', caller: number ?? caller };
    const back = this.lastCall && callBackTarget(this.lastCall);
    const known = back === 'anonymous' ? reach?.callers.at(0) : back;
    return { ...common, to: to ?? known ?? called, caller: number ?? caller };
  }

  private doubt(attempts: readonly CallTrace[]): string | undefined {
    const { agent } = this.board;
    for (const call of attempts) {
      const trouble = this.bridge.troubleOn(call);
      if (trouble) return trouble;
      if (this.endedUnderQuestion.has(call.id)) return 'the call ended while a person was being asked';
    }
    return agent.turnedAway > this.turnedAwayBefore ? 'the simulator ran out of lines' : agent.trouble;
  }
}
