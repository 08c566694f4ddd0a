import type { StepType } from '#catalog';
import { InputError } from '#errors';

export type StepResult = 'done' | 'pass' | 'fail' | 'skipped';

/** Passed, failed, not applicable, out of time. */
export type Verdict = 'OK' | 'NO' | 'NA' | 'OT';

export interface StepEvidence {
  expected: string;
  seen: string;
  /** Seconds into the call. */
  at?: number;
  /** The step passed on what the line carried: nobody saw or heard the device itself. */
  lineOnly?: boolean;
  /** The step's own words are met, but a limit or call rule of ours, or an unconfirmed one, is not. */
  finding?: string;
}

export interface StepEntry {
  type: 'step';
  step: number;
  result: StepResult;
  /** On the step that closes a loop: go round again. */
  repeat?: boolean;
  evidence?: StepEvidence;
}

export interface CloseEntry {
  type: 'close';
  verdict: 'NA' | 'OT';
  reason: string;
}

/** One row of a run's append-only log. `undo` withdraws the latest entry still standing. */
export type RunEntry = StepEntry | CloseEntry | { type: 'undo' };

export interface StandingEntry {
  /** Its place in the log, from 0. */
  index: number;
  iteration: number;
  entry: StepEntry | CloseEntry;
}

/** A failed check, or a step that broke a limit of ours. Neither changes the interoperability verdict. */
export interface Finding {
  step: number;
  iteration: number;
  evidence?: StepEvidence;
  /** The limit or call rule of ours that the step broke while meeting its own words. Absent for a failed check. */
  limit?: string;
}

export interface RunPosition {
  verdict: Verdict | null;
  /** Null once the run has a verdict. */
  currentStep: number | null;
  /** Which call of a series this is, from 1. */
  iteration: number;
  /** The results that the current step can take. */
  allowed: StepResult[];
}

export interface RunState extends RunPosition {
  /** Over a series a step shows `fail` if it failed in any call. Null: not reached yet. */
  steps: { number: number; type: StepType; result: StepResult | null }[];
  history: StandingEntry[];
  findings: Finding[];
  /** The steps with a standing entry that rests on the line's word alone, in ascending order. */
  lineOnly: number[];
  /** The decisive checks that were skipped, in ascending order. */
  skippedChecks: number[];
  /** The step whose failure gives NO, or will once the series ends. */
  failedStep: number | null;
  /** Why the run was closed early, as the person stated it. */
  reason: string | null;
}

/** The entry cannot follow the log as it stands. */
export class ImpossibleEntry extends InputError {
  override name = 'ImpossibleEntry';
}
