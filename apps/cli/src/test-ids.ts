import type { Catalog } from '#catalog';
import { InputError } from '#errors';

/** In catalogue order. Letter case and a leading TD_ are free. */
export function chosenTests(catalog: Catalog, only?: string[]): string[] {
  const ids = catalog.tests.map(({ id }) => id);
  if (!only) return ids;
  if (only.length === 0) throw new InputError(`Name a test, such as ${ids[0]}.`);
  const wanted = only.map((text) => {
    const named = (name: string) => ids.find((candidate) => candidate.toUpperCase() === name.toUpperCase());
    const id = named(text) ?? named(`TD_${text}`);
    if (!id) throw new InputError(`${catalog.standard} has no test ${text}. Ids look like ${ids[0]}.`);
    return id;
  });
  return ids.filter((id) => wanted.includes(id));
}
