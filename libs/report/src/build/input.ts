import type { Catalog, IfsAnswers, Role } from '#catalog';
import type { AckCounts } from '#endpoints';
import type { CallRecord, OwnTotals, ThresholdSet } from '#kpi';
import type { RunEntry } from '#test-run';
import type { FaultOwner } from '../model/common';

// Every time is an ISO 8601 string in UTC, as Date.toISOString() writes it.

/** An event's timers, thresholds and scope over a stretch of time. */
export interface RulesPeriod {
  /** When they were changed. Null for today's. */
  until: string | null;
  timers: Record<string, number>;
  thresholds: readonly ThresholdSet[];
  /** Left out for the time before changes were kept, whose rules are only assumed. */
  scope?: {
    technologies: readonly string[];
    testIds: readonly string[];
    catalogs: readonly { catalog: Catalog; technologies: readonly string[] }[];
  };
}

export interface EventInput {
  name: string;
  venue: string | null;
  /** YYYY-MM-DD. */
  startsOn: string;
  endsOn: string;
  timeZone: string;
  /** For the sheets that name none. A plain `Catalog` has the groups and KPIs of TS 103 428. */
  catalog: Catalog;
  /** Where the event has several: all of them, for a report that has no sheet. */
  catalogs?: readonly Catalog[];
  /** Seconds, by timer name. For the sessions that state none. */
  timers: Record<string, number>;
  thresholds?: readonly ThresholdSet[];
  /** Oldest first, ending with today's. Left out, `timers` and `thresholds` are taken to have always held. */
  periods?: readonly RulesPeriod[];
}

export interface DeviceInput {
  id: string;
  name: string;
  role: Role;
  /** Null for the event's own simulator. */
  company: { id: string; name: string } | null;
  simulated: boolean;
  /** Oldest first. A report shows those that were run, or else the last. */
  revisions: readonly { number: number; hardware: string; software: string; ifs: IfsAnswers }[];
}

interface Statement {
  by: string;
  at: string;
}

/** What a comment, an MSD, a file or a call belongs to; neither, for the session as a whole. */
interface About {
  testId?: string | null;
  technology?: string | null;
}

export interface RunInput {
  /** The one whose steps its log follows. Left out, its sheet's. */
  catalog?: Catalog;
  devices: readonly { deviceId: string; revision: number }[];
  simulator?: {
    profile: string;
    profileConfirmed?: boolean;
    channel: string | null;
    faults: readonly string[];
    timers?: Record<string, number>;
    /** Where it played the PSAP. */
    acks?: AckCounts;
  } | null;
  /** Whose fault its NO was, where the sides have agreed. */
  faultOf?: FaultOwner | null;
  /** Every entry was taken back. As a first attempt it then counts as not run. */
  undone?: boolean;
  log: readonly (Statement & { entry: RunEntry; source: 'person' | 'simulator'; comment?: string | null })[];
}

export interface TestInput {
  testId: string;
  /** The IFS ids that make it not applicable. */
  missing?: readonly string[];
  /** Oldest first. The last one counts. */
  runs: readonly RunInput[];
}

export interface CallInput extends CallRecord, About {
  simulated: boolean;
  /** May be left out where the session has one IVS. */
  ivsId?: string | null;
  /** May lack the zone, the day or the clock. */
  at?: string | null;
  /** The coding profile of the simulator that made it. */
  profile?: string | null;
  /** Makes it stand for `count` calls that differ only in these times. They enter the KPIs, and are not listed. */
  alike?: {
    count: number;
    blockedSeconds: ArrayLike<number>;
    msdSeconds: ArrayLike<number>;
    own?: OwnTotals;
  };
}

export interface MsdInput extends About {
  sentHex: string | null;
  receivedHex: string | null;
}

export interface SessionInput {
  id: string;
  startsAt: string | null;
  testBed: string | null;
  practice: boolean;
  /** One PSAP and one or more IVS. */
  devices: readonly DeviceInput[];
  /** A sheet's catalogue is for its tests that have not run. Left out, the event's. */
  sheets: readonly { technology: string; catalog?: Catalog; tests: readonly TestInput[] }[];
  /** As they were when it was approved. Left out, the event's. */
  timers?: Record<string, number>;
  calls: readonly CallInput[];
  /** When calls were recorded: one time in each of the event's periods is enough. */
  callTimes?: readonly string[];
  /** How many items their authors took back. */
  withdrawn?: { comments: number; files: number; msds: number };
  msds: readonly MsdInput[];
  comments: readonly (About & Statement & { text: string })[];
  evidence: readonly (About & { name: string; sha256: string })[];
  /** Only those that stand: a change to the results withdraws approvals and a ruling. */
  approvals: readonly (Statement & { companyId: string })[];
  disputes: readonly (Statement & { companyId: string; reason: string })[];
  /** Annulled results do not count: they get no signature, and stay out of device and event reports. */
  ruling: (Statement & { outcome: 'upheld' | 'annulled'; text: string }) | null;
}

export interface IssueInput {
  at: string;
  /** A preview. A report with unapproved results is a draft whatever this says. */
  draft?: boolean;
  /** The signed report that this one corrects. */
  replaces?: { hash: string; revision: number } | null;
}
