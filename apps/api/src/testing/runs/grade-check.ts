import { catalogFor, findTest, type KpiNumber, type TestDescription } from '#catalog';
import { InputError } from '#errors';
import { formatKpiValue, type KpiResult } from '#kpi';
import { isGrade, type RunEntry, type StepEntry } from '#test-run';
import type { Tx } from '../../platform/database/database';
import type { EntrySource, Run } from '../../generated/client';
import { conflict } from '../../platform/http/refusal';
import { stateOf, WITH_LOG } from './run-view';
import { type CallGroup, callGroups, pooled } from '../sessions/call-groups.queries';

const answersGrade = (test: TestDescription, entry: RunEntry): entry is StepEntry =>
  entry.type === 'step' && test.steps.some((step) => step.number === entry.step && isGrade(test, step));

/** A person grades the whole sheet. A simulator has graded its own series, and not those of other tests. */
function gradeOf(kpi: KpiNumber, run: Run, by: EntrySource, groups: readonly CallGroup[]): KpiResult {
  const graded = groups.filter(
    ({ technology, source, testId }) =>
      technology === run.technology && (by === 'person' || source !== 'simulator' || testId === run.testId),
  );
  const [real, simulated] = [false, true].map(
    (flag) => pooled(graded.filter((group) => group.simulated === flag)).results()[kpi - 1],
  );
  return by === 'person' ? (real.n > 0 ? real : simulated) : simulated;
}

function contradiction(result: KpiResult, { result: answer }: StepEntry, by: EntrySource): string | null {
  const { kpi, grade, n } = result;
  // A simulator whose series brought no call that counts has seen the test fail.
  if (grade === null)
    return by === 'simulator' && answer === 'fail'
      ? null
      : `no call on this sheet counts for KPI ${kpi}, so it has no grade`;
  if ((grade === 'Sub-Standard') === (answer === 'fail')) return null;
  return `KPI ${kpi} is ${formatKpiValue(result)} over ${n} ${n === 1 ? 'call' : 'calls'}, which is ${grade}`;
}

const passedOrFailed = ({ result }: StepEntry): string => (result === 'fail' ? 'failed' : 'passed');

/** Refuses a person's entries if they answer a KPI test's grade step against the sheet's calls. */
export async function checkGradeAnswer(
  tx: Tx,
  test: TestDescription,
  run: Run,
  entries: readonly RunEntry[],
): Promise<void> {
  const answer = entries.find((entry) => answersGrade(test, entry));
  if (!answer || !test.kpi) return;
  const result = gradeOf(test.kpi, run, 'person', await callGroups(tx, [run.sessionId]));
  const why = contradiction(result, answer, 'person');
  if (!why) return;
  const advice = result.grade ? '' : ' Record or import its calls, or close the test as NA or OT.';
  throw new InputError(
    `Step ${answer.step} of ${test.id} cannot be ${passedOrFailed(answer)}: ${why}.${advice}`,
  );
}

/** Refuses to settle a session whose calls have changed so that a grade step's answer no longer holds. */
export async function checkStandingGrades(
  tx: Tx,
  session: { id: string; event: { catalogVersion: string } },
): Promise<void> {
  const catalog = catalogFor(session.event.catalogVersion);
  const kpiTests = catalog.tests.filter(({ kpi }) => kpi).map(({ id }) => id);
  const runs = await tx.run.findMany({
    where: { sessionId: session.id, latest: true, testId: { in: kpiTests } },
    include: WITH_LOG,
    orderBy: [{ technology: 'asc' }, { testId: 'asc' }],
  });
  if (runs.length === 0) return;
  const groups = await callGroups(tx, [session.id]);
  const problems = runs.flatMap((run) => {
    const test = findTest(catalog, run.testId);
    return stateOf(test, run.entries).history.flatMap(({ entry, index }) => {
      if (!test.kpi || !answersGrade(test, entry)) return [];
      const by = run.entries[index].source;
      const why = contradiction(gradeOf(test.kpi, run, by, groups), entry, by);
      return why
        ? `${test.id} on ${run.technology}: its grade was ${passedOrFailed(entry)}, but ${why}.`
        : [];
    });
  });
  if (problems.length > 0)
    throw conflict(
      'Some KPI verdicts no longer agree with the calls. Undo the grade step and answer it anew, run the test again, or withdraw the calls.',
      problems,
    );
}
