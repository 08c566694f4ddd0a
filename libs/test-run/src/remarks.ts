import type { RunState } from './types';

/** What "line only" means, wherever a verdict is shown. */
export const LINE_ONLY_MEANING =
  'the simulator went by what the line carried, and nobody saw or heard the device itself';

/** What qualifies a verdict, with each step once: a series repeats its findings in every round. */
export interface Remarks {
  /** The checks that failed. */
  findings: number[];
  limitFindings?: { step: number; limit: string }[];
  lineOnly?: number[];
  /** The checks that are the test's objective, and were skipped. */
  skippedChecks?: number[];
}

/** The optional lists are left out when empty, so that a report without any keeps the hash it was signed with. */
export function remarksOf({
  findings,
  lineOnly,
  skippedChecks = [],
}: Pick<RunState, 'findings' | 'lineOnly'> & Partial<Pick<RunState, 'skippedChecks'>>): Remarks {
  const checks = new Set<number>();
  const limits = new Map<number, string>();
  for (const { step, limit } of findings) {
    if (limit === undefined) checks.add(step);
    else if (!limits.has(step)) limits.set(step, limit);
  }
  return {
    findings: [...checks],
    ...(limits.size > 0 && { limitFindings: [...limits].map(([step, limit]) => ({ step, limit })) }),
    ...(lineOnly.length > 0 && { lineOnly }),
    ...(skippedChecks.length > 0 && { skippedChecks }),
  };
}

/** A sentence, without its full stop, for each remark that no failed step shows. */
export function describeRemarks({ limitFindings = [], lineOnly, skippedChecks = [] }: Remarks): string[] {
  return [
    ...limitFindings.map(({ step, limit }) => `Finding at step ${step}, by a limit of ours: ${limit}`),
    ...(lineOnly
      ? [`Line only at step${lineOnly.length === 1 ? '' : 's'} ${lineOnly.join(', ')}: ${LINE_ONLY_MEANING}`]
      : []),
    ...skippedChecks.map((step) => `Step ${step} was skipped, and that check is the test's objective`),
  ];
}

/** A NO rests on its failed step, so only an OK is qualified by the line-only steps. */
export const isLineOnlyPass = (verdict: string | null, lineOnly: readonly number[] = []): boolean =>
  verdict === 'OK' && lineOnly.length > 0;

/** "OK, line only", "OK, main check skipped", or both. */
export function verdictLabel<Label extends string | null>(
  verdict: Label,
  lineOnly: readonly number[] = [],
  skippedChecks: readonly number[] = [],
): Label | string {
  if (verdict !== 'OK') return verdict;
  return [
    'OK',
    ...(lineOnly.length > 0 ? ['line only'] : []),
    ...(skippedChecks.length > 0 ? ['main check skipped'] : []),
  ].join(', ');
}
