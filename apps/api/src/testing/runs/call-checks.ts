import { type CatalogDocument, findTest, takesCalls, type TestDescription, type TestStep } from '#catalog';
import { InputError } from '#errors';
import { formatKpiValue, passesWith } from '#kpi';
import { isGrade, type RunEntry, type StepEntry } from '#test-run';
import type { EntrySource, Run } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import { conflict } from '../../platform/http/refusal';
import { catalogByHash } from '../../setup/catalogs/stored-catalogs';
import { type CallGroup, callGroups, pooled } from '../sessions/call-groups.queries';
import { stateOf, WITH_LOG } from './run-view';

/** An answer that the recorded calls must bear out. */
interface Answer {
  catalog: CatalogDocument;
  test: TestDescription;
  run: Run;
  entry: StepEntry;
  by: EntrySource;
}

interface Contradiction {
  why: string;
  noCalls?: boolean;
}

const sees = ({ expects = [] }: TestStep, what: string): boolean => expects.some(({ see }) => see === what);

const isAboutEveryCall = (step: TestStep): boolean =>
  !!step.decisive && (sees(step, 'all-voice') || sees(step, 'all-msds'));

export function restsOnCalls(test: TestDescription, entry: RunEntry): entry is StepEntry {
  const step = entry.type === 'step' ? test.steps.at(entry.step - 1) : undefined;
  return !!step && takesCalls(test) && (isGrade(test, step) || isAboutEveryCall(step));
}

/** A person grades the whole sheet. A simulator has graded its own series, and not those of other tests. */
function againstGrade({ catalog, test, run, entry, by }: Answer, sheet: CallGroup[]): Contradiction | null {
  const { kpi } = test;
  if (!kpi) return null;
  const graded = sheet.filter(
    ({ source, testId }) => by === 'person' || source !== 'simulator' || testId === run.testId,
  );
  const [real, simulated] = [false, true].map((flag) =>
    pooled(graded.filter((group) => group.simulated === flag)).result(kpi, { definitions: catalog.kpis }),
  );
  const result = by === 'person' && real.n > 0 ? real : simulated;
  const { grade, n } = result;
  // A simulator whose series brought no call that counts has seen the test fail.
  if (grade === null)
    return by === 'simulator' && entry.result === 'fail'
      ? null
      : { why: `no call on this sheet counts for KPI ${kpi}, so it has no grade`, noCalls: true };
  if (passesWith(test, grade) === (entry.result !== 'fail')) return null;
  return {
    why: `KPI ${kpi} is ${formatKpiValue(result)} over ${n} ${n === 1 ? 'call' : 'calls'}, which is ${grade}`,
  };
}

/** A simulator has its trace to go by. A person may fail the check for what no record shows. */
function againstEveryCall({ test, entry, by }: Answer, sheet: CallGroup[]): Contradiction | null {
  if (by === 'simulator' || entry.result === 'fail') return null;
  const step = test.steps[entry.step - 1];
  const calls = sheet.filter(({ testId, kind }) => testId === test.id && kind === 'ecall');
  const count = (groups: CallGroup[]): number => groups.reduce((sum, group) => sum + group.count, 0);
  if (calls.length === 0) return { why: 'no eCall is recorded under this test', noCalls: true };
  if (entry.result === 'skipped') return null;
  const mute = count(calls.filter((call) => !call.established || !(call.voice || call.voiceUntried)));
  const lost = count(calls.filter((call) => !call.established || call.msd !== 'ok'));
  if (sees(step, 'all-voice') && mute > 0)
    return { why: `${mute} of its ${count(calls)} eCalls had no two-way voice` };
  if (sees(step, 'all-msds') && lost > 0)
    return { why: `${lost} of its ${count(calls)} eCalls brought no correct MSD` };
  return null;
}

function contradiction(answer: Answer, groups: readonly CallGroup[]): Contradiction | null {
  const { test, run, entry } = answer;
  const against = isGrade(test, test.steps[entry.step - 1]) ? againstGrade : againstEveryCall;
  return against(
    answer,
    groups.filter(({ technology }) => technology === run.technology),
  );
}

const answered = ({ result }: StepEntry): string =>
  result === 'fail' ? 'failed' : result === 'skipped' ? 'skipped' : 'passed';

/** Refuses a person's entries if they answer a grade, or a check of every call, against the sheet's calls. */
export async function checkAgainstCalls(tx: Tx, run: Run, entries: readonly RunEntry[]): Promise<void> {
  const catalog = await catalogByHash(tx, run.catalogHash);
  const test = findTest(catalog, run.testId);
  const answers = entries.filter((entry) => restsOnCalls(test, entry));
  const groups = answers.length > 0 ? await callGroups(tx, [run.sessionId]) : [];
  for (const entry of answers) {
    const found = contradiction({ catalog, test, run, entry, by: 'person' }, groups);
    if (!found) continue;
    const advice = found.noCalls ? ' Record or import its calls, or close the test as NA or OT.' : '';
    throw new InputError(
      `Step ${entry.step} of ${test.id} cannot be ${answered(entry)}: ${found.why}.${advice}`,
    );
  }
}

/** Refuses to settle a session whose calls have changed so that such an answer no longer holds. */
export async function checkStandingAnswers(
  tx: Tx,
  session: { id: string; runs: readonly Run[] },
): Promise<void> {
  const problems: string[] = [];
  let groups: CallGroup[] | undefined;
  for (const run of session.runs.filter(({ latest }) => latest)) {
    const catalog = await catalogByHash(tx, run.catalogHash);
    const test = findTest(catalog, run.testId);
    if (!takesCalls(test)) continue;
    const rows = await tx.runEntry.findMany({ where: { runId: run.id }, ...WITH_LOG.entries });
    for (const { entry, index } of stateOf(test, rows).history) {
      if (!restsOnCalls(test, entry)) continue;
      groups ??= await callGroups(tx, [session.id]);
      const found = contradiction({ catalog, test, run, entry, by: rows[index].source }, groups);
      const what = isGrade(test, test.steps[entry.step - 1]) ? 'its grade' : `step ${entry.step}`;
      if (found)
        problems.push(`${test.id} on ${run.technology}: ${what} was ${answered(entry)}, but ${found.why}.`);
    }
  }
  if (problems.length > 0)
    throw conflict(
      'Some KPI verdicts no longer agree with the calls. Undo the step and answer it anew, run the test again, or withdraw the calls.',
      problems.sort(),
    );
}
