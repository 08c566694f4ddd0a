import { InputError } from '#errors';
import { ngEcall } from './ng-ecall/first-revision';
import { firstRevision } from './ts103428/first-revision';
import { secondRevision } from './ts103428/second-revision';
import type { Catalog, CatalogDocument, TestDescription } from './types';

/** Every revision that a release has held, oldest first. */
export const BUILT_IN_CATALOGS: readonly CatalogDocument[] = [firstRevision, secondRevision, ngEcall];

/** The newest revision of TS 103 428, which a new event gets. */
export const currentCatalog: CatalogDocument = secondRevision;

/** A built-in revision by its version, or the newest of a name. */
export const builtInCatalog = (nameOrVersion: string): CatalogDocument | undefined =>
  BUILT_IN_CATALOGS.findLast(({ name, version }) => [name, version].includes(nameOrVersion));

/** As `builtInCatalog`, but throws an InputError for one that this release lacks. */
export function catalogFor(version: string): CatalogDocument {
  const catalog = builtInCatalog(version);
  if (catalog) return catalog;
  const known = BUILT_IN_CATALOGS.map((candidate) => candidate.version).join(', ');
  throw new InputError(`There is no catalogue version ${version}. This release has: ${known}.`);
}

/** Throws an InputError for an id that the catalogue lacks. */
export function findTest(catalog: Catalog, id: string): TestDescription {
  const test = catalog.tests.find((candidate) => candidate.id === id);
  if (!test)
    throw new InputError(`${catalog.standard} has no test ${id}. Ids look like ${catalog.tests[0].id}.`);
  return test;
}

export const isSeries = (test: TestDescription): boolean =>
  test.steps.some(({ repeatFrom }) => repeatFrom !== undefined);

/** Whether the calls of a test go into the call log, from which the KPIs are worked out. */
export const takesCalls = (test: TestDescription): boolean => test.kpi !== undefined || isSeries(test);

/** A series in which several vehicles call at once. */
export const isParallelSeries = (test: TestDescription): boolean => !!test.parallel && takesCalls(test);
