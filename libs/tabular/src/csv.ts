import { pipeline } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { InputError } from '#errors';
import { textOf } from './encoding';
import { type Grid, MAX_COLUMNS, MAX_ROW_CHARACTERS, type Row, type TableSource } from './types';

const SEPARATORS = [',', ';', '\t', '|'];
const LINE_BREAK = /\r\n|\r|\n/;

/** The text under each separator. The one that shows the expected header is the right one. */
export function csvGrids(source: TableSource, encoding: string): Grid[] {
  return SEPARATORS.map((separator) => ({ separator, rows: () => csvRows(source, encoding, separator) }));
}

async function* csvRows(source: TableSource, encoding: string, separator: string): AsyncGenerator<Row[]> {
  let failure: CsvError | undefined;
  const parser = parse({
    delimiter: separator,
    record_delimiter: ['\r\n', '\n', '\r'],
    ltrim: true,
    relax_quotes: true,
    relax_column_count: true,
    max_record_size: MAX_ROW_CHARACTERS,
    // Further separators become text, and so count towards the row's size.
    ignore_last_delimiters: MAX_COLUMNS,
    // A stream that fails drops the rows it holds, so a failure takes its place among them instead.
    skip_records_with_error: true,
    on_skip: (error) => {
      if (!failure) parser.push((failure = error));
      return undefined;
    },
  });
  pipeline(textOf(source, encoding), parser, () => undefined);

  let line = 1;
  for await (const first of parser) {
    const batch: Row[] = [];
    for (let cells = first as Parsed; cells !== null; cells = parser.read() as Parsed) {
      if (!Array.isArray(cells)) {
        yield batch;
        throw new InputError(`Line ${line}: ${explain(cells)}`);
      }
      batch.push({ line, cells });
      line += 1 + tidy(cells, separator, line);
    }
    yield batch;
  }
}

type Parsed = string[] | CsvError | null;

function explain({ code, message }: CsvError): string {
  if (code === 'CSV_QUOTE_NOT_CLOSED') return 'a quotation mark is opened and never closed.';
  if (code !== 'CSV_MAX_RECORD_SIZE') return message;
  return `the row is longer than ${MAX_ROW_CHARACTERS} characters, or a quotation mark is never closed.`;
}

/** Trims the cells in place, and counts the line breaks inside them. */
function tidy(cells: string[], separator: string, line: number): number {
  let breaks = 0;
  for (let i = 0; i < cells.length; i++) {
    if (LINE_BREAK.test(cells[i])) {
      const further = cells[i].split(LINE_BREAK).slice(1);
      // Two stray quotation marks make the rows between them one cell, and those rows would be lost unseen.
      if (cells.length > 3 && further.some((text) => isRowLike(text, separator, cells.length))) {
        throw new InputError(`Line ${line}: a quotation mark is not closed, and swallows the rows below it.`);
      }
      breaks += further.length;
    }
    cells[i] = cells[i].trim();
  }
  return breaks;
}

/** Prose puts a space after its commas. */
function isRowLike(text: string, separator: string, width: number): boolean {
  return text.split(separator).filter((part) => !part.startsWith(' ')).length >= width;
}
