import { InputError } from '#errors';

/** The chosen technologies without repeats, in the order of `known`. Refuses one that is not among those. */
export function checkedTechnologies(chosen: readonly string[], known: readonly string[]): string[] {
  const strange = chosen.find((id) => !known.includes(id));
  if (strange)
    throw new InputError(`There is no technology ${strange} here. Choose from ${known.join(', ')}.`);
  return [...new Set(known)].filter((id) => chosen.includes(id));
}
