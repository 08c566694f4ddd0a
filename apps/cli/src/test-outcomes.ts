import type { Catalog, StepType, TestDescription } from '#catalog';
import { describeOwnSeconds, describeSupport, formatKpiValue, type KpiResult } from '#kpi';
import {
  describeRemarks,
  isLineOnlyPass,
  remarksOf,
  replay,
  type RunEntry,
  type RunState,
  type StepEvidence,
  type StepResult,
  verdictLabel,
} from '#test-run';
import { columns } from './output';

interface Outcome extends Pick<RunState, 'verdict' | 'lineOnly' | 'findings'> {
  id: string;
  reason?: string;
  steps: { number: number; type: StepType; result: StepResult; evidence?: StepEvidence }[];
}

/** A step that was never reached is `skipped`. Over a series, the evidence is that of its first failure. */
export function outcomeOf(test: TestDescription, entries: readonly RunEntry[]): Outcome {
  const { verdict, reason, steps, lineOnly, findings } = replay(test, entries);
  const answers = entries.filter((entry) => entry.type === 'step');
  return {
    id: test.id,
    verdict,
    reason: reason ?? undefined,
    lineOnly,
    findings,
    steps: steps.map(({ number, type, result }) => ({
      number,
      type,
      result: result ?? 'skipped',
      evidence: answers.find((entry) => entry.step === number && entry.result === result)?.evidence,
    })),
  };
}

export function testLines(catalog: Catalog, tests: readonly Outcome[]): string[] {
  const titles = new Map(catalog.tests.map(({ id, title }) => [id, title]));
  const rows = columns(
    tests.map((test) => [
      test.id,
      verdictLabel(test.verdict ?? 'open', test.lineOnly),
      titles.get(test.id) ?? '',
    ]),
  ).split('\n');
  const lines = tests.flatMap((test, i) => [
    rows[i] + (test.reason ? `. ${test.reason}` : ''),
    ...test.steps.flatMap(({ number, type, result, evidence }) =>
      result === 'fail' && evidence
        ? [
            `    Step ${number} (${type}) failed${evidence.at === undefined ? '' : ` at ${evidence.at} s`}`,
            `      expected: ${evidence.expected}`,
            `      seen:     ${evidence.seen}`,
          ]
        : [],
    ),
    ...describeRemarks(remarksOf(test)).map((line) => `    ${line}`),
  ]);
  const [passed, failed, notApplicable] = ['OK', 'NO', 'NA'].map(
    (name) => `${tests.filter(({ verdict }) => verdict === name).length} ${name}`,
  );
  const marked = tests.filter(({ verdict, lineOnly }) => isLineOnlyPass(verdict, lineOnly)).length;
  return [
    ...lines,
    '',
    `${passed}${marked > 0 ? ` (${marked} line only)` : ''}, ${failed}, ${notApplicable}.`,
  ];
}

export function kpiLines(kpis: readonly KpiResult[]): string[] {
  return kpis
    .filter(({ grade }) => grade !== null)
    .flatMap((result) => {
      const own = describeOwnSeconds(result);
      return [
        `KPI ${result.kpi}: ${formatKpiValue(result)}, ${result.grade}. ${describeSupport(result)}`,
        ...(own ? [`    ${own}`] : []),
      ];
    });
}
