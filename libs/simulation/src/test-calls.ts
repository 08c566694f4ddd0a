import type { Observation, Role, TestDescription } from '#catalog';
import type { CallTrace, Network } from '#endpoints';
import {
  answered,
  currentCalls,
  type Decision,
  type Focus,
  type Judgement,
  type Judges,
  noCallFor,
} from '#judge';
import type { CallKind } from '#kpi';
import { CallLog, type CallLogOptions } from './call-log';
import { decided, sleep, type Task, until } from './waiting';

const BETWEEN_CALLS_SECONDS = 1;
/** Long enough for our operator's second turn, which a simulated IVS at the far end waits for. */
const LINGER_SECONDS = 4;
const LONGEST_LINGER_SECONDS = 10;

export interface TestCallsOptions extends CallLogOptions {
  lines: number;
  unattended?: boolean;
}

/** The calls of one test: which of them the current step is about, and their log. */
export class TestCalls {
  readonly focus: Focus;
  readonly log: CallLog;
  /** The step that made this round's latest call. */
  private dialledBy?: number;

  constructor(
    readonly network: Network,
    readonly test: TestDescription,
    private readonly judges: Judges,
    options: TestCallsOptions,
  ) {
    const { lines, unattended } = options;
    this.focus = { firstCall: network.trace.calls.length, lines, since: network.clock.now, unattended };
    this.log = new CallLog(network.trace, this.focus, test, judges, options);
  }

  get current(): CallTrace[] {
    return currentCalls(this.network.trace, this.focus);
  }

  judge(...expects: Observation[]): Judgement {
    return this.judges.judge(this.network.trace, this.focus, expects);
  }

  /** Later steps count from here. Without a kind, nothing is logged. */
  begin(kind?: CallKind, since = this.network.clock.now): void {
    this.focus.since = since;
    this.log.open(kind);
  }

  /** Turns to the call that this step makes, so that no later step can pass on an earlier one. */
  *beginCall(from: Role, step: number): Task {
    const followsOne = this.dialledBy !== undefined && this.dialledBy < step;
    if (from === 'PSAP' || followsOne) {
      if (from === 'IVS') yield* decided(() => answered(this.network.trace, this.focus));
      yield* this.log.record();
      this.focus.firstCall = this.nextCall();
      if (from === 'IVS') yield* sleep(this.network, BETWEEN_CALLS_SECONDS);
    }
    this.dialledBy = step;
    this.focus.from = from;
    this.begin(from === 'IVS' ? 'ecall' : 'callback');
  }

  /** Logs the calls of this round, which `ending` ends. */
  *endRound(ending: Task): Task {
    yield* this.log.record(ending);
    this.focus.firstCall = this.nextCall();
    this.dialledBy = undefined;
    yield* sleep(this.network, BETWEEN_CALLS_SECONDS);
  }

  /** Waits until our side may act on the calls. Returns why it cannot, if it cannot. */
  *whyNotUp(expected: string): Task<Decision | undefined> {
    yield* this.linger();
    for (;;) {
      const obstacle = noCallFor(this.network.trace, this.focus, expected);
      if (obstacle?.outcome !== 'pending') return obstacle;
      yield;
    }
  }

  /** A real device must get its acknowledgement, and its tester hear some speech, before we move on. */
  *linger(): Task {
    const { trace, clock } = this.network;
    if (trace.simulated.length === 2) return;
    const over = (): boolean => this.current.every(({ endedAt }) => endedAt !== null);
    const limit = clock.now + LONGEST_LINGER_SECONDS;
    yield* until(
      () => over() || clock.now >= limit || this.judge({ see: 'voice-path' }).outcome !== 'pending',
    );
    const end = clock.now + LINGER_SECONDS;
    yield* until(() => over() || clock.now >= end);
  }

  /** The first call that does not belong to the steps so far. A real device may have made it already. */
  private nextCall(): number {
    const { calls, simulated } = this.network.trace;
    if (simulated.length === 2) return calls.length;
    const { current } = this;
    return current.length < this.focus.lines ? calls.length : calls.indexOf(current[current.length - 1]) + 1;
  }
}
