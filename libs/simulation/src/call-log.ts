import { type Action, type KpiDefinition, takesCalls, type TestDescription } from '#catalog';
import type { CallTrace, Trace } from '#endpoints';
import {
  attempts,
  currentCalls,
  type Decision,
  type Focus,
  type JudgedRecord,
  type Judges,
  judgeSeries,
  needsPerson,
  type SeriesObservation,
} from '#judge';
import type { CallKind, CallRecord } from '#kpi';
import { type Task, until } from './waiting';

export interface ObservedRecord extends CallRecord {
  /** The trace that it was read from. */
  callId?: number;
}

export interface CallLogOptions {
  kpis: readonly KpiDefinition[];
  onRecord?: (record: ObservedRecord) => void;
  /** Why the line may be to blame for a failure on these calls. Such a failure is left to a person. */
  doubt?: (attempts: readonly CallTrace[]) => string | undefined;
}

const OPENED_BY: Record<CallKind, Action['do']> = {
  ecall: 'trigger',
  callback: 'call-back',
  resend: 'request-msd',
};

/** For how many seconds the steps about this kind of call ask for speech; null if they ask for none. */
function speechAskedOf({ steps }: TestDescription, kind: CallKind): number | null {
  const onward = steps.slice(steps.findIndex(({ action }) => action?.do === OPENED_BY[kind]) + 1);
  const next = onward.findIndex(({ action }) => action && Object.values(OPENED_BY).includes(action.do));
  const speech = onward
    .slice(0, next < 0 ? undefined : next)
    .flatMap(({ expects = [] }) => expects)
    .find((observation) => observation.see === 'speech');
  return speech ? (speech.seconds ?? 0) : null;
}

/** The calls of a series, as the trace shows them. `focus` is the tester's, and moves with the steps. */
export class CallLog {
  private readonly records: JudgedRecord[] = [];
  /** The eCall, call-back or resend that the log still lacks. */
  private unrecorded?: { kind: CallKind; speechSeconds: number | null };
  private hasGaps = false;

  constructor(
    private readonly trace: Trace,
    private readonly focus: Focus,
    private readonly test: TestDescription,
    private readonly judges: Judges,
    private readonly options: CallLogOptions,
  ) {}

  /** Something begins: without a kind, nothing that is logged. */
  open(kind?: CallKind): void {
    this.unrecorded =
      kind && takesCalls(this.test) ? { kind, speechSeconds: speechAskedOf(this.test, kind) } : undefined;
  }

  /**
   * Waits until the outcome of the call is known, whichever of it the steps asked about, and logs it.
   * `ending` ends the call in between: one whose voice never opens was blocked until then.
   */
  *record(ending?: Task): Task {
    const { unrecorded } = this;
    const read = () =>
      unrecorded &&
      this.judges.callRecords(this.trace, this.focus, unrecorded.kind, unrecorded.speechSeconds);
    yield* until(() => read() !== 'pending');
    if (ending) yield* ending;
    yield* until(() => read() !== 'pending');
    const records = read();
    if (this.unrecorded !== unrecorded) return;
    this.unrecorded = undefined;
    if (Array.isArray(records)) this.add(records);
    else if (records) this.hasGaps = true;
  }

  judge(observation: SeriesObservation): Decision {
    if (!takesCalls(this.test))
      return needsPerson(observation.see, 'only a series, or a test with a KPI, keeps a log of its calls');
    const { outcome, evidence } = judgeSeries(observation, this.records, this.test.kpi, {
      definitions: this.options.kpis,
      leastGrade: this.test.leastGrade,
    });
    if (this.hasGaps)
      return {
        outcome: 'unobservable',
        evidence: { ...evidence, seen: 'the line does not show how every call went' },
      };
    // An MSD shows on our own PSAP's screen, but nobody of ours hears what the far loudspeaker plays.
    const { simulated } = this.trace;
    const aboutMsds = observation.see.includes('msd') || this.test.kpi === 3 || this.test.kpi === 4;
    const lineOnly = outcome === 'pass' && (aboutMsds ? !simulated.includes('PSAP') : simulated.length < 2);
    return { outcome, evidence: { ...evidence, ...(lineOnly && { lineOnly }) } };
  }

  /** The records are those of the answered calls, in order, then those of the calls that are missing. */
  private add(records: readonly JudgedRecord[]): void {
    const { doubt, onRecord } = this.options;
    const answered = currentCalls(this.trace, this.focus);
    const missed = attempts(this.trace, this.focus).filter((call) => !answered.includes(call));
    records.forEach(({ leastBlockedSeconds, ...observed }, index) => {
      const call = answered.at(index);
      const doubted = doubt?.(call ? [call] : missed) !== undefined;
      const succeeded = observed.voice && (observed.msd ?? 'ok') === 'ok';
      if (doubted && (!succeeded || this.test.kpi === 5)) return void (this.hasGaps = true);
      // A poor line lengthens the blocked time, which is KPI 5 wherever the records are pooled.
      const record = doubted ? { ...observed, blockedSeconds: null, ownSeconds: undefined } : observed;
      this.records.push({ ...record, leastBlockedSeconds });
      onRecord?.({ ...record, callId: (call ?? missed.at(index - answered.length))?.id });
    });
  }
}
