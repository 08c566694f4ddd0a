import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import excel from 'exceljs';
import { readCatalog } from '#forms';

export const exampleBytes = readFileSync(join(__dirname, '../../../samples/catalog-example.xlsx'));
export const example = async () => (await readCatalog(exampleBytes)).catalog;

/** The sample workbook after `edit`, which gets its rows by sheet name. `finish` can merge and format cells. */
export async function edited(edit, finish = (book) => book) {
  const original = await new excel.Workbook().xlsx.load(exampleBytes);
  const sheets = {};
  for (const sheet of original.worksheets) {
    const cellsOf = (row) => Array.from({ length: sheet.columnCount }, (_, i) => row.getCell(i + 1).value);
    sheets[sheet.name] = sheet.getRows(1, sheet.rowCount).map(cellsOf);
  }
  /** Sets the cell under a heading, on a row as the spreadsheet numbers it. */
  const set = (name, row, heading, value) =>
    (sheets[name][row - 1][sheets[name][0].indexOf(heading)] = value);
  const dropColumn = (name, heading) => {
    const at = sheets[name][0].indexOf(heading);
    for (const row of sheets[name]) row.splice(at, 1);
  };
  const book = new excel.Workbook();
  const result = edit(sheets, { set, dropColumn });
  for (const [name, rows] of result instanceof Map ? result : Object.entries(sheets))
    book.addWorksheet(name).addRows(rows);
  finish(book);
  return Buffer.from(await book.xlsx.writeBuffer());
}

export const refusalOf = (bytes) =>
  readCatalog(bytes).then(
    () => Promise.reject(new Error('It was read.')),
    (error) => error,
  );
