import type { Grade, KpiDefinition, KpiNumber, Thresholds } from '#catalog';

export type { Grade, KpiDefinition, Thresholds };

export type CallKind = 'ecall' | 'callback' | 'resend';

export type MsdOutcome = 'ok' | 'faulty' | 'none';

export interface CallRecord {
  kind: CallKind;
  established: boolean;
  /** Two-way voice was confirmed. */
  voice: boolean;
  /** Nobody was asked to speak and nobody did, so the eCall says nothing about KPI 1. */
  voiceUntried?: boolean;
  /** Null where no MSD was due, as in a call-back. */
  msd: MsdOutcome | null;
  /** From "connected" until voice opened both ways. Null: not measured. */
  blockedSeconds: number | null;
  /** From "connected" until the PSAP had the MSD. */
  msdSeconds?: number | null;
  /** The part of `blockedSeconds` that a simulator caused. Absent where none took part. */
  ownSeconds?: OwnSeconds;
}

export interface OwnSeconds {
  /** While the simulated PSAP sent its acknowledgements; 0 where the simulator was the IVS. */
  acknowledgements: number;
  /** In the jitter buffer of a SIP line, over all the passes through it. */
  jitterBuffer: number;
}

/** The sums of `ownSeconds` over the `n` timed calls that have it. */
export interface OwnTotals extends OwnSeconds {
  n: number;
}

/** A country's own thresholds, for some or all of the KPIs. */
export interface ThresholdSet {
  name: string;
  kpis: Partial<Record<KpiNumber, Thresholds>>;
}

export interface KpiOptions {
  /** Graded beside the standard's thresholds, never in their place. */
  thresholds?: readonly ThresholdSet[];
  /** A catalogue's KPIs. One that it lacks is graded as in TS 103 428. */
  definitions?: readonly KpiDefinition[];
}

/** A 95 % confidence interval, in the KPI's unit. */
export interface Interval {
  low: number;
  high: number;
}

export interface Rate {
  /** In %. Null without calls. */
  value: number | null;
  successes: number;
  n: number;
  interval: Interval | null;
}

export interface Grading {
  thresholds: Thresholds;
  grade: Grade | null;
  /** The whole interval is at least as good as the grade's threshold; for Sub-Standard, worse than Basic. */
  supported: boolean;
  /** Further clean calls that would support the grade: 0 if it is, null if no number would. */
  callsNeeded: number | null;
}

export interface KpiResult extends Grading {
  kpi: KpiNumber;
  unit: '%' | 's';
  /** Unrounded. Null without calls. */
  value: number | null;
  n: number;
  /** Null for KPI 5, which is no rate. */
  counts: { successes: number; failures: number } | null;
  interval: Interval | null;
  /** One for each extra threshold set that covers this KPI. */
  national: (Grading & { name: string })[];
  /** KPI 1 only: the same successes out of all initiated eCalls. */
  byInitiated?: Rate;
  /** KPI 5 only. `unmeasured` counts established eCalls without a blocked time. */
  spread?: { median: number | null; p95: number | null; max: number | null; unmeasured: number };
  /** KPI 5 only: the simulator's mean part of the blocked time, over the `n` calls that state one. `n` may be withheld. */
  ownSeconds?: OwnSeconds & { n?: number };
}

/** What a series of parallel calls is checked by. */
export interface ParallelCallResult {
  voice: Rate;
  msd: Rate;
  meanMsdSeconds: number | null;
  /** How many MSDs that mean is taken over. */
  timedMsds: number;
}
