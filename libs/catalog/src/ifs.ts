import type { Catalog, IfsAnswers, IfsItem, Role } from './types';

export interface IfsValidation {
  /** Why the form cannot be submitted. */
  problems: { id: string; message: string }[];
  /** Mandatory items answered N: allowed, but flagged. */
  deviations: string[];
}

export interface Applicability {
  id: string;
  applicable: boolean;
  /** The IFS ids that the test needs and that are not answered Y. */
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

/** Every test in catalogue order, with what keeps it from applying to this pair. */
export function applicability(catalog: Catalog, ivs: IfsAnswers, psap: IfsAnswers): Applicability[] {
  const forms = { IVS: ivs, PSAP: psap };
  const supported = new Set(
    catalog.ifsItems.filter((item) => forms[item.role][item.id] === 'Y').map((item) => item.id),
  );
  return catalog.tests.map((test) => {
    const missing = test.applicability.filter((id) => !supported.has(id));
    return { id: test.id, applicable: missing.length === 0, missing };
  });
}
