// Small questions about a report's input.
import { BUILT_IN_CATALOGS, type Catalog, type CatalogDocument } from '#catalog';
import { groupBy } from '#totals';
import type { RunInput, SessionInput } from './input';

/** What a report that names no catalogues rests on. */
export const [FIRST_REVISION] = BUILT_IN_CATALOGS;

const documents = new WeakMap<Catalog, CatalogDocument>();

export function asDocument(catalog: Catalog): CatalogDocument {
  const document = documents.get(catalog) ?? { ...FIRST_REVISION, ...catalog };
  documents.set(catalog, document);
  return document;
}

export const runsOf = ({ sheets }: SessionInput): RunInput[] =>
  sheets.flatMap(({ tests }) => tests.flatMap(({ runs }) => runs));

export const firstOfEach = <Row>(rows: readonly Row[], keyOf: (row: Row) => unknown): Row[] =>
  [...groupBy(rows, keyOf).values()].map(([first]) => first);

/** A session has the catalogues and timers of the time of its first approval, and until then today's. */
export function frozenAt({ approvals, ruling }: SessionInput): number {
  return Math.min(
    Number.MAX_SAFE_INTEGER,
    ...[...approvals, ...(ruling ? [ruling] : [])].map(({ at }) => Date.parse(at)),
  );
}
