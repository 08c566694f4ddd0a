import fc from 'fast-check';
import { InputError } from '#errors';
import { parseHex, toHex } from '#msd';
import { fuzzRuns } from '../../errors/test/fuzzing';

test.each([
  '03241a00',
  ' 03 24 1A 00\r\n',
  '\ufeff03\u00a024\t1A\u200b00',
  '0x03241A00',
  '0x03, 0x24, 0X1a, 0x00,',
  '{0x3,0x24,0x1a,0x0};',
  '0x030x240x1A0x00',
  '\\x03\\x24\\x1a\\x00',
  '03:24:1a:00',
  '03-24-1A-00',
  '03h 24h 1Ah 00h',
  '3 24 1a 0',
  '032\n41A00',
  '"03241A00"',
  "'03241A00'H",
  '0000   03 24 1a 00   .$..',
  '00000000: 0324 1a00                                .$..',
  '00000000  03 24 1a 00                                       |.$..|\n00000004\n',
])('%j', (text) => {
  expect(toHex(parseHex(text))).toBe('03241A00');
});

test('a hex dump keeps neither its offsets nor its text column, and a star repeats a line', () => {
  const dump = [
    '00000000  61 62 61 62 61 62 61 62  61 62 61 62 61 62 61 62  abababababababab',
    '00000010  00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00  |................|',
    '*',
    '00000030  61 62                                             ab',
  ];
  expect(toHex(parseHex(dump.join('\n')))).toBe(`${'6162'.repeat(8)}${'00'.repeat(32)}6162`);
});

test.each([
  ['', /no hex digits/],
  ['0x', /no hex digits/],
  ['03241', /odd number of digits \(5\)/],
  ['03 2O', /"O" is not a hex digit \(after 3 digits\)/],
  ['0000  03 24\n0010  1a 00', /does not follow on/],
  ['0'.repeat(70_000), /limit of 65536/],
])('bad hex is refused (%#)', (text, message) => {
  expect(() => parseHex(text)).toThrow(message);
});

test('any text gives bytes or a message', () => {
  const piece = fc.constantFrom('0000', '0x', '\\x', ' ', '  ', '\n', ':', '*', '3', 'ff', 'h', '|', 'é');
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 30 }), (text) => {
      try {
        return parseHex(text).length > 0;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    fuzzRuns(1000),
  );
});
