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
  /** The switch of the kit's simulators that this item sets. Left out, it is the one with the item's id, if any. */
  feature?: string;
}

export type StepType = 'stimulus' | 'verify' | 'check';

/** The id of one of the catalogue's groups. */
export type TestGroup = string;

export type KpiNumber = 1 | 2 | 3 | 4 | 5;

export type Grade = 'High Quality' | 'Standard' | 'Basic' | 'Sub-Standard';

/** In % (the least that earns the grade), or for KPI 5 in seconds (the most). */
export interface Thresholds {
  highQuality: number;
  standard: number;
  basic: number;
}

export interface KpiDefinition {
  kpi: KpiNumber;
  title: string;
  /** In the catalogue's standard. */
  clause: string;
  testId: string;
  unit: '%' | 's';
  formula: string;
  thresholds: Thresholds;
}

export interface TestStep {
  number: number;
  type: StepType;
  /** Whose turn it is. */
  side: Role | 'both';
  text: string;
  /** Set on the step that closes a loop: the series either goes back to this step number or moves on. */
  repeatFrom?: number;
  /** A check that is the test's objective: a failure gives NO, and a skip is shown beside the verdict. */
  decisive?: boolean;
  /** What a simulator does for a stimulus. A document may hold one that no kit knows: ask `whyByHand` first. */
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
  /** Conditions that must all hold: an IFS id, or a formula such as `(A OR NOT B)`. */
  applicability: readonly string[];
  preconditions: readonly string[];
  steps: readonly TestStep[];
  /** Set where the test's last check is the grade of this KPI. */
  kpi?: KpiNumber;
  /** The worst grade that passes. Left out, Basic. */
  leastGrade?: Exclude<Grade, 'Sub-Standard'>;
  /** Needs more than one IVS at once. */
  parallel?: boolean;
  /** The standard lists the test without a proforma; ours is derived from this other test. */
  derivedFrom?: string;
  /** The pre-test conditions as simulator settings. */
  setup?: TestSetup;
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
  /** The name of this revision, for people. Its hash is what identifies it. */
  version: string;
  standard: string;
  ifsItems: readonly IfsItem[];
  tests: readonly TestDescription[];
  readings: readonly Reading[];
}

export interface CatalogTechnology {
  id: string;
  title: string;
}

export interface CatalogGroup {
  id: TestGroup;
  title: string;
  /** Every session is meant to run these tests. */
  mandatory?: boolean;
}

export interface TestConfiguration {
  id: string;
  title: string;
  description: string;
  /** Columns of boxes, from the caller to the called. Each column is joined to the next. */
  diagram: readonly (readonly string[])[];
}

export interface CatalogTimer {
  name: string;
  side: Role;
  description: string;
  seconds: number;
  /** False where the value has not been checked against the standard or a document that quotes it. */
  confirmed: boolean;
}

export const CATALOG_FORMAT = { format: 'ecall-interop-catalog', formatVersion: 1 } as const;

/** All that a standard decides. */
export interface CatalogDocument extends Catalog {
  format: typeof CATALOG_FORMAT.format;
  formatVersion: typeof CATALOG_FORMAT.formatVersion;
  /** The same for every revision. */
  name: string;
  /** The simulators that play it. Left out, every test is run by hand. */
  kit?: string;
  technologies: readonly CatalogTechnology[];
  groups: readonly CatalogGroup[];
  configurations: readonly TestConfiguration[];
  timers: readonly CatalogTimer[];
  kpis: readonly KpiDefinition[];
  kpiReadings: readonly Reading[];
}
