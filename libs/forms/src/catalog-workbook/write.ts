import type { CatalogDocument, TestDescription } from '#catalog';
import { type Cell, type Sheet, writeXlsx } from '#tabular';
import { helpSheet } from './help';
import { HEAD_FIELDS, SHEET_KEYS, type SheetKey, type SheetLayout, SHEETS } from './layout';

/** A cell holds 32,767 characters. */
const LONG_LIST = 20_000;
/** Five of the longest entries stay within that, even in quotation marks. */
const ENTRIES_IN_A_ROW = 5;

/** One row, unless its lists are so long that they must go on below. */
function rowsOf(test: TestDescription): object[] {
  const { references, preconditions } = test;
  if (JSON.stringify([references, preconditions]).length <= LONG_LIST) return [test];
  const rows: object[] = [];
  for (let at = 0; at < Math.max(references.length, preconditions.length); at += ENTRIES_IN_A_ROW) {
    const part = (list: readonly string[]) => list.slice(at, at + ENTRIES_IN_A_ROW);
    rows.push({ ...(at === 0 && test), references: part(references), preconditions: part(preconditions) });
  }
  return rows;
}

function recordsOf(catalog: CatalogDocument): Record<SheetKey, readonly object[]> {
  return {
    ...catalog,
    head: Object.entries(HEAD_FIELDS).map(([field, { headings }]) => ({
      field: headings[0],
      value: catalog[field as keyof CatalogDocument],
    })),
    tests: catalog.tests.flatMap(rowsOf),
    steps: catalog.tests.flatMap(({ id, steps }) => steps.map((step) => ({ test: id, ...step }))),
    kpis: catalog.kpis.map((kpi) => ({ ...kpi, ...kpi.thresholds })),
    readings: [
      ...catalog.readings,
      ...catalog.kpiReadings.map((reading) => ({ ...reading, aboutKpis: true })),
    ],
  };
}

function sheetOf({ names, columns }: SheetLayout, records: readonly object[]): Sheet {
  const cellsOf = (record: object): Cell[] =>
    Object.entries(columns).map(([field, { type }]) => {
      const value = (record as Record<string, unknown>)[field];
      const cell = value === undefined ? null : type.write(value as never);
      return cell === '' ? null : cell;
    });
  return {
    name: names[0],
    rows: [Object.values(columns).map(({ headings }) => headings[0]), ...records.map(cellsOf)],
    textColumns: Object.values(columns).flatMap(({ type }, at) => (type.numeric ? [] : at)),
  };
}

export function writeCatalogWorkbook(catalog: CatalogDocument): Promise<Buffer> {
  const records = recordsOf(catalog);
  return writeXlsx([...SHEET_KEYS.map((key) => sheetOf(SHEETS[key], records[key])), helpSheet()]);
}
