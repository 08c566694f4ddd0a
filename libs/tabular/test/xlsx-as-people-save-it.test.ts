import excel from 'exceljs';
import fc from 'fast-check';
import { InputError } from '#errors';
import { fuzzRuns } from '../../errors/test/fuzzing';
import { read, workbook, zip } from './tables';

test.each([false, true])('cells read as they show, with date1904 %s', async (date1904) => {
  const book = new excel.Workbook();
  book.properties.date1904 = date1904;
  book.addWorksheet('Cover').addRow(['Read me']);
  book.addWorksheet('Old', { state: 'hidden' }).addRow(['name', 'value']);
  const sheet = book.addWorksheet('Data');
  sheet.addRows([
    ['Title'],
    [],
    ['Name', 'Value'],
    [{ richText: [{ text: 'Mül' }, { text: 'ler ', font: { bold: true } }] }, 0.1 + 0.2],
    [true, new Date('2026-10-13T09:00:06.5Z')],
    [null, { formula: '1+1', result: 2 }, { formula: 'B6*2' }],
    [6.5, 0.375],
    [6.5 / 86_400, 6.5],
  ]);
  sheet.getCell('A7').numFmt = '0.0 "s"';
  sheet.getCell('B7').numFmt = 'hh:mm:ss.0';
  sheet.getCell('A8').numFmt = '[ss].0';
  sheet.getCell('B8').numFmt = '[Red]0.0';
  expect(await read(await book.xlsx.writeBuffer())).toEqual([
    [4, 'Müller', '0.3'],
    [5, 'TRUE', '2026-10-13T09:00:06.500'],
    [6, '', '2', '=B6*2'],
    [7, '6.5', '09:00:00'],
    [8, '00:00:06.500', '6.5'],
  ]);
});

test('a workbook with prefixes, inline text and no cell references reads too', async () => {
  const row = '<row><c t="inlineStr"><is><t>a_x000A_b &amp; c</t></is></c><c><v>7</v></c></row>';
  expect(await read(workbook(row))).toEqual([[2, 'a\nb & c', '7']]);
});

test.each([
  ['a sheet that unpacks to gigabytes', workbook('', { 'xl/one.xml': 2 ** 31 }), 'unpacks to 2048 MiB'],
  ['texts that unpack to gigabytes', workbook('', { 'xl/s.xml': 2 ** 31 }), 'unpacks to 2048 MiB'],
  [
    'a sheet that understates its size',
    workbook('<row/>'.repeat(99), { 'xl/one.xml': 99 }),
    'too many bytes',
  ],
  ['an endless cell', workbook(`<row><c><v>${'1'.repeat(2 ** 21)}</v></c></row>`), 'overlong cell'],
  [
    'one long text in every row',
    workbook('<row><c t="s"><v>1</v></c></row>'.repeat(99), {}, 'x'.repeat(60_000)),
    'cells hold more than the limit of 4 MiB',
  ],
  ['endless nesting', workbook('<a>'.repeat(100)), 'nested too deeply'],
  ['a far cell', workbook('<row><c r="XFD2"><v>1</v></c></row>'), 'Line 2: a cell lies outside'],
  ['a missing text', workbook('<row><c t="s"><v>9</v></c></row>'), 'text that is missing'],
  ['a cut-off download', workbook('').subarray(0, 300), 'The xlsx file is damaged'],
  ['another archive', zip({ 'content.xml': '<a/>' }), 'no xlsx workbook'],
])('%s is refused by name', async (_, content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('a damaged byte gives the same rows or a message, never other rows', async () => {
  const sound = workbook('<row><c t="s"><v>0</v></c><c><v>7</v></c></row>');
  const property = fc.asyncProperty(fc.nat(sound.length - 1), fc.nat(255), async (at, byte) => {
    const outcome = await read(Buffer.from(sound).fill(byte, at, at + 1)).catch((error) => error);
    if (!(outcome instanceof InputError)) expect(outcome).toEqual([[2, 'name', '7']]);
  });
  await fc.assert(property, fuzzRuns(80));
});

// A damaged byte seldom gets past the archive's checksums, so this one damages the sheet before it is packed.
test('any cells give rows of text or a message', async () => {
  const attribute = (name, ...values) => fc.constantFrom('', ...values.map((value) => ` ${name}="${value}"`));
  const stored = fc.constantFrom(
    '',
    '0',
    '1',
    '-1',
    '0.5',
    '1e999',
    'x',
    '_xD800_',
    '9'.repeat(20),
    '&',
    '<row/>',
  );
  const cell = fc
    .tuple(
      attribute('r', 'A2', 'c9', 'ZZZZZZZZ1', '7', ''),
      attribute('t', 's', 'b', 'e', 'd', 'str', 'inlineStr'),
      attribute('s', '0', '-1', 'x'),
      fc.constantFrom('v', 'f', 't', 'rPh', 'c'),
      stored,
    )
    .map(([r, t, s, tag, text]) => `<c${r}${t}${s}><${tag}>${text}</${tag}></c>`);
  const row = fc
    .tuple(attribute('r', '1', '5', '-3', 'x'), fc.array(cell, { maxLength: 3 }))
    .map(([r, cells]) => `<row${r}>${cells.join('')}</row>`);
  const property = fc.asyncProperty(fc.array(row, { maxLength: 3 }), async (rows) => {
    const outcome = await read(workbook(rows.join(''))).catch((error) => error);
    if (outcome instanceof InputError) expect(outcome.message).not.toMatch(/undefined|Invalid (array|time)/);
    else
      expect(outcome.flatMap(([, ...cells]) => cells).filter((text) => typeof text !== 'string')).toEqual([]);
  });
  await fc.assert(property, fuzzRuns(40));
});

test('merged cells are found wherever a chunk of the sheet ends, and hide what lies under them', async () => {
  const pairs = Array.from({ length: 2000 }, (_, pair) => pair);
  const row = (name) => `<row><c><v>${name}</v></c><c><v>1</v></c></row>`;
  const merges = pairs.map((pair) => `<x:mergeCell ref="A${2 * pair + 2}:A${2 * pair + 3}"/>`);
  const rows = await read(workbook(pairs.map((pair) => row(pair) + row(-1)).join('') + merges.join('')));
  expect(rows.map(([, name]) => Number(name))).toEqual(pairs.flatMap((pair) => [pair, pair]));
});
