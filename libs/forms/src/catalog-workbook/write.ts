import type { CatalogDocument } from '#catalog';
import { type Cell, type Sheet, writeXlsx } from '#tabular';
import { helpSheet } from './help';
import { HEAD_FIELDS, SHEET_KEYS, type SheetKey, type SheetLayout, SHEETS } from './layout';

/** Five of the longest entries fit a cell, even in quotation marks. */
const ENTRIES_IN_A_CELL = 5;

function recordsOf(catalog: CatalogDocument): Record<SheetKey, readonly object[]> {
  return {
    ...catalog,
    head: Object.entries(HEAD_FIELDS).map(([field, { headings }]) => ({
      field: headings[0],
      value: catalog[field as keyof CatalogDocument],
    })),
    tests: catalog.tests.flatMap(({ references, preconditions, ...test }) => {
      const rows = Math.ceil(Math.max(1, references.length, preconditions.length) / ENTRIES_IN_A_CELL);
      return Array.from({ length: rows }, (_, row) => {
        const part = (list: readonly string[]) =>
          list.slice(row * ENTRIES_IN_A_CELL, (row + 1) * ENTRIES_IN_A_CELL);
        return { ...(row === 0 && test), references: part(references), preconditions: part(preconditions) };
      });
    }),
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
