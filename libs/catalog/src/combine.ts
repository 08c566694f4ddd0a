import { idOf, isSame } from './revisions';
import type { CatalogDocument, Reading } from './types';

/** The first row of each id. */
const distinct = <Row>(rows: readonly Row[]): Row[] =>
  rows.filter((row, index) => rows.findIndex((of) => idOf(of) === idOf(row)) === index);

/** Why these cannot serve one event, whose forms, test lists and KPI tables span all its catalogues. */
export function catalogConflicts(catalogs: readonly CatalogDocument[]): string[] {
  return catalogs.flatMap((a, index) =>
    catalogs.slice(index + 1).flatMap((b) => {
      const both = `${a.version} and ${b.version}`;
      const clashing = <Row>(
        ours: readonly Row[],
        theirs: readonly Row[],
        clash: (a: Row, b: Row) => boolean,
      ) => ours.filter((row) => theirs.some((of) => idOf(of) === idOf(row) && clash(row, of))).map(idOf);
      const tests = clashing(a.tests, b.tests, () => true);
      return [
        ...(tests.length > 0
          ? [
              `${both} both have ${tests.length === 1 ? 'the test' : `${tests.length} tests, such as`} ${tests[0]}.`,
            ]
          : []),
        ...clashing(a.ifsItems, b.ifsItems, (x, y) => x.role !== y.role).map(
          (id) => `${both} put ${id} on different sides' forms.`,
        ),
        // In-band eCalls and NG-eCalls share no KPI.
        ...clashing(
          a.kpis,
          (a.kit === 'ims') === (b.kit === 'ims') ? b.kpis : [],
          (x, y) => !isSame(x.thresholds, y.thresholds),
        ).map((id) => `${both} give KPI ${id} different thresholds.`),
        ...clashing(a.timers, b.timers, (x, y) => x.seconds !== y.seconds).map(
          (id) => `${both} give the timer ${id} different values.`,
        ),
      ];
    }),
  );
}

/** Catalogues without conflicts, seen as one. It has no kit: ask each test's own catalogue for that. */
export function combineCatalogs(catalogs: readonly CatalogDocument[]): CatalogDocument {
  if (catalogs.length === 1) return catalogs[0];
  const all = <Row>(rows: (catalog: CatalogDocument) => readonly Row[]): Row[] =>
    distinct(catalogs.flatMap(rows));
  const joined = (field: 'name' | 'version' | 'standard'): string =>
    [...new Set(catalogs.map((catalog) => catalog[field]))].join(', ');
  const readings = (list: 'readings' | 'kpiReadings'): Reading[] =>
    catalogs.flatMap((catalog) =>
      catalog[list].map((reading) => ({ tests: catalog.tests.map(({ id }) => id), ...reading })),
    );
  return {
    ...catalogs[0],
    kit: undefined,
    name: joined('name'),
    version: joined('version'),
    standard: joined('standard'),
    technologies: all((of) => of.technologies),
    groups: all((of) => of.groups),
    configurations: all((of) => of.configurations),
    ifsItems: all((of) => of.ifsItems),
    tests: catalogs.flatMap((of) => of.tests),
    timers: all((of) => of.timers),
    kpis: all((of) => of.kpis).sort((a, b) => a.kpi - b.kpi),
    readings: readings('readings'),
    kpiReadings: readings('kpiReadings'),
  };
}
