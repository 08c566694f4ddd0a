import { InputError } from '#errors';
import { ts103428 } from './ts103428';
import type { Catalog, TestDescription } from './types';

const catalogs: readonly Catalog[] = [ts103428];

export const currentCatalog: Catalog = ts103428;

export function catalogFor(version: string): Catalog {
  const catalog = catalogs.find((candidate) => candidate.version === version);
  if (catalog) return catalog;
  const known = catalogs.map((candidate) => candidate.version).join(', ');
  throw new InputError(`There is no catalogue version ${version}. This release has: ${known}.`);
}

/** Throws an InputError for an id that the catalogue lacks. */
export function findTest(catalog: Catalog, id: string): TestDescription {
  const test = catalog.tests.find((candidate) => candidate.id === id);
  if (!test)
    throw new InputError(`${catalog.standard} has no test ${id}. Ids look like ${catalog.tests[0].id}.`);
  return test;
}
