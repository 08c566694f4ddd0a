import {
  BUILT_IN_CATALOGS,
  type CatalogDocument,
  type IfsItem,
  isSame,
  type KpiDefinition,
  originOf,
  type Reading,
  type TestDescription,
  type TestOrigin,
} from '#catalog';
import { catalogHash } from '#forms';
import type { TextOrigin } from '../model/common';

/** The field that marks what is not the standard's own text. */
export interface Mark {
  textOrigin?: TextOrigin;
}

const mark = (origin: TestOrigin): Mark => (origin === 'standard' ? {} : { textOrigin: origin });

function markAmong<Row>(row: Row, namesakesIn: (catalog: CatalogDocument) => readonly Row[]): Mark {
  const namesakes = BUILT_IN_CATALOGS.flatMap(namesakesIn);
  if (namesakes.length === 0) return mark('added');
  return mark(namesakes.some((namesake) => isSame(namesake, row)) ? 'standard' : 'changed');
}

export const markOfIfsItem = (item: IfsItem): Mark =>
  markAmong(item, ({ ifsItems }) => ifsItems.filter(({ id }) => id === item.id));

export const markOfKpi = (definition: KpiDefinition): Mark =>
  markAmong(definition, ({ kpis }) => kpis.filter(({ kpi }) => kpi === definition.kpi));

export const markOfReading = ({ id, text }: Reading): Mark =>
  markAmong(text, (of) =>
    [...of.readings, ...of.kpiReadings].filter((row) => row.id === id).map((row) => row.text),
  );

/** A test that ends in a grade is not the standard's if the thresholds are not. */
export function markOfTest(test: TestDescription, catalog: CatalogDocument): Mark {
  const origin = originOf(test);
  if (origin !== 'standard' || !test.kpi) return mark(origin);
  const thresholdsIn = ({ kpis }: CatalogDocument) => kpis.find(({ kpi }) => kpi === test.kpi)?.thresholds;
  return markAmong(thresholdsIn(catalog), (of) => [thresholdsIn(of)]);
}

export const isBuiltIn = (catalog: CatalogDocument): boolean =>
  BUILT_IN_CATALOGS.some((of) => catalogHash(of) === catalogHash(catalog));

/** An organiser's catalogue may give any standard's name, so the name never stands alone. */
export function standardOf(catalog: CatalogDocument): string {
  if (isBuiltIn(catalog)) return catalog.standard;
  return catalog.tests.some((test) => originOf(test) !== 'added')
    ? `${catalog.standard}, as changed by the organiser`
    : `${catalog.standard}, the organiser's own catalogue`;
}
