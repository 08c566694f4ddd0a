import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ExcelJS from 'exceljs';
import { cli, sample, scratchFolder } from './cli';

const file = join(scratchFolder(), 'ims.xlsx');

/** The rows of the two tables in the manual's section, each by its column's heading. */
function tablesOfManual() {
  const manual = readFileSync(join(__dirname, '../../../docs/catalogues.md'), 'utf8');
  const section = manual.split('\n## ').find((text) => text.startsWith('The tests of ETSI TS 103 683'));
  return section.match(/(^ +\|.*\n)+/gm).map((table) => {
    const [head, , ...rows] = table
      .trim()
      .split('\n')
      .map((row) =>
        row
          .split('|')
          .slice(1, -1)
          .map((cell) => cell.trim()),
      );
    return rows.map((row) => Object.fromEntries(head.map((name, column) => [name, row[column]])));
  });
}

test("the manual's steps make a catalogue of one's own that the ims simulators play", async () => {
  await cli('catalog', 'export', 'ng-ecall', '--out', file);
  const book = await new ExcelJS.Workbook().xlsx.readFile(file);
  const own = { Name: 'ours', Version: 'ours-1', Standard: 'Our IMS tests' };
  book.getWorksheet('Catalogue').eachRow((row) => {
    row.getCell(2).value = own[row.getCell(1).text] ?? row.getCell(2).value;
  });
  const [Tests, Steps] = tablesOfManual();
  for (const [name, rows] of Object.entries({ Tests, Steps, KPIs: [], Readings: [] })) {
    const sheet = book.getWorksheet(name);
    const head = sheet.getRow(1).values.slice(1);
    for (let row = 2; row <= sheet.rowCount; row++)
      sheet.getRow(row).values = head.map((column) => rows[row - 2]?.[column] || null);
  }
  await book.xlsx.writeFile(file);

  const forms = ['--ivs', sample('ng-ivs-full.csv'), '--psap', sample('ng-psap-full.csv')];
  const [checked, healthy, faulty] = await Promise.all([
    cli('catalog', 'check', file),
    cli('session', '--catalog', file, ...forms, '--json'),
    cli('session', '--catalog', file, ...forms, '--json', '--fault', 'psap-wrong-ref'),
  ]);
  expect(checked.stdout + checked.stderr).toContain('No faults. The simulators play 1 of 1');
  expect(healthy.json().tests).toMatchObject([{ id: 'OUR_NG_01', verdict: 'OK' }]);
  expect(faulty.json().tests).toMatchObject([
    { verdict: 'NO', steps: [{}, { result: 'pass' }, { result: 'fail' }] },
  ]);
});
