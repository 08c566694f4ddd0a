import { stringify } from 'csv-stringify/sync';

export type Cell = string | number | boolean | null;

export interface Sheet {
  name: string;
  /** The first row is the header. */
  rows: readonly (readonly Cell[])[];
  /** Offers a drop-down list in one column (from 0). */
  choices?: { column: number; values: readonly string[] };
  /** These columns wrap, and keep what is typed into them as text: 7.10 does not become 7.1. */
  textColumns?: readonly number[];
}

const MAX_CELL_CHARACTERS = 32_767;

/** A spreadsheet would run this as a formula, also where it splits the line at another separator than ours. */
const FORMULA_START = /(^|[;\t\r\n])(?=[\s"]{0,64}[=+\-@＝＋－＠])/g;

/** CSV lines without a byte-order mark, for sending a long table in pieces after `writeCsv([header])`. */
export function csvLines(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], {
    record_delimiter: '\r\n',
    quoted_match: /[;\t\r\n]/,
    cast: {
      string: (text) => text.replace(FORMULA_START, "$1'"),
      boolean: (value) => (value ? 'yes' : 'no'),
    },
  });
}

/** UTF-8 with the mark that Excel needs. Text that looks like a formula gets a leading apostrophe. */
export function writeCsv(rows: readonly (readonly Cell[])[]): Buffer {
  return Buffer.from(`\uFEFF${csvLines(rows)}`);
}

/** At most 31 characters, none of `\/?*:[]`, and unlike the others whatever the case. */
function sheetName(wanted: string, taken: Set<string>): string {
  const stem = wanted.replace(/[\\/?*:[\]'\p{Cc}]/gu, ' ').trim() || 'Sheet';
  let name = stem.slice(0, 31);
  for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${stem.slice(0, 26)} ${n}`;
  taken.add(name.toLowerCase());
  return name;
}

/** Escapes what XML cannot hold, and text that already looks like such an escape. */
function xlsxText(text: string): string {
  const fitting = text.length > MAX_CELL_CHARACTERS ? `${text.slice(0, MAX_CELL_CHARACTERS - 1)}…` : text;
  return fitting.replace(
    /_(?=x[\dA-F]{4}_)|[^\P{Cc}\t\n]|[\uFFFE\uFFFF]/giu,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

/** Text is stored as text, never as a formula. */
export async function writeXlsx(sheets: readonly Sheet[]): Promise<Buffer> {
  const { default: excel } = await import('exceljs');
  const workbook = new excel.Workbook();
  // Excel keeps this name for itself.
  const taken = new Set(['history']);
  for (const { name, rows, choices, textColumns } of sheets) {
    const sheet = workbook.addWorksheet(sheetName(name, taken), { views: [{ state: 'frozen', ySplit: 1 }] });
    const widths: number[] = [];
    for (const i of textColumns ? rows[0].keys() : []) {
      const alignment = { vertical: 'top', wrapText: true } as const;
      sheet.getColumn(i + 1).style = textColumns?.includes(i) ? { alignment, numFmt: '@' } : { alignment };
    }
    for (const cells of rows) {
      const row = sheet.addRow(cells.map((cell) => (typeof cell === 'string' ? xlsxText(cell) : cell)));
      cells.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 8, String(cell ?? '').length)));
      if (row.number === 1) row.font = { bold: true };
      else if (choices) {
        const formulae = [`"${choices.values.join(',')}"`];
        row.getCell(choices.column + 1).dataValidation = { type: 'list', allowBlank: true, formulae };
      }
    }
    widths.forEach((width, i) => (sheet.getColumn(i + 1).width = Math.min(width + 2, textColumns ? 50 : 80)));
  }
  return Buffer.from(await workbook.xlsx.writeBuffer());
}
