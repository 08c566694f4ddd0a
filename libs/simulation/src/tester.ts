import type { Action, Observation, TestDescription, TestStep } from '#catalog';
import { type CallTrace, type Network, vehicleNumber } from '#endpoints';
import {
  attempts,
  callRecords,
  confirm,
  type Decision,
  type Focus,
  isAboutSeries,
  judge,
  judgeSeries,
  requestedAt,
} from '#judge';
import type { CallKind, CallRecord } from '#kpi';
import { letT9RunOut } from './after-t9';
import { buildTestBed, type Forms, type TestBed } from './test-bed';
import { decided, sleep, type Task, until } from './waiting';

const WATCH_NETWORK_SECONDS = 60;
const BETWEEN_CALLS_SECONDS = 1;
const LINGER_SECONDS = 2;
const LONGEST_LINGER_SECONDS = 10;

/** What an MSD says is guarded by its CRC, so no line can change it. */
const ABOUT_CONTENT = ['msd-received', 'msd-decoded', 'msd-flag', 'msd-format'];

export interface ObservedRecord extends CallRecord {
  /** The trace that it was read from. */
  callId?: number;
}

export interface TesterOptions extends Forms {
  lines: number;
  unattended?: boolean;
  /** Whom to call back if no call has given a number. */
  vehicleNumber?: string;
  onRecord?: (record: ObservedRecord) => void;
  /** Why the line may be to blame for a failure on these calls. Such a failure is left to a person. */
  doubt?: (attempts: readonly CallTrace[]) => string | undefined;
}

/** Does what a person at the test bed would: gives our side's stimuli, watches the trace and keeps the call log. */
export class Tester {
  private readonly bed: TestBed;
  private readonly focus: Focus;
  private readonly records: CallRecord[] = [];
  /** The eCall, call-back or resend that the log still lacks. */
  private unrecorded?: { kind: CallKind; speechSeconds?: number };
  private logHasGaps = false;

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
  }

  /** Undefined: a stimulus that we gave ourselves. */
  *perform(step: TestStep): Task<Decision | undefined> {
    if (step.action)
      return yield* this.stimulate(
        step.action,
        step.side === 'both' || this.network.trace.simulated.includes(step.side),
      );
    if (step.expects?.length) return yield* this.observe(step.expects);
    return {
      outcome: 'unobservable',
      evidence: { expected: step.text, seen: 'no simulator handles this step' },
    };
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
    const calls = this.currentCalls();
    const over = calls.length > 0 && calls.every(({ endedAt }) => endedAt !== null);
    if (over && !this.network.trace.simulated.includes('IVS')) return;
    const { vehicles, psap, telephone, thirdParty } = this.bed;
    for (const station of [psap, telephone, thirdParty, ...vehicles]) station?.hangUp();
  }

  private currentCalls(): CallTrace[] {
    return attempts(this.network.trace, this.focus)
      .filter(({ answeredAt }) => answeredAt !== null)
      .slice(0, this.focus.lines);
  }

  /** A real device must get its acknowledgement, and its tester hear some speech, before we move on. */
  private *linger(): Task {
    const { trace, clock } = this.network;
    if (trace.simulated.length === 2) return;
    const over = (): boolean => this.currentCalls().every(({ endedAt }) => endedAt !== null);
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
    if (series) {
      const { outcome, evidence } = judgeSeries(series, this.records, this.test.kpi);
      if (!this.logHasGaps) return { outcome, evidence };
      return {
        outcome: 'unobservable',
        evidence: { ...evidence, seen: 'the line does not show how every call went' },
      };
    }
    for (const observation of expects) {
      if (observation.see === 'speech' && this.unrecorded)
        this.unrecorded.speechSeconds ??= observation.seconds;
    }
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
        yield* this.record();
        if (this.test.setup?.thirdParty && bed.vehicles.length > 0) bed.thirdParty?.hangUp();
        else if (!ours) break;
        else if (action.by === 'al-ack') return yield* this.requestMsd(2);
        else {
          yield* this.linger();
          bed.psap?.hangUp();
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
        yield* this.record();
        yield* this.windUp();
        this.focus.firstCall = this.nextCall();
        yield* sleep(network, BETWEEN_CALLS_SECONDS);
        return;
      default:
        if (!ours) break;
        if (action.do === 'go-busy' && bed.telephone) bed.telephone.mode = 'busy';
        if (action.do === 'power-on') for (const ivs of bed.vehicles) ivs.powerOn();
        if (action.do === 'watch-network') yield* sleep(network, WATCH_NETWORK_SECONDS);
        // The rest hold from the start: people keep talking, and every call is monitored.
        return;
    }
    return yield* this.confirmed(action);
  }

  private confirmed(action: Action): Task<Decision> {
    return decided(() => confirm(this.network.trace, this.focus, action));
  }

  private begin(kind?: CallKind, since = this.network.clock.now): void {
    this.focus.since = since;
    this.unrecorded = kind && this.test.group === 'performance' ? { kind } : undefined;
  }

  /** The first call that does not belong to the steps so far. A real device may have made it already. */
  private nextCall(): number {
    const { calls, simulated } = this.network.trace;
    if (simulated.length === 2) return calls.length;
    const current = this.currentCalls();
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
    yield* this.record();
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
    bed.psap?.callBack(number);
  }

  private *requestMsd(alAck: 0 | 2, kind?: CallKind): Task<Decision | undefined> {
    const { trace } = this.network;
    yield* this.record();
    if (this.bed.psap) {
      yield* this.linger();
      this.begin(kind);
      this.bed.psap.requestMsd(alAck);
      return;
    }
    yield* until(() => requestedAt(trace, this.focus) !== undefined);
    this.begin(kind, requestedAt(trace, this.focus));
    return undefined;
  }

  /** Waits until the outcome of the call is known, whichever of it the steps asked about, and logs it. */
  private *record(): Task {
    while (this.unrecorded) {
      const { kind, speechSeconds } = this.unrecorded;
      const records = callRecords(this.network.trace, this.focus, kind, speechSeconds);
      if (records === 'pending') {
        yield;
        continue;
      }
      this.unrecorded = undefined;
      if (records === 'unobservable') this.logHasGaps = true;
      else this.log(records);
    }
  }

  /** The records are those of the answered calls, in order, then those of the calls that are missing. */
  private log(records: readonly CallRecord[]): void {
    const { doubt, onRecord } = this.options;
    const answered = this.currentCalls();
    const missed = attempts(this.network.trace, this.focus).filter((call) => !answered.includes(call));
    records.forEach((observed, index) => {
      const call = answered.at(index);
      const doubted = doubt?.(call ? [call] : missed) !== undefined;
      const succeeded = observed.voice && (observed.msd ?? 'ok') === 'ok';
      if (doubted && (!succeeded || this.test.kpi === 5)) return void (this.logHasGaps = true);
      // A poor line lengthens the blocked time, which is KPI 5 wherever the records are pooled.
      const record = doubted ? { ...observed, blockedSeconds: null } : observed;
      this.records.push(record);
      onRecord?.({ ...record, callId: (call ?? missed.at(index - answered.length))?.id });
    });
  }
}
