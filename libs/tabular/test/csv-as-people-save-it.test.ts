import fc from 'fast-check';
import iconv from 'iconv-lite';
import { InputError } from '#errors';
import { openTables } from '#tabular';
import { fuzzRuns } from '../../errors/test/fuzzing';
import { limits, read, spec } from './tables';

const clean = 'name,value\nMüller,1\n';

test.each([
  ['a byte-order mark', `\uFEFF${clean}`],
  ['UTF-16', iconv.encode(clean, 'utf-16le', { addBOM: true })],
  ['UTF-16 without a mark', iconv.encode(clean, 'utf-16be')],
  ['Windows-1252', iconv.encode(clean, 'windows-1252')],
  ['semicolons', clean.replaceAll(',', ';')],
  ['tabs', clean.replaceAll(',', '\t')],
  ['mixed line ends', 'name,value\rMüller,1\r\n'],
  ['capitals, spaces and quotes', '"NAME", Value \n Müller , "1"'],
  ['a stray NUL', clean.replace('1', '1\0')],
])('%s reads like a clean file', async (_, content) => {
  expect(await read(content)).toEqual([[2, 'Müller', '1']]);
});

test('titles, empty rows, repeated headers and cells of two lines leave line numbers true', async () => {
  const content = 'sep=;\nCalls, "Tuesday"\n\nname;value\n"a\nb";1\n;\nname;value\nc;2';
  expect(await read(content)).toEqual([
    [5, 'a\nb', '1'],
    [9, 'c', '2'],
  ]);
});

test('a code page is guessed aloud, wherever its first letter stands, and can be named', async () => {
  const content = iconv.encode(`name,value\n${`${'a'.repeat(99)},1\n`.repeat(700)}Dvořák,1`, 'windows-1250');
  expect((await openTables(content, spec))[0].notices).toEqual([expect.stringContaining('windows-1252')]);
  expect((await read(content, { encoding: 'windows-1250' })).at(-1)).toEqual([702, 'Dvořák', '1']);
  await expect(read(content, { encoding: 'czech' })).rejects.toThrow('no encoding named "czech"');
});

test('Cyrillic in a code page is recognised', async () => {
  const text = 'вызов не был установлен потому что линия была занята';
  expect(await read(iconv.encode(`name,value\n${text},1`, 'windows-1251'))).toEqual([[2, text, '1']]);
});

test.each([
  ['nothing', '', 'The file is empty.'],
  ['no header', 'a,1\n', 'header with name, value'],
  ['half a header', 'Title\nname;worth\n', 'Line 2: the header lacks value.'],
  ['a heading twice', 'name,value,Value\n', 'two columns are headed "value"'],
  ['an open quotation', `${clean}b,"2\nc,3\n`, 'Line 3: a quotation mark is opened and never closed.'],
  [
    'two stray quotation marks',
    'name,value,c,d\na,1,,"x\nb,2,,y"\n',
    'Line 2: a quotation mark is not closed',
  ],
  ['an endless row', `${clean}${','.repeat(100_000)}`, 'Line 3: the row is longer than'],
  ['too many lines', clean + '\n'.repeat(5000), 'more than 5000 lines'],
  ['too many bytes', Buffer.alloc(limits.maxBytes + 1), 'limit of 2 MiB'],
  ['a PDF', '%PDF-1.7', 'is a PDF'],
  ['an xls file', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old Office file'],
  ['zeros', Buffer.alloc(64), 'neither CSV text nor'],
])('%s is refused by name', async (_, content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('any bytes give rows or a message', async () => {
  const piece = fc.oneof(fc.constantFrom(clean, '"', ',', '\n', '\r', ' '), fc.uint8Array({ maxLength: 6 }));
  const property = fc.asyncProperty(fc.array(piece), async (pieces) => {
    const outcome = await read(Buffer.concat(pieces.map((part) => Buffer.from(part)))).catch(
      (error) => error,
    );
    expect(Array.isArray(outcome) || outcome instanceof InputError).toBe(true);
  });
  await fc.assert(property, fuzzRuns(150));
});
