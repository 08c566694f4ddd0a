import { type Catalog, ORIGIN_WORDING, originOf, type StepType, type TestDescription } from '#catalog';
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
import { markedId, type Origin, originField, originLegend } from './test-origin';

interface Outcome extends Pick<RunState, 'verdict' | 'lineOnly' | 'findings' | 'skippedChecks'> {
  id: string;
  origin?: Origin;
  /** Why no simulator played it. It then has no verdict. */
  byHand?: string;
  reason?: string;
  steps: { number: number; type: StepType; result: StepResult; evidence?: StepEvidence }[];
}

/** A step that was never reached is `skipped`. Over a series, the evidence is that of its first failure. */
export function outcomeOf(test: TestDescription, entries: readonly RunEntry[]): Outcome {
  const { verdict, reason, steps, lineOnly, findings, skippedChecks } = replay(test, entries);
  const answers = entries.filter((entry) => entry.type === 'step');
  return {
    id: test.id,
    ...originField(originOf(test)),
    verdict,
    reason: reason ?? undefined,
    lineOnly,
    findings,
    skippedChecks,
    steps: steps.map(({ number, type, result }) => ({
      number,
      type,
      result: result ?? 'skipped',
      evidence: answers.find((entry) => entry.step === number && entry.result === result)?.evidence,
    })),
  };
}

/** @param missing The conditions that the forms do not meet, which make it NA whoever would run it. */
export function unplayedOutcome(test: TestDescription, byHand: string, missing: readonly string[]): Outcome {
  if (missing.length === 0) return { ...outcomeOf(test, []), byHand };
  return outcomeOf(test, [
    { type: 'close', verdict: 'NA', reason: `The IFS forms lack ${missing.join(', ')}.` },
  ]);
}

export function testLines(catalog: Catalog, tests: readonly Outcome[]): string[] {
  const titles = new Map(catalog.tests.map(({ id, title }) => [id, title]));
  const rows = columns(
    tests.map((test) => [
      markedId(test.id, test.origin),
      verdictLabel(test.verdict ?? (test.byHand ? 'by hand' : 'open'), test.lineOnly, test.skippedChecks),
      titles.get(test.id) ?? '',
    ]),
  ).split('\n');
  const lines = tests.flatMap((test, i) => [
    [rows[i], test.reason ?? test.byHand].filter(Boolean).join('. '),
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
  const unchecked = tests.filter(
    ({ verdict, skippedChecks }) => verdict === 'OK' && skippedChecks.length > 0,
  ).length;
  const byHand = tests.filter((test) => test.byHand).length;
  const counted = (count: number, words: string): string[] => (count > 0 ? [`${count} ${words}`] : []);
  const marks = [...counted(marked, 'line only'), ...counted(unchecked, 'with the main check skipped')].join(
    ', ',
  );
  return [
    ...lines,
    '',
    `${[marks ? `${passed} (${marks})` : passed, failed, notApplicable, ...counted(byHand, 'to be run by hand')].join(', ')}.`,
    ...originLegend(tests, ORIGIN_WORDING),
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
