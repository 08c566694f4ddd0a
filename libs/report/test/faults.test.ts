import { parse } from 'csv-parse/sync';
import excel from 'exceljs';
import { BUILT_IN_CATALOGS } from '#catalog';
import * as lib from '#report';
import { asEarlierRelease } from '../src/build/rewording';
import { AT, device, event, issue, run, session } from './event';
import { testWith, workbench } from './tools';

const { textOf, onPdf } = workbench();
const [ivs, psap] = [device('IVS', 'a'), device('PSAP', 'b')];
const devices = [ivs, psap];
const row = (entry, by = 'Tester Two') => ({ entry, at: AT, by, source: 'person' });
const failed = (testId, faultOf = null) => ({ ...run(testId, devices, { failAt: 2 }), faultOf });
const held = (runs, rest = {}, pair = devices) =>
  session(pair[0], pair[1], {
    sheets: [
      { technology: 'GSM', tests: Object.entries(runs).map(([testId, of]) => ({ testId, runs: [of] })) },
    ],
    ...rest,
  });

describe("a NO that was agreed to be the PSAP's fault", () => {
  const input = held({
    TD_BAS_01: failed('TD_BAS_01', 'PSAP'),
    TD_BAS_03: run('TD_BAS_03', devices),
    TD_BAS_04: failed('TD_BAS_04', 'unclear'),
  });
  const [ofIvs, ofPsap] = devices.map((of) => lib.buildDeviceReport(event, of, [input], issue));

  test("stays a NO, and is the PSAP's own but not the IVS's", async () => {
    expect(ofIvs.totals[0].totals).toMatchObject({ NO: 2, faultElsewhere: 1 });
    expect(ofPsap.totals[0].totals).not.toHaveProperty('faultElsewhere');
    expect(String(await lib.exportReport(ofIvs, 'junit'))).toContain('failures="1" errors="0" skipped="1"');
    expect(String(await lib.exportReport(ofPsap, 'junit'))).toContain('failures="2" errors="0" skipped="0"');
    const [first] = parse(await lib.exportReport(ofIvs, 'csv'), { bom: true, columns: true });
    expect(first).toMatchObject({ Verdict: 'NO', 'Agreed fault': 'PSAP' });
  });

  testWith('pdftotext')('is printed so', async () => {
    const text = textOf(await lib.draftPdf(ofIvs));
    for (const part of ['NO°', 'In 1 of 2 NO', 'its success is 50 %', 'the fault is on the PSAP side'])
      expect(text).toContain(part);
    expect(textOf(await lib.draftPdf(lib.buildSessionReport(event, input, issue)))).toContain(
      'Agreed: the fault is on the PSAP side.',
    );
  });

  test("is only the vendor's word where no other company took part", () => {
    const simulator = device('PSAP', 'b', { company: null, simulated: true });
    const alone = held({ TD_BAS_01: failed('TD_BAS_01', 'PSAP') }, {}, [ivs, simulator]);
    const { totals, matrix } = lib.buildDeviceReport(event, ivs, [alone], issue);
    expect(totals[0].totals).not.toHaveProperty('faultElsewhere');
    expect(matrix.rows[0].cells[0].note).toContain("In the vendor's word alone");
  });
});

test('a failure that was undone is told beside the pass that followed', async () => {
  const log = [...failed('TD_BAS_01').log, row({ type: 'undo' }), ...run('TD_BAS_01', devices).log.slice(1)];
  const report = lib.buildSessionReport(event, held({ TD_BAS_01: { ...failed('TD_BAS_01'), log } }), issue);
  const [first] = parse(await lib.exportReport(report, 'csv'), { bom: true, columns: true });
  expect(first).toMatchObject({ Verdict: 'OK', Note: 'A failure at step 2 was undone by Tester Two' });
});

test('a first attempt that was wholly undone has not run', () => {
  const begun = run('TD_BAS_01', devices, { stopAt: 2 });
  const undone = { ...begun, log: [...begun.log, row({ type: 'undo' })], undone: true };
  const [test] = lib.buildSessionReport(event, held({ TD_BAS_01: undone }), issue).sheets[0].tests;
  expect([test.outcome, test.runs[0].outcome]).toEqual(['not run', 'not run']);
});

testWith('xmllint')('JUnit explains a failure, and a test that never ended is an error', async () => {
  const closed = (testId, verdict) => ({
    ...run(testId, devices),
    log: [row({ type: 'close', verdict, reason: 'It hung' })],
  });
  const input = held(
    {
      TD_BAS_01: failed('TD_BAS_01'),
      TD_BAS_02: closed('TD_BAS_02', 'NA'),
      TD_BAS_03: run('TD_BAS_03', devices, { stopAt: 3 }),
      TD_BAS_04: closed('TD_BAS_04', 'OT'),
    },
    {
      comments: [{ testId: 'TD_BAS_01', by: 'T', at: AT, text: 'Only <on> GSM' }],
      evidence: [{ testId: 'TD_BAS_01', name: 'call.wav', sha256: 'a'.repeat(64) }],
    },
  );
  const reader = async (report) => {
    const xml = await lib.exportReport(report, 'junit');
    return (path) => onPdf('xmllint', xml, '--xpath', `string(${path})`).trim();
  };
  const ofSession = await reader(lib.buildSessionReport(event, input, issue));
  const ofDevice = await reader(lib.buildDeviceReport(event, ivs, [input], issue));
  for (const read of [ofSession, ofDevice]) {
    expect(read('//failure')).toMatch(/^Step 2: .+\nExpected: modem.+\nSeen: it went.+\nComment: Seen twice/);
    expect(
      ['//failure/@type', '(//error)[1]/@type', '(//error)[2]/@type', '/*/@errors', '/*/@skipped'].map(read),
    ).toEqual(['NO', 'unfinished', 'OT', '2', '1']);
  }
  expect(ofSession('//failure')).toContain('Comment by T: Only <on> GSM\nEvidence: call.wav (SHA-256 aaa');
  expect(ofSession('//error')).toBe('The last step recorded was 2.');
});

describe('a report under the first revision', () => {
  const [catalog] = BUILT_IN_CATALOGS;
  const input = session(ivs, psap, { only: ['TD_BAS_01', 'TD_BAS_09'], fail: ['TD_BAS_01'] });
  const report = lib.buildDeviceReport({ ...event, catalog }, ivs, [input], issue);

  test('states rules, and nothing about our copy of the standard', async () => {
    expect(report.basis.readings.map(({ id }) => id)).toContain('garbled-references');
    expect(JSON.stringify(report)).not.toMatch(/our copy/i);
    const book = await new excel.Workbook().xlsx.load(
      await lib.exportReport(asEarlierRelease(report), 'xlsx'),
    );
    expect(JSON.stringify(book.getWorksheet('About').getSheetValues())).not.toMatch(/our copy/i);
  });

  test('can be put as the last release put it, to the hash', () => {
    expect(lib.reportHash(asEarlierRelease(report))).toBe(
      'b9bd60f9210d5c2587da0d13d792965123d4d640adf71d8c2d8032707e88db1f',
    );
  });
});
