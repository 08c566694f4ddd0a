/** A file that can be read more than once: its bytes, or the path of a regular file. */
export type TableSource = Uint8Array | { path: string };

export interface TableLimits {
  maxBytes: number;
  /** For an xlsx file, once unpacked, and for the text in one sheet's cells. */
  maxUnpackedBytes: number;
  /** Lines of a sheet, empty ones included. */
  maxLines: number;
}

export const MAX_COLUMNS = 1024;
export const MAX_ROW_CHARACTERS = 65_536;

/** How a workbook holds a cell that is not text. A `formula` was never calculated; an `error` is such as #NAME?. */
export type CellKind = 'number' | 'percent' | 'date' | 'formula' | 'error';

/** Cells are trimmed text. An xlsx date comes in ISO 8601, a number with a decimal point. */
export interface Row {
  /** From 1, as an editor or a spreadsheet shows it. */
  line: number;
  cells: string[];
  /** The columns whose cell is merged with the one above, and so repeats it. */
  merged?: number[];
  /** By column. Only from `openSheets`, as it would slow a long log down. */
  kinds?: (CellKind | undefined)[];
}

/** One way to cut a file into rows: a worksheet, or text split at one separator. */
export interface Grid {
  sheet?: string;
  separator?: string;
  /** In batches, because a promise for each row would cost more than parsing it. */
  rows(): AsyncIterable<Row[]>;
}
