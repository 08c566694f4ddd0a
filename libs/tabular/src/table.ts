import { InputError } from '#errors';
import { csvGrids } from './csv';
import { encodingOf } from './encoding';
import { headOf, mebibytes, sizeOf } from './source';
import type { Grid, Row, TableLimits, TableSource } from './types';
import { xlsxGrids } from './xlsx-sheet';

/** How far down a header may stand, below titles and cover notes. */
const HEADER_WITHIN_LINES = 100;

const OTHER_FORMATS = [
  ['d0cf11e0', 'an old Office file (xls, doc) or a workbook with a password'],
  ['25504446', 'a PDF'],
  ['1f8b', 'a gzip archive'],
];

export interface TableSpec<Column extends string> {
  /** The headings that each column may have, best first. Case, spaces and punctuation do not matter. */
  columns: Record<Column, readonly string[]>;
  required: readonly NoInfer<Column>[];
  limits: TableLimits;
  /** For CSV in a legacy code page. */
  encoding?: string;
}

export interface Table<Column extends string> {
  /** Absent for CSV. */
  sheet?: string;
  /** Absent for xlsx. */
  separator?: string;
  header: Row;
  /** Where each known column stands among a row's cells. */
  index: Partial<Record<Column, number>>;
  /** What was assumed in reading, for a preview. */
  notices: string[];
  /** The rows below the header, in batches, without empty rows and repeats of the header. Can be read again. */
  rows(): AsyncIterable<Row[]>;
}

/** Text as it is compared: `IFS ID`, `ifs_id` and `IFS-Id` are all `ifsid`. */
export const fold = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** A user's text inside a message: short, on one line, without control characters. */
export const quote = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

/** `xlsx` for any ZIP archive, words such as "a PDF" for a format that is not read, or else `text`. */
export function formatOf(head: Uint8Array): string {
  const magic = Buffer.from(head.subarray(0, 4)).toString('hex');
  if (/^504b0[35]/.test(magic)) return 'xlsx';
  return OTHER_FORMATS.find(([start]) => magic.startsWith(start))?.[1] ?? 'text';
}

export async function checkFileSize(
  source: TableSource,
  limits: Pick<TableLimits, 'maxBytes'>,
): Promise<void> {
  const size = await sizeOf(source);
  if (size === 0) throw new InputError('The file is empty.');
  if (size > limits.maxBytes) {
    throw new InputError(`The file is larger than the limit of ${mebibytes(limits.maxBytes)}.`);
  }
}

async function gridsOf(source: TableSource, { limits, encoding: stated }: TableSpec<string>) {
  await checkFileSize(source, limits);
  const head = await headOf(source);
  const format = formatOf(head);
  if (format === 'xlsx') return { grids: (await xlsxGrids(source, limits)).grids, notices: [] as string[] };
  if (format !== 'text') throw new InputError(`The file is ${format}. Save it as xlsx or CSV.`);

  const { encoding, guessed } = await encodingOf(source, head, stated);
  const notice = `The file is not UTF-8 and was read as ${encoding}. If letters look wrong, name its encoding.`;
  return { grids: csvGrids(source, encoding), notices: guessed ? [notice] : [] };
}

interface Candidate<Column extends string> {
  header: Row;
  index: Partial<Record<Column, number>>;
  missing: Column[];
}

function asHeader<Column extends string>(header: Row, spec: TableSpec<Column>): Candidate<Column> {
  const headings = header.cells.map(fold);
  const index: Partial<Record<Column, number>> = {};
  for (const column of Object.keys(spec.columns) as Column[]) {
    const at = spec.columns[column].map((name) => headings.indexOf(fold(name))).find((found) => found >= 0);
    if (at !== undefined) index[column] = at;
  }
  return { header, index, missing: spec.required.filter((column) => index[column] === undefined) };
}

/** The first row with every required heading, or else the one that comes nearest. */
async function findHeader<Column extends string>(grid: Grid, spec: TableSpec<Column>) {
  let best: Candidate<Column> | undefined;
  let seen = 0;
  for await (const batch of grid.rows()) {
    for (const row of batch) {
      if (++seen > HEADER_WITHIN_LINES) return best;
      const candidate = asHeader(row, spec);
      if (candidate.missing.length === 0) return candidate;
      if (candidate.missing.length < (best?.missing ?? spec.required).length) best = candidate;
    }
  }
  return best;
}

const headingsOf = <Column extends string>(spec: TableSpec<Column>, columns: readonly Column[]): string =>
  columns.map((name) => spec.columns[name][0]).join(', ');

function noHeader<Column extends string>(spec: TableSpec<Column>, nearest?: Candidate<Column>): InputError {
  return new InputError(
    nearest
      ? `Line ${nearest.header.line}: the header lacks ${headingsOf(spec, nearest.missing)}.`
      : `None of the first ${HEADER_WITHIN_LINES} lines is a header with ${headingsOf(spec, spec.required)}.`,
  );
}

function refuseTwins({ header, index }: Candidate<string>): void {
  const headings = header.cells.map(fold);
  const twin = Object.values(index).find((at = 0) => headings.lastIndexOf(headings[at]) !== at);
  if (twin === undefined) return;
  throw new InputError(`Line ${header.line}: two columns are headed ${quote(header.cells[twin])}. Keep one.`);
}

async function* rowsBelow(grid: Grid, { header, index }: Candidate<string>, maxLines: number) {
  const known = Object.values(index) as number[];
  const first = header.cells[known[0]].toLowerCase();
  // The first comparison only spares a long file the cost of the others.
  const repeatsHeader = ({ cells }: Row): boolean =>
    cells[known[0]]?.toLowerCase() === first &&
    known.every((at) => fold(cells[at] ?? '') === fold(header.cells[at]));
  let lines = 0;
  for await (const batch of grid.rows()) {
    if ((lines += batch.length) > maxLines)
      throw new InputError(`The table has more than ${maxLines} lines.`);
    yield batch.filter((row) => row.line > header.line && row.cells.some(Boolean) && !repeatsHeader(row));
  }
}

/**
 * Finds the tables with the required headings: one in a CSV file, one for each such sheet of a workbook.
 * @throws InputError if there is none.
 */
export async function openTables<Column extends string>(
  source: TableSource,
  spec: TableSpec<Column>,
): Promise<Table<Column>[]> {
  const { grids, notices } = await gridsOf(source, spec);
  const tables: Table<Column>[] = [];
  let nearest: Candidate<Column> | undefined;
  let unreadable: InputError | undefined;

  for (const grid of grids) {
    const { sheet, separator } = grid;
    const found = await findHeader(grid, spec).catch((error: unknown) => {
      // Under the wrong separator, sound text can look broken.
      if (!separator || !(error instanceof InputError)) throw error;
      unreadable ??= error;
    });
    if (!found) continue;
    if (found.missing.length === 0) {
      refuseTwins(found);
      const rows = () => rowsBelow(grid, found, spec.limits.maxLines);
      tables.push({ sheet, separator, header: found.header, index: found.index, notices, rows });
      if (separator) break;
      continue;
    }
    if (!nearest || found.missing.length < nearest.missing.length) nearest = found;
    // A slip in one heading must not lose a sheet's rows unseen.
    if (sheet !== undefined && 2 * found.missing.length < spec.required.length)
      notices.push(
        `The sheet ${quote(sheet)} was not read: its header lacks ${headingsOf(spec, found.missing)}.`,
      );
  }
  if (tables.length > 0) return tables;

  throw nearest ? noHeader(spec, nearest) : (unreadable ?? noHeader(spec));
}

export interface NamedSheet {
  name: string;
  /** Null if the sheet is empty. Throws an InputError if it has no such header. */
  table<Column extends string>(spec: Omit<TableSpec<Column>, 'limits'>): Promise<Table<Column> | null>;
}

async function isEmpty(grid: Grid): Promise<boolean> {
  for await (const batch of grid.rows()) if (batch.some(({ cells }) => cells.some(Boolean))) return false;
  return true;
}

/** For a workbook whose sheets are different tables. Their rows say which cells are not text. */
export async function openSheets(
  source: TableSource,
  limits: TableLimits,
): Promise<{ sheets: NamedSheet[]; hidden: string[] }> {
  await checkFileSize(source, limits);
  const { grids, hidden } = await xlsxGrids(source, limits, true);
  const sheets = grids.map((grid): NamedSheet => ({
    name: grid.sheet ?? '',
    async table(wanted) {
      const spec = { ...wanted, limits };
      const found = await findHeader(grid, spec);
      if (!found && (await isEmpty(grid))) return null;
      if (!found || found.missing.length > 0) throw noHeader(spec, found);
      refuseTwins(found);
      const rows = () => rowsBelow(grid, found, limits.maxLines);
      return { sheet: grid.sheet, header: found.header, index: found.index, notices: [], rows };
    },
  }));
  return { sheets, hidden };
}
