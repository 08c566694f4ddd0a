import excel from 'exceljs';
import iconv from 'iconv-lite';
import { callsOf, cellsOf, fingerprintsOf, sample } from './logs';

const clean = sample('calls.csv');
const essence = (calls) => calls.map(({ record, time, fingerprint }) => ({ record, time, fingerprint }));
const shared = (a, b) => a.filter((fingerprint) => b.includes(fingerprint));

async function asWorkbook() {
  const book = new excel.Workbook();
  const [header, ...rows] = cellsOf(clean);
  const typed = rows.map(([time, kind, established, voice, msd, blocked]) => [
    new Date(`${time}Z`),
    ...[kind, established === 'yes', voice === 'yes', msd, blocked ? Number(blocked) : null],
  ]);
  book.addWorksheet('Calls').addRows([['Tuesday'], [], header, ...typed]);
  return book.xlsx.writeBuffer();
}

const german = clean
  .replaceAll(',', ';')
  .replace(/(\d)\.(\d)/g, '$1,$2')
  .replace(/2026-10-13T/g, '13.10.2026 ')
  .replaceAll('yes', 'WAHR');

test.each([
  ['by a German spreadsheet', () => iconv.encode(`Anrufe März\n\n${german}`, 'windows-1252')],
  ['with American dates, in capitals', () => clean.replace(/2026-10-13T/g, '10/13/26 ').toUpperCase()],
  [
    'with its columns reversed',
    () =>
      cellsOf(clean)
        .map((cells) => cells.reverse().join('\t'))
        .join('\n'),
  ],
  [
    'with day and time apart',
    () => clean.replace('time', 'date,time').replace(/2026-10-13T/g, '13 Oct 2026,'),
  ],
  ['with a comment and totals', () => `${clean}# checked\nTotal,,,,,1299.9,\n`],
  ['as xlsx', asWorkbook],
])('the sample saved %s has the same calls and fingerprints', async (_, save) => {
  const calls = await callsOf(await save());
  expect(calls).toHaveLength(257);
  expect(essence(calls)).toEqual(essence(await callsOf(clean)));
});

test('a call repeated far down a long log counts again', async () => {
  const twice = clean + clean.slice(clean.indexOf('\n') + 1);
  expect(new Set(await fingerprintsOf(twice)).size).toBe(514);
});

test('stored fingerprints stay valid', async () => {
  expect((await fingerprintsOf(clean))[0]).toBe('15f268e43b8d13597ebed4f3c46cf5f1');
});

describe.each([
  ['with times', (minute) => `2026-10-13 09:0${minute}:00`],
  ['with only the day', () => '2026-10-13'],
  ['without times', () => ''],
])('a log %s', (_, timeOf) => {
  const log = (...rows) =>
    fingerprintsOf(
      `time,kind,established,voice,msd\n${rows.map(([at, msd]) => `${timeOf(at)},ecall,y,y,${msd}\n`).join('')}`,
    );

  test('counts two identical rows twice', async () => {
    expect(new Set(await log([1, 'ok'], [1, 'ok'], [1, 'ok'])).size).toBe(3);
  });

  test('adds only its new rows once it has grown', async () => {
    const before = await log([1, 'ok'], [2, 'none']);
    expect(shared(await log([1, 'ok'], [2, 'none'], [2, 'none'], [3, 'ok']), before)).toEqual(before);
  });

  test('shares nothing with another log of the same outcomes', async () => {
    expect(shared(await log([1, 'ok'], [2, 'none']), await log([3, 'none'], [4, 'ok']))).toEqual([]);
  });
});

test('failed calls without a time are not taken for those of another log', async () => {
  const log = (hour) =>
    fingerprintsOf(`kind,established,voice,msd,connected_at\necall,y,y,ok,${hour}:00:00\necall,n,n,,`);
  expect(shared(await log(9), await log(15))).toEqual([]);
});

test('notes tell logs without times apart, but an edited note does not repeat a timed call', async () => {
  const log = (time, note) =>
    fingerprintsOf(`time,kind,established,voice,msd,id\n${time},ecall,y,y,ok,${note}`);
  expect(await log('', '1')).not.toEqual(await log('', '2'));
  expect(await log('', '1')).toEqual(await log('', '1.0'));
  expect(await log('09:00:00', 'first')).toEqual(await log('09:00:00', 'edited'));
});
