import type { TestDescription } from '#catalog';
import { consequenceOf } from './rules';
import type { Finding, RunState, StandingEntry, StepResult } from './types';

/** Over a series, the heaviest result of a step is the one shown. */
const WEIGHT: Record<StepResult, number> = { skipped: 0, done: 1, pass: 1, fail: 2 };

export function summarise(
  test: TestDescription,
  history: readonly StandingEntry[],
  currentStep: number | null,
): Pick<RunState, 'steps' | 'findings' | 'lineOnly' | 'skippedChecks' | 'reason'> {
  const givesFinding = new Set(
    test.steps.filter((step) => consequenceOf(test, step).kind === 'finding').map(({ number }) => number),
  );
  const results = new Map<number, StepResult>();
  const findings: Finding[] = [];
  const marked = new Set<number>();
  const skipped = new Set<number>();
  let reason: string | null = null;

  for (const { entry, iteration } of history) {
    if (entry.type === 'close') {
      reason = entry.reason;
      continue;
    }
    const { step, result, evidence } = entry;
    if (WEIGHT[result] >= WEIGHT[results.get(step) ?? 'skipped']) results.set(step, result);
    if (result === 'fail' && givesFinding.has(step)) {
      findings.push({ step, iteration, ...(evidence && { evidence }) });
    } else if (result !== 'fail' && evidence?.finding) {
      findings.push({ step, iteration, evidence, limit: evidence.finding });
    }
    if (result === 'skipped' && test.steps[step - 1].decisive) skipped.add(step);
    if (evidence?.lineOnly) marked.add(step);
  }

  const steps = test.steps.map(({ number, type }) => {
    const passedOver = currentStep === null || number < currentStep;
    return { number, type, result: results.get(number) ?? (passedOver ? 'skipped' : null) };
  });
  const ascending = (numbers: Set<number>): number[] => [...numbers].sort((a, b) => a - b);
  return { steps, findings, lineOnly: ascending(marked), skippedChecks: ascending(skipped), reason };
}
