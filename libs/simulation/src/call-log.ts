import type { TestDescription } from '#catalog';
import type { CallTrace, Trace } from '#endpoints';
import { attempts, callRecords, currentCalls, type Decision, type Focus, judgeSeries } from '#judge';
import type { CallKind, CallRecord } from '#kpi';
import type { Task } from './waiting';

export interface ObservedRecord extends CallRecord {
  /** The trace that it was read from. */
  callId?: number;
}

export interface CallLogOptions {
  onRecord?: (record: ObservedRecord) => void;
  /** Why the line may be to blame for a failure on these calls. Such a failure is left to a person. */
  doubt?: (attempts: readonly CallTrace[]) => string | undefined;
}

/** The calls of a performance test, as the trace shows them. `focus` is the tester's, and moves with the steps. */
export class CallLog {
  private readonly records: CallRecord[] = [];
  /** The eCall, call-back or resend that the log still lacks. */
  private unrecorded?: { kind: CallKind; speechSeconds?: number };
  private hasGaps = false;

  constructor(
    private readonly trace: Trace,
    private readonly focus: Focus,
    private readonly test: TestDescription,
    private readonly options: CallLogOptions,
  ) {}

  /** Something begins: without a kind, nothing that is logged. */
  open(kind?: CallKind): void {
    this.unrecorded = kind && this.test.group === 'performance' ? { kind } : undefined;
  }

  requireSpeech(seconds?: number): void {
    if (this.unrecorded) this.unrecorded.speechSeconds ??= seconds;
  }

  /** Waits until the outcome of the call is known, whichever of it the steps asked about, and logs it. */
  *record(): Task {
    while (this.unrecorded) {
      const { kind, speechSeconds } = this.unrecorded;
      const records = callRecords(this.trace, this.focus, kind, speechSeconds);
      if (records === 'pending') {
        yield;
        continue;
      }
      this.unrecorded = undefined;
      if (records === 'unobservable') this.hasGaps = true;
      else this.add(records);
    }
  }

  judge(observation: Parameters<typeof judgeSeries>[0]): Decision {
    const decision = judgeSeries(observation, this.records, this.test.kpi);
    if (!this.hasGaps) return decision;
    return {
      outcome: 'unobservable',
      evidence: { ...decision.evidence, seen: 'the line does not show how every call went' },
    };
  }

  /** The records are those of the answered calls, in order, then those of the calls that are missing. */
  private add(records: readonly CallRecord[]): void {
    const { doubt, onRecord } = this.options;
    const answered = currentCalls(this.trace, this.focus);
    const missed = attempts(this.trace, this.focus).filter((call) => !answered.includes(call));
    records.forEach((observed, index) => {
      const call = answered.at(index);
      const doubted = doubt?.(call ? [call] : missed) !== undefined;
      const succeeded = observed.voice && (observed.msd ?? 'ok') === 'ok';
      if (doubted && (!succeeded || this.test.kpi === 5)) return void (this.hasGaps = true);
      // A poor line lengthens the blocked time, which is KPI 5 wherever the records are pooled.
      const record = doubted ? { ...observed, blockedSeconds: null } : observed;
      this.records.push(record);
      onRecord?.({ ...record, callId: (call ?? missed.at(index - answered.length))?.id });
    });
  }
}
