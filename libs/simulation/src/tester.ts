import type { Action, Observation, TestDescription, TestStep } from '#catalog';
import { type Network, vehicleNumber } from '#endpoints';
import {
  attempts,
  confirm,
  currentCalls,
  type Decision,
  type Focus,
  isAboutSeries,
  judge,
  requestedAt,
  tooLateFor,
} from '#judge';
import type { CallKind } from '#kpi';
import type { StepResult } from '#test-run';
import { letT9RunOut } from './after-t9';
import { callBack } from './call-back';
import { CallLog, type CallLogOptions } from './call-log';
import { buildTestBed, type Forms, type TestBed } from './test-bed';
import { decided, sleep, type Task, until } from './waiting';

const WATCH_NETWORK_SECONDS = 60;
const BETWEEN_CALLS_SECONDS = 1;
/** Long enough for our operator's second turn, which a simulated IVS at the far end waits for. */
const LINGER_SECONDS = 4;
const LONGEST_LINGER_SECONDS = 10;

/** What an MSD says is guarded by its CRC, so no line can change it. */
const ABOUT_CONTENT = ['msd-received', 'msd-decoded', 'msd-flag', 'msd-format'];

export interface TesterOptions extends Forms, CallLogOptions {
  lines: number;
  unattended?: boolean;
  /** Whom to call back if no call has given a number. */
  vehicleNumber?: string;
}

/** Does what a person at the test bed would: gives our side's stimuli and watches the trace. */
export class Tester {
  private readonly bed: TestBed;
  private readonly focus: Focus;
  private readonly log: CallLog;

  constructor(
    private readonly network: Network,
    private readonly test: TestDescription,
    private readonly options: TesterOptions,
  ) {
    this.bed = buildTestBed(network, test, options, options.lines);
    this.focus = {
      firstCall: network.trace.calls.length,
      lines: options.lines,
      since: network.clock.now,
      unattended: options.unattended,
    };
    this.log = new CallLog(network.trace, this.focus, test, options);
  }

  /** Undefined: a stimulus that we gave ourselves. */
  *perform(step: TestStep): Task<Decision | undefined> {
    if (step.action) return yield* this.stimulate(step.action, this.isOurs(step));
    if (step.expects?.length) return yield* this.observe(step.expects);
    return {
      outcome: 'unobservable',
      evidence: { expected: step.text, seen: 'no simulator handles this step' },
    };
  }

  /** A person has answered a step. That tells us what the line could not: that it was done, or that someone spoke. */
  takeWord({ action, expects = [] }: TestStep, result: StepResult): void {
    const aboutSpeech = expects.some(({ see }) => see === 'speech' || see === 'voice-path');
    const stimulus = result === 'done' ? action?.do : aboutSpeech ? 'talk' : undefined;
    if (stimulus) this.focus.vouched = [...new Set([...(this.focus.vouched ?? []), stimulus])];
  }

  /** Why a failure of this step may not be the far device's. */
  doubtAbout({ expects = [] }: TestStep): string | undefined {
    const { trace } = this.network;
    if (!this.options.doubt || expects.some(isAboutSeries)) return undefined;
    const aboutContent = expects.length > 0 && expects.every(({ see }) => ABOUT_CONTENT.includes(see));
    if (aboutContent && judge(trace, this.focus, [{ see: 'msd-received' }]).outcome === 'pass')
      return undefined;
    return this.options.doubt(trace.calls.slice(this.focus.firstCall));
  }

  /** Ends the calls of this round, or of the test. */
  *windUp(): Task {
    yield* this.linger();
    // A real IVS may have begun the next round already.
    const calls = currentCalls(this.network.trace, this.focus);
    const over = calls.length > 0 && calls.every(({ endedAt }) => endedAt !== null);
    if (over && !this.network.trace.simulated.includes('IVS')) return;
    const { vehicles, psap, telephone, thirdParty } = this.bed;
    for (const station of [psap, telephone, thirdParty, ...vehicles]) station?.hangUp();
  }

  /** It is our monitor that listens, and the operator who tries to talk, whichever side the step names. */
  private isOurs({ side, action }: TestStep): boolean {
    if (action?.do === 'monitor') return true;
    return this.network.trace.simulated.includes(side === 'both' ? 'PSAP' : side);
  }

  /** A real device must get its acknowledgement, and its tester hear some speech, before we move on. */
  private *linger(): Task {
    const { trace, clock } = this.network;
    if (trace.simulated.length === 2) return;
    const over = (): boolean =>
      currentCalls(this.network.trace, this.focus).every(({ endedAt }) => endedAt !== null);
    const limit = clock.now + LONGEST_LINGER_SECONDS;
    yield* until(
      () =>
        over() ||
        clock.now >= limit ||
        judge(trace, this.focus, [{ see: 'voice-path' }]).outcome !== 'pending',
    );
    const end = clock.now + LINGER_SECONDS;
    yield* until(() => over() || clock.now >= end);
  }

  private *observe(expects: readonly Observation[]): Task<Decision> {
    const series = expects.find(isAboutSeries);
    if (series) return this.log.judge(series);
    return yield* decided(() => judge(this.network.trace, this.focus, expects));
  }

  private *stimulate(action: Action, ours: boolean): Task<Decision | undefined> {
    const { network, bed } = this;
    switch (action.do) {
      case 'trigger':
        this.focus.from = 'IVS';
        this.begin('ecall');
        if (!ours) return yield* this.awaitCall(action);
        if (this.test.setup?.telephone === 'IVS') bed.telephone?.dial('IVS', vehicleNumber(1));
        for (const ivs of bed.vehicles)
          ivs.trigger({ activation: action.activation, service: action.service });
        return;
      case 'call-back':
        return yield* this.callBack(action, ours);
      case 'request-msd':
        return yield* this.requestMsd(action.thenClearDown ? 2 : 0, 'resend');
      case 'clear-down':
        yield* this.log.record();
        if (this.test.setup?.thirdParty && bed.vehicles.length > 0) bed.thirdParty?.hangUp();
        else if (!ours) break;
        else if (action.by === 'al-ack') return yield* this.requestMsd(2);
        else {
          yield* this.linger();
          const tooLate = tooLateFor(network.trace, this.focus, 'the PSAP ends the call');
          bed.psap?.hangUp();
          return tooLate;
        }
        return;
      case 'answer': {
        const answered = yield* this.confirmed(action);
        // Give the IVS every reason to dial 112 as well.
        if (this.test.setup?.thirdParty) {
          for (const activation of ['automatic', 'manual'] as const) bed.vehicles[0]?.trigger({ activation });
        }
        return answered;
      }
      case 'acknowledge':
      case 'queue':
      case 'operator-answers':
        break;
      case 'next-call':
        return;
      case 'repeat':
        yield* this.log.record(this.windUp());
        this.focus.firstCall = this.nextCall();
        yield* sleep(network, BETWEEN_CALLS_SECONDS);
        return;
      default:
        if (!ours) break;
        if (action.do === 'go-busy' && bed.telephone) bed.telephone.mode = 'busy';
        if (action.do === 'power-on') for (const ivs of bed.vehicles) ivs.powerOn();
        if (action.do === 'watch-network') yield* sleep(network, WATCH_NETWORK_SECONDS);
        // The rest hold from the start: people talk in turns, and every call is monitored.
        return;
    }
    return yield* this.confirmed(action);
  }

  private confirmed(action: Action): Task<Decision> {
    return decided(() => confirm(this.network.trace, this.focus, action));
  }

  private begin(kind?: CallKind, since = this.network.clock.now): void {
    this.focus.since = since;
    this.log.open(kind);
  }

  /** The first call that does not belong to the steps so far. A real device may have made it already. */
  private nextCall(): number {
    const { calls, simulated } = this.network.trace;
    if (simulated.length === 2) return calls.length;
    const current = currentCalls(this.network.trace, this.focus);
    return current.length < this.focus.lines ? calls.length : calls.indexOf(current[current.length - 1]) + 1;
  }

  private *awaitCall(action: Action): Task<Decision> {
    const dialled = yield* this.confirmed(action);
    this.focus.since = attempts(this.network.trace, this.focus)[0].startedAt;
    return dialled;
  }

  private *callBack(action: Action, ours: boolean): Task<Decision | undefined> {
    const { network, bed } = this;
    if (this.test.setup?.afterT9 && network.trace.simulated.length === 2) {
      const ecall = yield* letT9RunOut(network, bed);
      if (ecall.outcome !== 'pass') return ecall;
    }
    yield* this.log.record();
    const number =
      network.trace.calls.findLast(({ from }) => from === 'IVS')?.caller ?? this.options.vehicleNumber;
    this.focus.firstCall = this.nextCall();
    this.focus.from = 'PSAP';
    this.begin('callback');
    if (!ours) return yield* this.awaitCall(action);
    if (!number)
      return {
        outcome: 'unobservable',
        evidence: { expected: "a call to the vehicle's number", seen: 'no number is known' },
      };
    if (bed.psap) yield* callBack(network, bed.psap, number, this.focus);
  }

  private *requestMsd(alAck: 0 | 2, kind?: CallKind): Task<Decision | undefined> {
    const { trace } = this.network;
    yield* this.log.record();
    if (this.bed.psap) {
      yield* this.linger();
      const tooLate = tooLateFor(trace, this.focus, 'the PSAP asks for an MSD');
      if (tooLate) return tooLate;
      this.begin(kind);
      this.bed.psap.requestMsd(alAck);
      return;
    }
    const asked = yield* this.confirmed({ do: 'request-msd' });
    if (asked.outcome === 'pass') this.begin(kind, requestedAt(trace, this.focus));
    return asked;
  }
}
