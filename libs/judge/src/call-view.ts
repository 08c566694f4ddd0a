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
type EventOf<T extends Type> = TraceEvent & { type: T };

/** How late the monitors may report something that has begun. */
export const DETECTION_LAG = 2;
/** How much longer than our own limits we wait for a real device, before we say that it never acted. */
export const PATIENCE = 15;
/** Of a real line, without our jitter buffer. */
const LONGEST_ROUND_TRIP = 0.9;
/** Whatever an IVS sends lasts longer: it takes three messages to stop it. */
const SHORTEST_TRANSMISSION = 1.15;
/** Two messages, as one may be lost. */
const NEIGHBOURING = 0.9;
/** An IVS locks on to a new series after so many (TS 26.267 5.2.5). Fewer may be misread acknowledgements. */
export const STARTS_OF_A_REQUEST = 3;
/** Our IVS notes its MSD at the end of the frame in which the signal begins. */
const SOURCE_LAG = 0.1;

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
    events ??= this.call.events.filter((event) => event.type === type && !this.isFalseSync(event));
    this.byType.set(type, events);
    return events.filter(({ at }) => at >= from) as EventOf<T>[];
  }

  first<T extends Type>(type: T, from = this.since): EventOf<T> | undefined {
    return this.all(type, from)[0];
  }

  /** When the MSD got through, by our PSAP's screen or else by the line. */
  get deliveredAt(): number | undefined {
    return this.simulated('PSAP') ? this.first('MSD_SHOWN')?.at : this.first('MSD')?.end;
  }

  /** The acknowledgements of this transfer: those of the one before may still be going out at the request. */
  get acks(): EventOf<'ACK' | 'HLACK'>[] {
    const { nextRequest } = this;
    return this.acksOnward().filter(({ at }) => at < nextRequest);
  }

  /** When a real PSAP has asked again, perhaps while a person was still on an earlier step. */
  get nextRequest(): number {
    const acknowledgedAt = this.acksOnward().at(0)?.at ?? Infinity;
    const requested = this.all('START', acknowledgedAt).at(STARTS_OF_A_REQUEST - 1);
    // Our IVS answers the very first START if that keeps the timing of the acknowledgements.
    const obeyed = this.first('MSD_SOURCE', acknowledgedAt);
    return Math.min(requested?.at ?? Infinity, (obeyed?.at ?? Infinity) - SOURCE_LAG);
  }

  /** Our monitor can lose a sync frame that a real PSAP's receiver finds. */
  get monitorExcuse(): string | undefined {
    const missed = !this.simulated('PSAP') && !this.first('SYNC') && this.acks.length > 0;
    return missed ? 'the PSAP acknowledged a transfer that the monitor missed' : undefined;
  }

  /** When the PSAP must have got the MSD or given up. */
  get transferDeadline(): number {
    const { T4, T7, T8 } = this.timers;
    const start = this.first('START');
    // Before START there may be the wait for an initiation signal, and then the disabling tone.
    if (!start) return this.since + T4 + 4 + DETECTION_LAG + this.patienceWith('PSAP');
    // T8 is unconfirmed, so a real PSAP has for as long as an IVS sends.
    return start.at + DETECTION_LAG + (this.simulated('PSAP') ? T8 : Math.max(T8, T7 + 2));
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

  /** Now and then the monitor takes an echo of the downlink for a sync frame, and soon loses it. */
  private isFalseSync({ type, at }: TraceEvent): boolean {
    if (type !== 'SYNC' && type !== 'TRANSMISSION') return false;
    const cutOff = (this.call.endedAt ?? Infinity) - at < 2 * SHORTEST_TRANSMISSION;
    return (
      !cutOff &&
      this.call.events.some(
        (event) => event.type === 'TRANSMISSION' && event.at === at && event.end - at < SHORTEST_TRANSMISSION,
      )
    );
  }

  private acksOnward(): EventOf<'ACK' | 'HLACK'>[] {
    const from = this.first('SYNC')?.at ?? this.deliveredAt ?? this.first('MSD_SOURCE')?.at ?? Infinity;
    const acks = [...this.all('ACK', from), ...this.all('HLACK', from)].sort((a, b) => a.at - b.at);
    // A faint one on its own may be a NACK that was misread.
    return acks.filter(
      (ack) =>
        !ack.faint || acks.some((other) => other !== ack && Math.abs(other.at - ack.at) < NEIGHBOURING),
    );
  }
}
