import excel from 'exceljs';
import { currentCatalog } from '#catalog';
import { readIfsForm } from '#forms';
import { callsOf, cellsOf, fingerprintsOf, fixture, sample } from './logs';

async function merged(csv, ...ranges) {
  const book = new excel.Workbook();
  const sheet = book.addWorksheet('Calls');
  sheet.addRows(cellsOf(csv).map((cells) => cells.map((text) => text || null)));
  for (const range of ranges) sheet.mergeCells(range);
  return Buffer.from(await book.xlsx.writeBuffer());
}

test("a workbook with 1904 dates and Excel's extensions holds the calls of its CSV", async () => {
  expect(await callsOf(fixture('calls-1904-excel.xlsx'))).toEqual(
    await callsOf(fixture('calls-1904-same.csv')),
  );
});

describe('merged cells in a call log', () => {
  const header = 'date,time,kind,established,voice,msd,note';

  test('have their value on each of their rows, and on no other', async () => {
    const book = await merged(
      `${header}
2026-10-13,09:00:30,ecall,yes,yes,ok,
,09:01:30,,yes,no,faulty,
,09:02:30,callback,yes,yes,,
,09:03:30,,no,no,,`,
      ...['A2:A5', 'C2:C3', 'C4:C5'],
    );
    expect(await callsOf(book)).toEqual(
      await callsOf(`${header}
2026-10-13,09:00:30,ecall,yes,yes,ok,
2026-10-13,09:01:30,ecall,yes,no,faulty,
2026-10-13,09:02:30,callback,yes,yes,,
2026-10-13,09:03:30,callback,no,no,,`),
    );
  });

  const tall = (note) =>
    merged(
      `${header}\n2026-10-13,09:00:30,ecall,yes,yes,ok,first\n,,,,,,${note}`,
      ...[...'ABCDEF'].map((column) => `${column}2:${column}3`),
    );

  test('do not make two calls of one that is two rows tall', async () => {
    expect(await callsOf(await tall(''))).toHaveLength(1);
    await expect(callsOf(await tall('second'))).rejects.toMatchObject({
      problems: [expect.stringMatching(/^Line 3: .*same call or another; unmerge/)],
    });
  });

  test('do not make a call of a row of totals', async () => {
    const book = await merged(`${header}\n2026-10-13,09:00:30,ecall,yes,yes,ok,\n,Total,,,,,1`, 'A2:A3');
    expect(await callsOf(book)).toHaveLength(1);
  });

  test('keep the fingerprints that calls with a merged note were stored under', async () => {
    const csv = `${header}\n,,ecall,yes,yes,ok,tunnel\n,,ecall,yes,no,ok,`;
    const book = await merged(csv, 'G2:G3');
    expect((await callsOf(book)).map(({ notes }) => notes.note)).toEqual(['tunnel', 'tunnel']);
    expect(await fingerprintsOf(book)).toEqual(await fingerprintsOf(csv));
  });
});

test('an IFS form may merge the cells of an item on two lines, and an answer to two items', async () => {
  const csv = sample('ivs-minimal.csv');
  const spread = csv
    .replace('IVS_speech,m,Y', 'IVS_speech,m,\n,more text,,,Y')
    .replace('IVS_MSD_retransmission,m,Y', '$&\n,more text,,,')
    .replace('IVS_NW_clear-down,m,Y', 'IVS_NW_clear-down,m,');
  const read = (bytes) => readIfsForm(bytes, currentCatalog);
  expect(await read(await merged(spread, 'A2:A3', 'E4:E6'))).toEqual(await read(Buffer.from(csv)));
});
