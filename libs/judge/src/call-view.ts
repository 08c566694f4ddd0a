import type { Action, Role, TimerValues } from '#catalog';
import type { CallTrace, Trace, TraceEvent } from '#endpoints';
import {
  breaksOurRule,
  currentCalls,
  type Decision,
  fail,
  type Focus,
  type Judgement,
  passIfWatched,
  PENDING,
  unlessSetUp,
} from './judgement';

type Type = TraceEvent['type'];
export type EventOf<T extends Type> = TraceEvent & { type: T };

/** How late the monitors may report something that has begun. */
export const DETECTION_LAG = 2;
/** How much longer than our own limits we wait for a real device, before we say that it never acted. */
export const PATIENCE = 15;
/** Of a real line, without our jitter buffer. */
const LONGEST_ROUND_TRIP = 0.9;

export const answeredCalls = (trace: Trace, focus: Focus): CallView[] =>
  currentCalls(trace, focus).map((call) => new CallView(trace, call, focus));

/** One answered call from the focus on. Its times are seconds since dialling. */
export class CallView {
  readonly answeredAt: number;
  readonly since: number;
  readonly now: number;
  readonly timers: TimerValues;
  /** A view lasts for one judgement, in which the trace stands still. */
  private readonly byType = new Map<Type, TraceEvent[]>();

  constructor(
    private readonly trace: Trace,
    readonly call: CallTrace,
    readonly focus: Focus,
  ) {
    this.answeredAt = call.answeredAt ?? 0;
    this.since = Math.max(this.answeredAt, focus.since - call.startedAt - 0.001);
    this.now = trace.now - call.startedAt;
    this.timers = trace.timers;
  }

  simulated(side: Role): boolean {
    return this.trace.simulated.includes(side);
  }

  /** The number of the IVS in this call. */
  get vehicle(): string {
    return this.call.from === 'IVS' ? this.call.caller : this.call.called;
  }

  get hasRealSide(): boolean {
    return this.trace.simulated.length < 2;
  }

  patienceWith(side: Role): number {
    return this.simulated(side) ? 0 : PATIENCE;
  }

  get longestRoundTrip(): number {
    return LONGEST_ROUND_TRIP + (this.call.jitterSeconds ?? 0);
  }

  /** The latest moment at which a call of the run ended. */
  get lastEndOfAnyCall(): number {
    const ends = this.trace.calls.map(({ startedAt, endedAt }) => startedAt + (endedAt ?? -Infinity));
    return Math.max(...ends) - this.call.startedAt;
  }

  /** Each answered call of the run, from its beginning. */
  everyCall(): CallView[] {
    return answeredCalls(this.trace, { firstCall: 0, lines: Infinity, since: 0 });
  }

  isVouchedFor(stimulus: Action['do']): boolean {
    return this.focus.vouched?.includes(stimulus) ?? false;
  }

  all<T extends Type>(type: T, from = this.since): EventOf<T>[] {
    let events = this.byType.get(type);
    events ??= this.call.events.filter((event) => event.type === type);
    this.byType.set(type, events);
    return events.filter(({ at }) => at >= from) as EventOf<T>[];
  }

  first<T extends Type>(type: T, from = this.since): EventOf<T> | undefined {
    return this.all(type, from)[0];
  }

  isPast(deadline: number): boolean {
    return this.call.endedAt !== null || this.now >= deadline;
  }

  endedBefore(time: number): boolean {
    return this.call.endedAt !== null && this.call.endedAt < time;
  }

  /** Something has not happened: a failure once the deadline has passed or the call is over. */
  missing(deadline: number, expected: string, seen: string): Judgement {
    if (!this.isPast(deadline)) return PENDING;
    const { endedAt } = this.call;
    return endedAt !== null && endedAt < deadline
      ? fail(expected, `${seen}, and the call ended`, endedAt)
      : fail(expected, seen, deadline);
  }

  passIfWatched(sides: readonly Role[], expected: string, seen: string, at?: number): Decision {
    return passIfWatched(this.trace, this.focus, sides)(expected, seen, at);
  }

  breaksOurRule(side: Role, rule: string, expected: string, seen: string, at?: number): Decision {
    return breaksOurRule(this.trace, side, rule)(expected, seen, at);
  }

  unlessSetUp(side: Role, judgement: Judgement, setUp: string, stimulus?: Action['do']): Judgement {
    return unlessSetUp(this.trace, this.focus, side, judgement, setUp, stimulus);
  }
}
