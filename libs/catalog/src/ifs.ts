import { type Condition, holds, itemsOf, parseCondition } from './condition';
import type { Catalog, IfsAnswers, IfsItem, Role, TestDescription } from './types';

export interface IfsValidation {
  /** Why the form cannot be submitted. */
  problems: { id: string; message: string }[];
  /** Mandatory items answered N: allowed, but flagged. */
  deviations: string[];
}

export interface Applicability {
  id: string;
  applicable: boolean;
  /** The test's conditions that do not hold. Most are an IFS id that is not answered Y. */
  missing: string[];
}

export const ifsItemsFor = (catalog: Catalog, role: Role): IfsItem[] =>
  catalog.ifsItems.filter((item) => item.role === role);

export const fullIfs = (catalog: Catalog, role: Role): IfsAnswers =>
  Object.fromEntries(ifsItemsFor(catalog, role).map((item) => [item.id, 'Y']));

function answerProblem({ id, status }: IfsItem, answer: string | undefined): string | undefined {
  if (answer === 'Y' || answer === 'N' || (answer === 'N/A' && status === 'n/a')) return undefined;
  if (!answer) return `${id} has no answer: give Y or N.`;
  if (answer === 'N/A') return `${id} cannot be N/A, because its status is ${status}: give Y or N.`;
  return `${id} is answered "${answer}": give Y or N.`;
}

export function validateIfs(catalog: Catalog, role: Role, answers: IfsAnswers): IfsValidation {
  const items = ifsItemsFor(catalog, role);
  const problems: IfsValidation['problems'] = [];
  for (const item of items) {
    const message = answerProblem(item, answers[item.id]);
    if (message) problems.push({ id: item.id, message });
  }
  for (const status of new Set(items.map((item) => item.status).filter((s) => s.startsWith('o.')))) {
    const ids = items.filter((item) => item.status === status).map((item) => item.id);
    if (ids.every((id) => answers[id] === 'N')) {
      problems.push({ id: ids[0], message: `At least one of ${ids.join(' and ')} must be Y (${status}).` });
    }
  }
  for (const id of Object.keys(answers)) {
    if (!items.some((item) => item.id === id)) {
      problems.push({ id, message: `${id} is not an item of the ${role} form.` });
    }
  }
  const deviations = items.filter((item) => item.status === 'm' && answers[item.id] === 'N');
  return { problems, deviations: deviations.map((item) => item.id) };
}

const parsed = new WeakMap<TestDescription, Condition[]>();

function unmet(test: TestDescription, answered: (item: string, yes: boolean) => boolean): string[] {
  const conditions = parsed.get(test) ?? test.applicability.map(parseCondition);
  parsed.set(test, conditions);
  return test.applicability.filter((_, index) => !holds(conditions[index], answered));
}

/** @param forms A side that is left out answers whatever is wanted. */
function answering(
  catalog: Catalog,
  forms: Partial<Record<Role, IfsAnswers>>,
): (item: string, yes: boolean) => boolean {
  const roles = new Map(catalog.ifsItems.map(({ id, role }) => [id, role]));
  return (item, yes) => {
    const role = roles.get(item);
    if (!role) return false;
    const form = forms[role];
    return !form || (form[item] !== undefined && (form[item] === 'Y') === yes);
  };
}

/** Every test in catalogue order, with what keeps it from applying to this pair. */
export function applicability(catalog: Catalog, ivs: IfsAnswers, psap: IfsAnswers): Applicability[] {
  const answered = answering(catalog, { IVS: ivs, PSAP: psap });
  return catalog.tests.map((test) => {
    const missing = unmet(test, answered);
    return { id: test.id, applicable: missing.length === 0, missing };
  });
}

/** The ids of the tests that one side's form leaves open, given the right partner. */
export function testsOpenTo(catalog: Catalog, role: Role, answers: IfsAnswers): string[] {
  const answered = answering(catalog, { [role]: answers });
  return catalog.tests.filter((test) => unmet(test, answered).length === 0).map(({ id }) => id);
}

/** Whether a condition weighs one side's answers against the other's, so that only the pair can decide it. */
export function spansBothForms(catalog: Catalog): boolean {
  const roleOf = (item: string): Role | undefined => catalog.ifsItems.find(({ id }) => id === item)?.role;
  return catalog.tests.some((test) =>
    test.applicability.some((text) => new Set(itemsOf(parseCondition(text)).map(roleOf)).size > 1),
  );
}
