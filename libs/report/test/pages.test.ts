import { join } from 'node:path';
import * as lib from '#report';
import { kpiChart } from '../src/pdf/charts';
import { renderPdf } from '../src/pdf/render';
import { Typesetter } from '../src/pdf/fonts';
import { AT, calls, device, event, issue, session } from './event';
import { testWith, workbench } from './tools';

const { textOf, onPdf, exec, folder } = workbench();
const [ivs, psap] = [device('IVS', 'a'), device('PSAP', 'b')];
const reportWith = (rest) =>
  lib.buildSessionReport(event, session(ivs, psap, { only: ['TD_BAS_01'], ...rest }), issue);
const hex = Array.from({ length: 78 }, (_, i) => lib.sha256(Buffer.from([i]))).join('');

test.each([
  ['hex', hex],
  ['spaces', ' '.repeat(5000)],
  ['no-break spaces', 'ab\u00a0'.repeat(1500)],
  ['marks that allow no break after a space', '! '.repeat(2500)],
  ['Greek', 'αβγ'.repeat(1500)],
  ['accents', `x${'\u0301'.repeat(4000)}`],
])('pdfmake is handed a long stretch of %s in short pieces', async (_, text) => {
  const pieces = (await Typesetter.load([])).set({ text }).text.map((run) => run.text);
  expect(pieces.join('')).toBe(text);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(33);
});

testWith('pdftotext')('long unbroken comments extract whole, and leave no page nearly empty', async () => {
  const texts = [hex.slice(0, 3000), hex.slice(500, 3500)];
  const pdf = await lib.draftPdf(reportWith({ comments: texts.map((text) => ({ by: 'T', at: AT, text })) }));
  const lines = onPdf('pdftotext', pdf, '-raw', '-').split(/[\n\f]/);
  expect(lines.filter((line) => /^[0-9a-f]+$/.test(line)).join('')).toContain(texts.join(''));
  const pages = onPdf('pdftotext', pdf, '-bbox', '-').split('<page ').slice(1, -1);
  for (const page of pages) {
    const aboveFooter = [...page.matchAll(/yMax="([\d.]+)"/g)].map(([, y]) => +y).filter((y) => y < 795);
    expect(Math.max(...aboveFooter)).toBeGreaterThan(500);
  }
});

testWith('pdftotext')('a table with no rows has no heading', async () => {
  expect(textOf(await lib.draftPdf(lib.buildNamedEventReport(event, [], issue)))).not.toMatch(
    /Results per device|Pair, and its failed tests/,
  );
});

testWith('pdftoppm', 'zbarimg')(
  "a signed PDF gives the verify page's address, and a code that leads there",
  async () => {
    const report = lib.buildNamedEventReport(event, [], issue);
    const hash = lib.reportHash(report);
    const signer = lib.describeKey(await lib.createSigningKey('Organiser'));
    const publicUrl = 'https://event.example/';
    const pdf = await renderPdf({ report, hash, record: Buffer.from('{}'), signer, fonts: [], publicUrl });
    expect(textOf(pdf)).toContain('https://event.example/verify ');
    onPdf('pdftoppm', pdf, '-r', '110', '-gray', '-singlefile', 'page');
    expect(String(exec('zbarimg', '--raw', '--nodbus', join(folder, 'page.pgm'))).trim()).toBe(
      `https://event.example/verify?hash=${hash}`,
    );
  },
);

test('better is to the right in every chart, as on screen', () => {
  const [rate, , , , blocking] = reportWith({ calls: calls(10) }).kpis[0].kpis;
  const place = (kpi, value) => Number(/<circle cx="([\d.]+)"/.exec(kpiChart({ ...kpi, value }, 200).svg)[1]);
  for (const kpi of [rate, blocking])
    expect(place(kpi, kpi.thresholds.highQuality)).toBeGreaterThan(place(kpi, kpi.thresholds.basic));
});
