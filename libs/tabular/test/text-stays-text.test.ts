import { parse } from 'csv-parse/sync';
import excel from 'exceljs';
import { csvLines, writeCsv, writeXlsx } from '#tabular';
import { read } from './tables';

const formulas = ['=1+1', '+1', '-1+A1', '@SUM(A1)', ' =1'];

test('CSV marks text that a spreadsheet would run, and leaves numbers alone', () => {
  const [row] = parse(writeCsv([[...formulas, -1.5, 'Ελλάς, "α"', null, true]]), { bom: true });
  expect(row).toEqual([...formulas.map((text) => `'${text}`), '-1.5', 'Ελλάς, "α"', '', 'yes']);
});

test('and also for a spreadsheet that splits at semicolons', () => {
  expect(csvLines([['a;=1+1']])).toBe(`"a;'=1+1"\r\n`);
});

test('xlsx stores it as text, under sheet names that are legal', async () => {
  const rows = [formulas];
  const book = await new excel.Workbook().xlsx.load(
    await writeXlsx(['a/b', 'A?B', 'History'].map((name) => ({ name, rows }))),
  );
  expect(book.worksheets.map(({ name }) => name)).toEqual(['a b', 'A B 2', 'History 2']);
  expect(book.worksheets[0].getRow(1).values.slice(1)).toEqual(formulas);
});

test('xlsx keeps characters that XML cannot hold', async () => {
  const row = ['a\u0007b <&>', '_x0041_'];
  expect(await read(await writeXlsx([{ name: 'One', rows: [['name', 'value'], row] }]))).toEqual([
    [2, ...row],
  ]);
});
