import { CallLog, callLogTemplate } from '#forms';
import { writeXlsx } from '#tabular';
import { callsOf, cellsOf, fixture, sample } from './logs';

const HEADER = 'kind,established,voice,msd,blocked_s,connected_at,voice_at,comment\n';
async function blocked(cells) {
  const log = await CallLog.open(Buffer.from(`${HEADER}ecall,yes,yes,ok,${cells},`));
  return (await log.records().next()).value[0].blockedSeconds;
}
const problemsOf = (content) => callsOf(content).catch((error) => error.problems);

test.each([
  '"6,5",,',
  '6.5 s,,',
  '6500 ms,,',
  '00:00:06.5,,',
  '00:06.5,,',
  '6.50000022724271,,',
  '00:00:07,09:00:00,"09:00:06,50"',
  '00:00:06.5,09:00:00,09:00:07',
  ',2026-10-13T09:00:00,2026-10-13T09:00:06.500',
  ',01/02/2026 09:00:00,01/02/2026 09:00:06.5',
  ',31.10.2026 23:59:58,01.11.2026 00:00:04.5',
  ',2026-10-25T02:59:58+02:00,2026-10-25T02:00:04.5+01:00',
  ',23:59:58,00:00:04.5',
  ',100.1,106.6',
  ',00:01.00,00:07.50',
  ',59:58.0,00:04.5',
  ',1791903600.1,1791903606.6',
  ',46308.375,46308.3750752315',
])('%s blocks for exactly 6.5 s', async (cells) => expect(await blocked(cells)).toBe(6.5));

test.each([
  ['sms,yes,yes,ok', 'Line 3, column kind: "sms" is not ecall, callback or resend.'],
  ['ecall,yes?,yes,ok', 'Line 3, column established: "yes?" is not yes or no.'],
  ['ecall,yes', 'Line 3, column voice: it is empty; write yes or no.'],
  ['ecall,no,yes,none', 'Line 3, column voice: a call that was not established cannot have voice.'],
  ['ecall,yes,yes,', 'Line 3, column msd: say what became of the MSD'],
  ['ecall,yes,yes,ok,-1', 'Line 3, column blocked_s: a time of -1 s is outside'],
  ['ecall,yes,yes,ok,6500', 'Line 3, column blocked_s: a time of 6500 s is outside'],
  ['ecall,yes,yes,ok,,00:00:01,00:07.50', 'column voice_at: "00:07.50" is not a time'],
  ['ecall,yes,yes,ok,,09:00:07,09:00:00', 'Line 3, column voice_at: "09:00:00" is before connected_at.'],
  ['ecall,yes,yes,ok,,,09:00:00', 'Line 3, column connected_at: it is empty'],
  [
    'ecall,yes,yes,ok,,13.10.2026 09:00,13.10.2026 09:00',
    'column connected_at: "13.10.2026 09:00" has no seconds',
  ],
  ['ecall,yes,yes,ok,,09:00:00Z,11:00:06', 'only one of connected_at and voice_at has a time zone'],
  ['ecall,yes,yes,ok,7,2,,,', 'Line 3: it has 9 cells and the header 8'],
])('the bad row %s is named', async (row, problem) => {
  expect(await problemsOf(`${HEADER}ecall,yes,yes,ok\n${row}\n`)).toEqual([expect.stringContaining(problem)]);
});

test('a separator at the end of each row is harmless', async () => {
  expect(await callsOf('kind,established,voice,msd,blocked_s\necall,1,1,ok,7,\n')).toHaveLength(1);
});

test('no more than 20 bad rows are listed', async () => {
  expect(await problemsOf(HEADER + 'sms\n'.repeat(99))).toHaveLength(20);
});

test('other columns, and a time that cannot be read, are kept as notes', async () => {
  const [call] = await callsOf(
    'time,kind,established,voice,msd,__proto__,Cell,Cell,\nnoon,resend,y,y,ok,a,b,c,d',
  );
  expect(Object.entries(call.notes).map(String)).toEqual([
    'time,noon',
    '__proto__,a',
    'Cell,b',
    'Cell (column 8),c',
    '(column 9),d',
  ]);
});

describe('01/02/2026', () => {
  const log = (...days) =>
    `time,kind,established,voice,msd\n${days.map((day) => `${day} 09:00,ecall,y,y,ok\n`).join('')}`;
  const firstTime = async (...args) => (await callsOf(...args))[0].time;

  test('is settled by a later date, or by an option', async () => {
    expect(await firstTime(log('01/02/2026', '13/02/2026'))).toBe('2026-02-01T09:00:00');
    expect(await firstTime(log('01/02/2026', '01/13/2026'))).toBe('2026-01-02T09:00:00');
    expect(await firstTime(log('01/02/2026'), { dateOrder: 'mdy' })).toBe('2026-01-02T09:00:00');
  });

  test('is otherwise named as ambiguous', async () => {
    await expect(callsOf(log('01/02/2026'))).rejects.toMatchObject({
      option: 'dateOrder',
      message: expect.stringContaining(
        'Line 2, column time: "01/02/2026 09:00" can be read day first or month first',
      ),
    });
  });

  test('cannot be both in one log', async () => {
    expect(await problemsOf(log('13/02/2026', '02/14/2026'))).toEqual([
      expect.stringContaining('that is day first'),
    ]);
  });
});

test('a workbook with two logs asks which', async () => {
  const rows = cellsOf(sample('calls.csv'));
  const book = await writeXlsx([
    { name: 'GSM', rows: rows.slice(0, 3) },
    { name: 'UMTS', rows: rows.slice(0, 5) },
  ]);
  await expect(callsOf(book)).rejects.toMatchObject({ option: 'sheet', choices: ['GSM', 'UMTS'] });
  expect(await callsOf(book, { sheet: 'umts' })).toHaveLength(4);
});

test("a column of a spreadsheet's days is refused, and one such number among seconds is pointed out", async () => {
  const logOf = (...times) => Buffer.from(HEADER + times.map((time) => `ecall,y,y,ok,${time}\n`).join(''));
  const doubt = expect.stringContaining("Line 3, column blocked_s: it looks like a spreadsheet's days");
  expect(await problemsOf(logOf(0.0012, '7.52E-05', 0))).toEqual([doubt]);
  expect((await (await CallLog.open(logOf(6.5, '7.52E-05'))).preview()).notices).toContainEqual(doubt);
  expect(await callsOf(logOf(0.003))).toMatchObject([{ record: { blockedSeconds: 0.003 } }]);
});

// With a merged title, German dates and truth values, and blocked_s as a formula.
test('a workbook that LibreOffice 7.4 saved reads like the CSV it was made from', async () => {
  const facts = ({ record, time, fingerprint }) => [record, time, fingerprint];
  const original = (await callsOf(sample('calls.csv'))).slice(0, 3);
  expect((await callsOf(fixture('calls-libreoffice.xlsx'))).map(facts)).toEqual(original.map(facts));
});

test('a sheet that is nearly a log is named, not passed over in silence', async () => {
  const [header, row] = cellsOf(sample('calls.csv'));
  const book = await writeXlsx([
    { name: 'GSM', rows: [header, row] },
    { name: 'UMTS', rows: [header.with(3, 'vioce'), row] },
    { name: 'Legend', rows: [['kind', 'meaning']] },
  ]);
  expect((await CallLog.open(book)).notices).toEqual([
    'The sheet "UMTS" was not read: its header lacks voice.',
  ]);
});

test('a preview has the count, the first calls, the KPIs and what the log lacks', async () => {
  const log = await CallLog.open(Buffer.from(`kind,established,voice,msd\n${'ecall,y,y,ok\n'.repeat(25)}`));
  const { count, first, kpis, notices } = await log.preview();
  expect([count, first.length, kpis[0].n]).toEqual([25, 20, 25]);
  expect(notices).toEqual([
    expect.stringContaining('KPI 5 needs'),
    expect.stringContaining('25 of 25 calls'),
  ]);
});

test.each(['csv', 'xlsx'])('the %s template is an empty log', async (format) => {
  expect(await callsOf(await callLogTemplate(format))).toEqual([]);
});
