import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import excel from 'exceljs';
import { z } from 'zod';
import * as lib from '#report';
import { calls, device, event, issue, run, session } from './event';
import { testWith, workbench } from './tools';

const { textOf } = workbench();
const MEANING = 'nobody saw or heard the device itself';
const LIMIT = 'the answer took 40 s, and we allow 30 s';
const LINE_ONLY = { 5: { lineOnly: true } };
const simulator = device('PSAP', 'sim', { company: null, simulated: true });
const ownSeconds = { acknowledgements: 2.8, jitterBuffer: 0.24 };

function simulatedRun(testId, ivs, marks, options) {
  const { devices, log } = run(testId, [ivs, simulator], options);
  const marked = (entry) => ({ ...entry, evidence: { expected: 'it', seen: 'it', ...marks[entry.step] } });
  return {
    devices,
    simulator: { profile: 'ts26268', channel: 'SIP line', faults: [], acks: { link: 1, application: 6 } },
    log: log.map((row) => ({ ...row, source: 'simulator', entry: marked(row.entry) })),
  };
}

/** A vendor's IVS has run TD_BAS_01 with the event's simulator. */
function withSimulator(key, marks, { simulated, testId = 'TD_BAS_01', ...options } = {}) {
  const ivs = device('IVS', key, { simulated });
  return session(ivs, simulator, {
    sheets: [{ technology: 'GSM', tests: [{ testId, runs: [simulatedRun(testId, ivs, marks, options)] }] }],
    calls: calls(2, { simulated: true, ownSeconds }),
  });
}

const several = (keys, ...rest) => [...keys].map((key) => withSimulator(key, ...rest));
const sessions = [
  withSimulator('a', { ...LINE_ONLY, 2: { finding: LIMIT } }),
  ...several('bc', LINE_ONLY),
  ...several('def', {}),
];
const reports = {
  session: lib.buildSessionReport(event, sessions[0], issue),
  device: lib.buildDeviceReport(event, sessions[0].devices[0], sessions, issue),
  event: lib.buildEventReport(event, sessions, issue),
  named: lib.buildNamedEventReport(event, sessions, issue),
};

describe.each([
  ['session', '5', /Line only at step 5/],
  ['device', '5', /Line only at step 5/],
  ['event', '3', /3 of 6 OK are line only/],
  ['named', '3', /3 of 6 OK are line only/],
])('the %s report', (kind, mark, sentence) => {
  const report = reports[kind];
  const own =
    /caused 3(.04)? s of the blocked time, on average: 2.8 s by its acknowledgements and 0.24? s in its jitter/;
  const acks = '1 link-layer and 6 application-layer acknowledgements';

  test('says what was line only, and what time was ours, in its record and each export', async () => {
    const file = JSON.parse(lib.draftJson(report));
    expect(z.fromJSONSchema(lib.reportJsonSchema()).safeParse(file).error).toBeUndefined();
    expect(file.report.basis.acks).toEqual([{ link: 1, application: 6 }]);
    expect(file.report.basis.statements.join()).toContain(MEANING);
    const totals = report.results?.[0].totals ?? report.totals[0]?.totals ?? report.totals;
    expect(totals.lineOnly).toBe(report.results ? 3 : 1);

    const [row] = parse(await lib.exportReport(report, 'csv'), { bom: true, columns: true });
    expect(row).toMatchObject({ 'Line only': mark, Note: expect.stringMatching(sentence) });
    expect(row.Note).toContain(MEANING);

    const xml = String(await lib.exportReport(report, 'junit'));
    expect(xml).toContain(`<property name="lineOnly" value="${mark}"/>`);
    for (const part of [sentence, own, acks]) expect(xml).toMatch(part);

    const book = await new excel.Workbook().xlsx.load(await lib.exportReport(report, 'xlsx'));
    const column = (name, heading) => {
      const sheet = book.getWorksheet(name);
      return sheet.getColumn(sheet.getRow(1).values.indexOf(heading)).values.slice(2).filter(Boolean);
    };
    expect(column('Results', 'Line only').map(String)).toEqual([mark]);
    expect(column(report.results ? 'KPI spread' : 'KPIs', 'Simulator: acknowledgements s')).toEqual([2.8]);
  });

  testWith('pdftotext')('says so in its PDF', async () => {
    const text = textOf(await lib.draftPdf(report));
    for (const part of [/\d of \d OK (is|are) line only: the simulator/, own, acks])
      expect(text).toMatch(part);
    expect(text.includes(LIMIT)).toBe(!report.results);
  });
});

test('a broken limit of ours is listed apart from the failed checks, and leaves the verdict', () => {
  expect(reports.session.sheets[0].tests[0].runs).toMatchObject([
    { outcome: 'OK', findings: [], limitFindings: [{ step: 2, limit: LIMIT }], lineOnly: [5] },
  ]);
  expect(reports.device.matrix.rows[0].cells[0].note).toContain(`step 2, by a limit of ours: ${LIMIT}`);
});

test('a finding late in a long series stays in the record', () => {
  const input = withSimulator('a', { 2: { finding: LIMIT } }, { testId: 'TD_PER_PSAP_02', rounds: 201 });
  const [{ log }] = lib.buildSessionReport(event, input, issue).sheets[0].tests[0].runs;
  expect(log.filter(({ call, step }) => call === 201 && step < 8).map(({ step }) => step)).toEqual([2]);
});

test('a NO is not counted as a line-only pass', () => {
  const report = lib.buildSessionReport(event, withSimulator('a', LINE_ONLY, { failAt: 7 }), issue);
  expect([report.totals.NO, report.totals.lineOnly]).toEqual([1, undefined]);
});

describe('the anonymous report', () => {
  test.each([
    ['one company has them all', [...several('a', LINE_ONLY), ...several('bcde', {})]],
    ["the other passes are one company's", [...several('abcd', LINE_ONLY), ...several('e', {})]],
    [
      'the only company that was not on a line would be seen to have failed',
      [...several('abcd', LINE_ONLY), ...several('e', {}, { simulated: true, failAt: 2 })],
    ],
  ])('does not count line-only passes where %s', async (_, sessions) => {
    const report = lib.buildEventReport(event, sessions, issue);
    expect(report.results[0].totals.OK).toBeGreaterThan(3);
    expect(JSON.stringify(report.results)).not.toContain('lineOnly');
    expect(String(await lib.exportReport(report, 'csv'))).toContain('An OK may be line only');
    expect(lib.buildNamedEventReport(event, sessions, issue).results[0].totals.lineOnly).toBeGreaterThan(0);
  });

  test("rounds the simulator's part, and does not say how many calls have one", () => {
    expect(reports.event.kpiSpread[0].kpis[4].pooled.ownSeconds).toEqual({
      acknowledgements: 2.8,
      jitterBuffer: 0.2,
    });
    expect(reports.named.kpiSpread[0].kpis[4].pooled.ownSeconds).toEqual({ ...ownSeconds, n: 12 });
  });
});

test('a record of the first release meets the schema, and its CSV keeps each column in its place', async () => {
  const file = JSON.parse(readFileSync(join(__dirname, 'fixtures/v1.signed'), 'utf8'));
  expect(z.fromJSONSchema(lib.reportJsonSchema()).safeParse(file).error).toBeUndefined();
  const [header] = parse(await lib.exportReport(file.report, 'csv'), { bom: true });
  expect(header.slice(12, 16)).toEqual(['OT share %', 'Report', 'Line only', 'Note']);
});
