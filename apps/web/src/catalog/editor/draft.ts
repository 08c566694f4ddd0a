import type { CatalogDocument, TestDescription, TestStep } from '#catalog';
import { newKey } from '../../api/client';
import type { Settings } from './vocabulary';

/** It holds on to what its type has no use for, so that a slip of the Type field loses nothing. */
export interface StepDraft extends Pick<TestStep, 'type' | 'side' | 'text'> {
  key: string;
  decisive: boolean;
  /** The key of the step that a series goes back to: numbers change as steps are moved. */
  repeatFrom: string;
  action: Settings | null;
  expects: Settings[];
}

const LISTS = ['references', 'applicability', 'preconditions'] as const;

/** A test as the form holds it. A list is a text with an entry on each line. */
export interface TestDraft
  extends
    Record<(typeof LISTS)[number], string>,
    Pick<TestDescription, 'id' | 'group' | 'clause' | 'title' | 'objective' | 'configuration'> {
  /** The test that was in force when the correction began. Null for a new one. */
  base: TestDescription | null;
  catalogName: string;
  steps: StepDraft[];
  kpi: string;
  leastGrade: string;
  parallel: boolean;
  setup: Settings;
}

export const newStep = (type: TestStep['type']): StepDraft => ({
  key: newKey(),
  type,
  side: 'both',
  text: '',
  decisive: false,
  repeatFrom: '',
  action: null,
  expects: [],
});

export function draftOf(catalog: CatalogDocument, test?: TestDescription): TestDraft {
  const steps = test?.steps.map(({ number, type, side, text, decisive, repeatFrom, action, expects }) => ({
    key: String(number),
    type,
    side,
    text,
    decisive: decisive ?? false,
    repeatFrom: String(repeatFrom ?? ''),
    action: action ?? null,
    expects: [...(expects ?? [])],
  }));
  return {
    base: test ?? null,
    catalogName: catalog.name,
    id: test?.id ?? '',
    group: test?.group ?? catalog.groups.find(({ mandatory }) => !mandatory)?.id ?? catalog.groups[0].id,
    clause: test?.clause ?? '',
    title: test?.title ?? '',
    objective: test?.objective ?? '',
    configuration: test?.configuration ?? '',
    references: test?.references.join('\n') ?? '',
    applicability: test?.applicability.join('\n') ?? '',
    preconditions: test?.preconditions.join('\n') ?? '',
    steps: steps ?? [newStep('stimulus'), newStep('verify')],
    kpi: String(test?.kpi ?? ''),
    leastGrade: test?.leastGrade ?? '',
    parallel: test?.parallel ?? false,
    setup: { ...test?.setup },
  };
}

function stepOf(step: StepDraft, index: number, steps: StepDraft[]) {
  const { type, side, text, decisive, action, expects } = step;
  const repeatFrom = steps.findIndex(({ key }) => key === step.repeatFrom) + 1;
  return {
    number: index + 1,
    type,
    side,
    text,
    ...(type === 'stimulus'
      ? { ...(action && { action }), ...(repeatFrom > 0 && { repeatFrom }) }
      : { expects }),
    ...(type === 'check' && { decisive }),
  };
}

/** The test as a catalogue would hold it, still to be checked. */
export function testOf(draft: TestDraft) {
  const { base, id, group, clause, title, objective, configuration, kpi, leastGrade, parallel, setup } =
    draft;
  // An entry of a file may hold a line break, so a list that nobody touched is not split anew.
  const lists = LISTS.map((name) => [
    name,
    base?.[name].join('\n') === draft[name]
      ? base[name]
      : draft[name].split('\n').filter((line) => line.trim()),
  ]);
  return {
    ...(Object.fromEntries(lists) as Pick<TestDescription, (typeof LISTS)[number]>),
    ...{ id: id.trim(), group, clause, title, objective, configuration, parallel, setup },
    ...(base?.derivedFrom && { derivedFrom: base.derivedFrom }),
    ...(kpi && { kpi: Number(kpi), ...(leastGrade && { leastGrade }) }),
    steps: draft.steps.map(stepOf),
  };
}
