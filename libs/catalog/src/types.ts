import type { Action, Observation, TestSetup } from './script';

export type Role = 'IVS' | 'PSAP';

export type IfsAnswer = 'Y' | 'N' | 'N/A';

/** Answers by IFS id. A draft may leave items out. */
export type IfsAnswers = Readonly<Record<string, IfsAnswer>>;

export interface IfsItem {
  id: string;
  role: Role;
  /** The item number in the standard's table for that role. */
  number: number;
  /** `m`, `o` or `o.501`. */
  status: string;
  title: string;
  /** What a vendor affirms by answering Y, in plain language. */
  explanation: string;
}

export type StepType = 'stimulus' | 'verify' | 'check';

export type TestGroup = 'basic' | 'advanced-ivs' | 'advanced-psap' | 'performance';

export type KpiNumber = 1 | 2 | 3 | 4 | 5;

export interface TestStep {
  number: number;
  type: StepType;
  /** Whose turn it is. */
  side: Role | 'both';
  text: string;
  /** Set on the step that closes a loop: the series either goes back to this step number or moves on. */
  repeatFrom?: number;
  /** What a simulator does for a stimulus. */
  action?: Action;
  /** What the trace must show for a verify or check step: all of these. */
  expects?: readonly Observation[];
}

export interface TestDescription {
  id: string;
  group: TestGroup;
  /** The standard's clause, such as 7.1.1. */
  clause: string;
  title: string;
  objective: string;
  configuration: string;
  references: readonly string[];
  /** IFS ids that must all be answered Y. */
  applicability: readonly string[];
  preconditions: readonly string[];
  steps: readonly TestStep[];
  /** Set where the test's last check is the grade of this KPI. */
  kpi?: KpiNumber;
  /** Needs more than one IVS at once. */
  parallel?: boolean;
  /** The standard lists the test without a proforma; ours is derived from this other test. */
  derivedFrom?: string;
  /** The pre-test conditions as simulator settings. */
  setup?: TestSetup;
  /** IFS ids with a bearing on the result: those of `applicability`, and features that the steps use besides. */
  bearing?: readonly string[];
}

/** How we read a standard where it is garbled, silent or at odds with itself. */
export interface Reading {
  id: string;
  place: string;
  text: string;
  /** The tests whose result it affects; absent where it affects them all. */
  tests?: readonly string[];
}

export interface Catalog {
  /** What an event pins. */
  version: string;
  standard: string;
  ifsItems: readonly IfsItem[];
  tests: readonly TestDescription[];
  readings: readonly Reading[];
}
