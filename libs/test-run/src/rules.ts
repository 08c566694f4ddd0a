import type { TestDescription, TestStep } from '#catalog';
import type { StepResult } from './types';

/** What a step's failure does. */
export type Consequence =
  /** NO, at once. */
  | { kind: 'ends-run' }
  /** On to the step that closes the loop. If `decisive`, the series ends in NO whatever follows. */
  | { kind: 'ends-call'; closingStep: number; decisive: boolean }
  /** The run will end in NO, once the checks that follow have been answered too. */
  | { kind: 'decides' }
  /** A conformance finding; on to the next step. */
  | { kind: 'finding' };

export function isGrade(test: TestDescription, step: TestStep): boolean {
  return test.kpi !== undefined && step === test.steps.findLast(({ type }) => type === 'check');
}

export function resultsFor(test: TestDescription, step: TestStep): StepResult[] {
  if (step.type === 'stimulus') return ['done', 'fail'];
  return step.type === 'check' && !isGrade(test, step) ? ['pass', 'fail', 'skipped'] : ['pass', 'fail'];
}

export function consequenceOf(test: TestDescription, step: TestStep): Consequence {
  if (isGrade(test, step)) return { kind: 'ends-run' };
  if (step.type === 'check' && !step.decisive) return { kind: 'finding' };
  const closing = test.steps.find(
    ({ number, repeatFrom }) => repeatFrom !== undefined && repeatFrom <= step.number && step.number < number,
  );
  const checkFollows = step.decisive && test.steps[step.number]?.type === 'check';
  if (!closing) return { kind: checkFollows ? 'decides' : 'ends-run' };
  // A KPI's thresholds allow for failed calls, but not for a test that was not carried out as described.
  const decisive = test.kpi === undefined || step.type === 'stimulus';
  return { kind: 'ends-call', closingStep: closing.number, decisive };
}
