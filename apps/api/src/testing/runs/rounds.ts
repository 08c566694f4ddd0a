import type { KpiNumber, TestDescription, TestStep } from '#catalog';
import type { CallKind, CallRecord } from '#kpi';
import { groupBy } from '#totals';
import type { RunEntry as Row } from '../../generated/client';
import { stateOf } from './run-view';

/** A round of a KPI test whose steps a person has answered. */
export interface Round {
  number: number;
  /** The entries that began and decided it. */
  first: Row;
  last: Row;
  /** Null while it is under way, and where it shows no call. */
  call: CallRecord | null;
}

type Results = ReadonlyMap<number, string>;

/** KPI 2 and 4 are about what follows this stimulus. */
const SUBJECTS: Partial<Record<KpiNumber, { kind: CallKind; stimulus: string }>> = {
  2: { kind: 'callback', stimulus: 'call-back' },
  4: { kind: 'resend', stimulus: 'request-msd' },
};

export const closingStepOf = ({ steps }: TestDescription): TestStep | undefined =>
  steps.find(({ repeatFrom }) => repeatFrom !== undefined);

/** The steps that are about the round's call. A round that ends before its call-back or resend was only an eCall. */
function subjectOf(test: TestDescription, steps: TestStep[], results: Results): [CallKind, TestStep[]] {
  const subject = test.kpi && SUBJECTS[test.kpi];
  if (!subject) return ['ecall', steps];
  const from = steps.findIndex(({ action }) => action?.do === subject.stimulus);
  if (from < 0) return [subject.kind, steps];
  return results.has(steps[from].number)
    ? [subject.kind, steps.slice(from)]
    : ['ecall', steps.slice(0, from)];
}

function callOf(test: TestDescription, round: TestStep[], results: Results): CallRecord | null {
  const failed = ({ number }: TestStep): boolean => results.get(number) === 'fail';
  const ending = round.find((step) => failed(step) && (step.type !== 'check' || step.decisive));
  if (ending?.type === 'stimulus') return null;
  const [kind, steps] = subjectOf(test, round, results);
  const about = (...what: string[]): TestStep[] =>
    steps.filter(({ expects = [] }) => expects.some(({ see }) => what.includes(see)));
  // Where a catalogue does not say which step shows something, the round as a whole does.
  const shown = (by: TestStep[]): boolean =>
    by.length === 0 ? !ending : !by.some(failed) && by.some(({ number }) => results.get(number) === 'pass');

  if (ending?.expects?.length === 1 && about('established').includes(ending))
    return { kind, established: false, voice: false, msd: null, blockedSeconds: null };
  const [speech, arrival] = [about('speech'), about('msd-received')];
  const content = about('msd-decoded', 'msd-identical');
  const isFaulty = content.some((step) => failed(step) && !arrival.includes(step));
  const voiceUntried = speech.length === 0 && test.kpi === 3;
  return {
    kind,
    established: true,
    voice: !voiceUntried && shown(speech),
    voiceUntried,
    msd: kind === 'callback' ? null : shown([...arrival, ...content]) ? 'ok' : isFaulty ? 'faulty' : 'none',
    blockedSeconds: null,
  };
}

export function roundsOf(test: TestDescription, rows: readonly Row[]): Round[] {
  const closing = closingStepOf(test);
  if (!test.kpi || !closing) return [];
  const steps = test.steps.slice(closing.repeatFrom! - 1, closing.number - 1);
  const { history, currentStep } = stateOf(test, rows);
  return [...groupBy(history, ({ iteration }) => iteration)].flatMap(([number, entries]) => {
    const answers = entries.flatMap(({ entry, index }) =>
      entry.type === 'step' ? { ...entry, row: rows[index] } : [],
    );
    const own = answers.filter(({ step }) => step >= closing.repeatFrom! && step < closing.number);
    const last = own.at(-1);
    if (!last) return [];
    const closed = answers.find(({ step }) => step === closing.number);
    const isOver =
      !!closed ||
      currentStep === closing.number ||
      last.step === closing.number - 1 ||
      (last.result === 'fail' && test.steps[last.step - 1].type === 'verify');
    // Passing the whole test at once vouches for the recorded calls, and is no further one.
    const isCall = isOver && closed?.row.key !== last.row.key;
    const results = new Map(own.map(({ step, result }) => [step, result]));
    return { number, first: own[0].row, last: last.row, call: isCall ? callOf(test, steps, results) : null };
  });
}
