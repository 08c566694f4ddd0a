import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import excel from 'exceljs';
import { z } from 'zod';
import * as lib from '#report';
import { msdHex } from '../../msd/test/sample';
import { AT, calls, device, event, issue, roundRobin, run, session } from './event';
import { testWith, workbench } from './tools';

const { textOf, onPdf } = workbench();
const withPoppler = testWith('pdftotext');
const only = ['TD_BAS_01', 'TD_BAS_02', 'TD_BAS_04'];
const psap = device('PSAP', 'b', { name: 'Łódź 112', company: 'Σύστημα', ifs: { PSAP_PUSH: 'N' } });
const reportOn = (name, rest = {}) =>
  lib.buildSessionReport(
    event,
    session(device('IVS', 'a', { name }), psap, { only, fail: ['TD_BAS_04'], ...rest }),
    issue,
  );
const sessions = roundRobin(3, 3, () => ({ only, calls: calls(3) }));
const everyKind = [
  reportOn('A', { calls: calls(3), msds: [{ sentHex: null, receivedHex: msdHex() }] }),
  lib.buildDeviceReport(event, sessions[0].devices[0], sessions, issue),
  lib.buildEventReport(event, sessions, issue),
  lib.buildNamedEventReport(event, sessions, issue),
];

test("a vendor's simulated device is marked as one in every table that names it", async () => {
  const ivs = device('IVS', 'a');
  const input = session(ivs, device('PSAP', 'b', { simulated: true }), { only });
  const ofDevice = lib.buildDeviceReport(event, ivs, [input], issue);
  for (const report of [ofDevice, lib.buildSessionReport(event, input, issue)])
    expect(String(await lib.exportReport(report, 'junit'))).toMatch(
      /<testsuite name="[^"]*with a simulator"/,
    );
  const book = await new excel.Workbook().xlsx.load(await lib.exportReport(ofDevice, 'xlsx'));
  expect(book.getWorksheet('Matrix').getCell('B1').text).toBe('Unit-b (Vendor-b, simulated), GSM');
});

describe('PDF', () => {
  withPoppler('shows names in three scripts, page numbers and that a draft is one', async () => {
    const text = textOf(await lib.draftPdf(reportOn('Телематика', { calls: calls(10), approvals: [] })));
    for (const part of [
      'Телематика with Łódź 112',
      'Σύστημα',
      'Unsigned draft. The results of 1 session are not approved.',
      'Needs PSAP_PUSH',
      '10 calls do not establish High Quality',
      'not a type approval',
      'Page 2 of',
    ]) {
      expect(text).toContain(part);
    }
  });

  withPoppler('spells out a character that no font has, until a font is added', async () => {
    const report = reportOn('A𝒜\u202eB');
    expect(textOf(await lib.draftPdf(report))).toMatch(
      /A\[U\+1D49C\]\[U\+202E\]B.*No installed font has 1 character/,
    );
    const text = textOf(
      await lib.draftPdf(report, { fonts: [require.resolve('dejavu-fonts-ttf/ttf/DejaVuMathTeXGyre.ttf')] }),
    );
    expect(text).toContain('𝒜');
    expect(text).not.toContain('No installed font');
    await expect(lib.draftPdf(report, { fonts: [__filename] })).rejects.toThrow(/not a single TrueType/);
  });

  withPoppler(
    'loses nothing of a comment longer than a page, and keeps a long word on the page',
    async () => {
      const lines = Array.from({ length: 200 }, (_, i) => `line${i}`);
      const failing = run('TD_BAS_01', [psap], { failAt: 2 });
      failing.log.at(-1).comment = lines.join('x\n');
      const pdf = await lib.draftPdf(
        reportOn('W'.repeat(120), {
          comments: [{ by: 'T', at: AT, text: lines.join('\n') }],
          sheets: [{ technology: 'GSM', tests: [{ testId: 'TD_BAS_01', runs: [failing] }] }],
        }),
      );
      expect(textOf(pdf).match(/line\d+/g)).toHaveLength(400);
      const edges = [...onPdf('pdftotext', pdf, '-bbox', '-').matchAll(/xMax="([\d.]+)"/g)].map(([, x]) =>
        Number(x),
      );
      expect(Math.max(...edges)).toBeLessThan(553);
    },
  );

  withPoppler('of an event or a device with no results says so', async () => {
    expect(textOf(await lib.draftPdf(lib.buildDeviceReport(event, psap, [], issue)))).toContain(
      'no results yet',
    );
    expect(textOf(await lib.draftPdf(lib.buildNamedEventReport(event, [], issue)))).toContain(
      'This event has no results yet.',
    );
  });
});

test('every kind of report meets the published schema', () => {
  const published = JSON.parse(readFileSync(join(__dirname, '../../../docs/report.schema.json'), 'utf8'));
  expect(published).toEqual(lib.reportJsonSchema());
  const schema = z.fromJSONSchema(published);
  for (const report of everyKind) {
    const file = JSON.parse(lib.draftJson(report));
    expect(schema.safeParse(file).error).toBeUndefined();
    expect(schema.safeParse({ ...file, report: { ...file.report, revision: 'one' } }).success).toBe(false);
  }
});

test('every kind of report exports, and names the report it came from', async () => {
  for (const report of everyKind) {
    const hash = lib.reportHash(report);
    const rows = parse(await lib.exportReport(report, 'csv'), { bom: true, columns: true });
    expect(rows[0]).toMatchObject({ Test: 'TD_BAS_01', Report: hash });
    expect(String(await lib.exportReport(report, 'junit'))).toContain(hash);
    const workbook = await new excel.Workbook().xlsx.load(await lib.exportReport(report, 'xlsx'));
    expect(workbook.getWorksheet('About').getCell('B2').value).toBe(hash);
    expect(workbook.getWorksheet('Results').rowCount).toBe(rows.length + 1);
  }
});

test("a vendor's text is never a formula", async () => {
  const hostile = session(device('IVS', 'a', { name: '=1+1' }), psap, { only });
  const report = lib.buildDeviceReport(event, psap, [hostile], { ...issue, draft: true });
  const [row] = parse(await lib.exportReport(report, 'csv'), { bom: true, columns: true });
  expect(row).toMatchObject({ Partner: "'=1+1 (Vendor-a)", Report: 'unsigned draft' });
  const workbook = await new excel.Workbook().xlsx.load(await lib.exportReport(report, 'xlsx'));
  expect(workbook.getWorksheet('Results').getCell('B2').value).toBe('=1+1 (Vendor-a)');
});

test('JUnit fails NO, skips NA and escapes text', async () => {
  const xml = String(await lib.exportReport(reportOn('<a>&"\u0001'), 'junit'));
  expect(xml).toContain(
    '<testsuites name="&#60;a&#62;&#38;&#34;\ufffd with Łódź 112" tests="3" failures="1" errors="0" skipped="1">',
  );
  expect(xml).toMatch(/TD_BAS_02[^>]*><skipped message="NA: Needs PSAP_PUSH"/);
  expect(xml).toMatch(/TD_BAS_04[^>]*><failure message="NO: Failed at step \d" type="NO">/);
});
