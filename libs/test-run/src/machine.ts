import { assign, setup, type SnapshotFrom } from 'xstate';
import type { TestDescription, TestStep } from '#catalog';
import { consequenceOf, resultsFor } from './rules';
import type { StepResult } from './types';

/** Calls are counted outside the machine, so that its graph is finite and can be walked whole. */
export interface RunContext {
  failedStep: number | null;
}

export interface RunEvent {
  type: StepResult | 'repeat' | 'NA' | 'OT';
}

interface Transition {
  target: string;
  guard?: 'hasFailed';
  actions?: { type: 'blame'; params: { step: number } };
}

export const stateOf = (step: number): string => `step${step}`;

/** A failure on record outweighs any later ending: running out of time does not hide it. */
const unlessFailed = (verdict: string): Transition[] => [
  { guard: 'hasFailed', target: 'NO' },
  { target: verdict },
];

function transitionsOf(test: TestDescription, step: TestStep, next?: TestStep): Record<string, Transition[]> {
  const onward = next ? [{ target: stateOf(next.number) }] : unlessFailed('OK');
  const on = Object.fromEntries(resultsFor(test, step).map((result) => [result, onward]));

  const blame = { actions: { type: 'blame', params: { step: step.number } } } as const;
  const failure = consequenceOf(test, step);
  if (failure.kind === 'ends-run') on.fail = [{ target: 'NO', ...blame }];
  if (failure.kind === 'decides') on.fail = [{ target: stateOf(step.number + 1), ...blame }];
  if (failure.kind === 'ends-call') {
    on.fail = [{ target: stateOf(failure.closingStep), ...(failure.decisive && blame) }];
  }
  if (step.repeatFrom !== undefined) on.repeat = [{ target: stateOf(step.repeatFrom) }];
  return { ...on, NA: unlessFailed('NA'), OT: unlessFailed('OT') };
}

const base = setup({
  types: { context: {} as RunContext, events: {} as RunEvent },
  guards: { hasFailed: ({ context }) => context.failedStep !== null },
  actions: {
    blame: assign(({ context }, { step }: { step: number }) => ({ failedStep: context.failedStep ?? step })),
  },
});

/** The machine of a test description: a state for each step (`step1` …), a final state for each verdict. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- XState infers a type that cannot be written out
export function compile(test: TestDescription) {
  const steps = test.steps.map(
    (step, i) =>
      [
        stateOf(step.number),
        { description: step.text, on: transitionsOf(test, step, test.steps[i + 1]) },
      ] as const,
  );
  const final = { type: 'final' } as const;
  return base.createMachine({
    id: test.id,
    context: { failedStep: null },
    initial: stateOf(test.steps[0].number),
    states: { ...Object.fromEntries(steps), OK: final, NO: final, NA: final, OT: final },
  });
}

export type RunMachine = ReturnType<typeof compile>;
export type RunSnapshot = SnapshotFrom<RunMachine>;
