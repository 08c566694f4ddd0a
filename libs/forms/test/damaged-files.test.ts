import fc from 'fast-check';
import { currentCatalog } from '#catalog';
import { CallLog, readIfsForm } from '#forms';
import { damaged, readsOrRefuses } from '../../errors/test/fuzzing';
import { partsOf, zip } from '../../tabular/test/tables';
import { fixture, sample } from './logs';

const LOG = `Calls of 13 October
kind;established;voice;msd;date;time;connected_at;voice_at;blocked_s;msd_s;note
ecall;yes;yes;ok;13/10/2026;9:00:00 AM;;;6,5 s;00:04.5;"a; b"
callback;WAHR;1;;01/02/26;09:00:47+02:00;;;;;
ecall;y;y;faulty;;1791903600;23:59:58;00:00:04.5;;;
ecall;y;y;ok;13 Oct 2026;;2026-10-13T09:00:00Z;2026-10-13T09:00:06.5Z;-;4500 ms;
resend;y;y;none;;46308.375;100.1;106.6;;;
`;
const CSV_PIECES = [
  '"',
  ';',
  ',',
  '\t',
  '\n',
  '\r',
  ':',
  '.',
  '/',
  '-',
  '\0',
  '\ufeff',
  '\ud800',
  'ß',
  '23:59:60-99:99',
];
const XML_PIECES = [
  '&',
  '&#0;',
  '_xD800_',
  '<row/>',
  '<c/>',
  '../',
  's',
  'b',
  'e',
  'inlineStr',
  'hidden',
  'ZZZZ1',
];

const asCsv = (text) =>
  fc
    .tuple(damaged(text, CSV_PIECES), fc.constantFrom('utf8', 'latin1', 'utf16le'))
    .map(([changed, encoding]) => Buffer.from(changed, encoding));

/** A damaged byte seldom gets past the archive's checksums, so a part is damaged before it is packed. */
async function asXlsx(name) {
  const parts = await partsOf(fixture(name));
  const read = Object.keys(parts).filter((part) => /rels$|workbook|sheet|Strings|styles/.test(part));
  const edits = read.map((part) =>
    damaged(parts[part], XML_PIECES).map((text) => zip({ ...parts, [part]: text })),
  );
  return fc.oneof(...edits);
}

async function readLog(bytes) {
  const { first, kpis } = await (await CallLog.open(bytes)).preview();
  const numbers = [...first.map(({ record }) => record.blockedSeconds), ...kpis.map(({ value }) => value)];
  expect(numbers.filter((value) => value !== null && !(value >= 0 && value <= 3600))).toEqual([]);
}

async function readForm(bytes) {
  const { role, answers } = await readIfsForm(bytes, currentCatalog);
  expect(Object.keys(answers).filter((id) => !id.startsWith(role))).toEqual([]);
}

describe('a damaged file is read, or refused with a message', () => {
  test('a call log as CSV', () => readsOrRefuses(asCsv(LOG), readLog, 80));
  test('a call log as xlsx', async () => readsOrRefuses(await asXlsx('calls-libreoffice.xlsx'), readLog, 40));
  test('an IFS form as CSV', () => readsOrRefuses(asCsv(sample('psap-push-only.csv')), readForm, 60));
});
