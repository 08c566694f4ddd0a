import { CATALOG_LIMITS } from '#catalog';
import { InputError } from '#errors';
import { type CellKind, type NamedSheet, quote, type Row, type Table } from '#tabular';
import type { CellType } from './cells';
import type { Findings, Place } from './findings';
import type { SheetLayout } from './layout';

/** Quotation marks and the test id beside each step make a sheet longer than the document. */
const MAX_SHEET_CHARACTERS = 3 * CATALOG_LIMITS.size;

interface RawCell {
  text: string;
  kind?: CellKind;
}

/** A row of a sheet, with the rows that only go on with its lists. */
export interface SheetRecord {
  /** By field. An empty cell is left out. */
  cells: Map<string, RawCell>;
  placeOf: (field?: string) => Place;
}

const tooMuch = (what: string): InputError => new InputError(`It has more than ${what}.`);

function cellsOf({ cells, kinds }: Row, { index }: Table<string>): Map<string, RawCell> {
  return new Map(
    Object.entries(index).flatMap(([field, at = -1]): [string, RawCell][] =>
      cells[at] ? [[field, { text: cells[at].replace(/\r\n?|\v/g, '\n'), kind: kinds?.[at] }]] : [],
    ),
  );
}

/** Throws an InputError if the sheet cannot be read at all. */
export async function readRecords(
  sheet: NamedSheet,
  { columns, most }: SheetLayout,
  findings: Findings,
): Promise<{ records: SheetRecord[]; has: (field: string) => boolean }> {
  const fields = Object.keys(columns);
  const table = await sheet.table({
    columns: Object.fromEntries(fields.map((field) => [field, columns[field].headings])),
    required: fields.filter((field) => columns[field].required),
  });
  const records: SheetRecord[] = [];
  if (!table) return { records, has: () => false };

  const known = new Set(Object.values(table.index));
  const unread = new Set<number>();
  let characters = 0;
  for await (const batch of table.rows()) {
    for (const row of batch) {
      row.cells.forEach((text, at) => text && !known.has(at) && unread.add(at));
      const cells = cellsOf(row, table);
      for (const { text } of cells.values()) characters += text.length;
      if (characters > MAX_SHEET_CHARACTERS) throw tooMuch(`${MAX_SHEET_CHARACTERS} characters`);

      const own = [...cells].filter(([field]) => !row.merged?.includes(table.index[field] ?? -1));
      const above = records.at(-1)?.cells;
      if (own.length === 0) continue;
      if (above && own.every(([field]) => columns[field].type.runsOn)) {
        for (const [field, { text, kind }] of own) {
          const start = above.get(field);
          above.set(field, { text: start ? `${start.text}\n${text}` : text, kind: start?.kind ?? kind });
        }
        continue;
      }
      const { line } = row;
      const placeOf = (field = ''): Place => ({
        sheet: sheet.name,
        row: line,
        column: table.index[field],
        heading: fields.includes(field) ? columns[field].headings[0] : undefined,
      });
      if (records.push({ cells, placeOf }) > most) throw tooMuch(`${most} entries`);
    }
  }
  // A slip in a heading must not lose its column unseen.
  const headings = [...unread].slice(0, 10).map((at) => quote(table.header.cells[at] ?? ''));
  if (headings.length > 0)
    findings.notice(`Sheet ${sheet.name}: these columns were not read: ${headings.join(', ')}.`);
  return { records, has: (field) => field in table.index };
}

function refuseKind({ text, kind }: RawCell, { numeric }: CellType): void {
  const remedy = `format the cell as ${numeric ? 'a number' : 'text'} and type it again`;
  if (kind === 'date')
    throw new InputError(
      `the spreadsheet has made this the date or time ${text.replace('T00:00:00', '')}, and what was typed cannot be told from that; ${remedy}`,
    );
  if (kind === 'error' || kind === 'formula')
    throw new InputError(`${quote(text)} comes from a formula that gave no value; ${remedy}`);
  if (kind === 'percent' && !numeric)
    throw new InputError(`the spreadsheet has made this the number ${text}; ${remedy}`);
}

/** Undefined for a cell that is empty, or has a fault. */
export function valueOf(record: SheetRecord, field: string, type: CellType, findings: Findings): unknown {
  const cell = record.cells.get(field);
  if (!cell) return undefined;
  try {
    refuseKind(cell, type);
    if (cell.kind && type.mayLoseZeros?.(cell.text)) findings.number(record.placeOf(field), cell.text);
    return type.read(cell.text, cell.kind);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings.cannotRead(record.placeOf(field), error.message);
    return undefined;
  }
}
