import { InputError } from '#errors';
import { msdInAtLog } from './at-log';

const MAX_HEX_CHARACTERS = 65_536;
const SEPARATORS = /[\s,;:\-_'"‘’“”`()[\]{}\u200b]+/;
const DUMP_LINE = /^([0-9a-f]{4,8})(?::\s*|\s+|$)(.*)$/i;
const DUMP_BYTES_PER_LINE = 16;

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0').toUpperCase()).join('');
}

/** The bytes of a Wireshark, xxd or `hexdump -C` listing, whose offsets must add up. */
function digitsOfDump(text: string): string | undefined {
  const lines = text
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .filter(Boolean);
  if (!/^0{4,8}(:|\s\s)/.test(lines[0] ?? '')) return undefined;
  let digits = '';
  let repeated = false;
  for (const line of lines) {
    // hexdump prints a star for lines that repeat the one above.
    if (line === '*') {
      repeated = digits !== '';
      continue;
    }
    const [, offset, rest] = DUMP_LINE.exec(line) ?? [];
    const wanted = 2 * parseInt(offset, 16);
    if (repeated && wanted <= MAX_HEX_CHARACTERS) {
      digits = digits.padEnd(wanted, digits.slice(-2 * DUMP_BYTES_PER_LINE));
    }
    repeated = false;
    if (wanted !== digits.length) {
      throw new InputError(
        `The hex dump's line "${line.slice(0, 20)}" does not follow on from the one above.`,
      );
    }
    // Only a listing of single bytes has a double space within the bytes.
    const columns = /^\w\w\s/.test(rest) ? /^(\w\w(\s{1,2}|$)){0,16}/ : /^(\w{2,4}(\s|$)){0,8}/;
    digits += columns.exec(rest)?.[0].replace(/\s/g, '');
  }
  return digits;
}

function digitsOfList(text: string): string {
  const tokens = text
    .replace(/'H\b/gi, '')
    .replace(/\\x|0x/gi, ' 0x')
    .split(SEPARATORS)
    .filter(Boolean);
  const bare = tokens.map((token) => token.replace(/^0x|(?<=.)h$/i, ''));
  // In a list of bytes, 3 means 03. In a long string, a line may break in the middle of a byte.
  const isByteList = bare.every((token) => token.length <= 2) && (bare.length > 1 || bare[0] !== tokens[0]);
  return bare.map((token) => (isByteList && token ? token.padStart(2, '0') : token)).join('');
}

/** Reads hex as people paste it: any case, with separators, `0x` or `\x`, brackets, as a hex dump or in an AT log. */
export function parseHex(pasted: string): Uint8Array {
  const text = msdInAtLog(pasted) ?? pasted;
  if (text.length > MAX_HEX_CHARACTERS) {
    throw new InputError(`The hex is longer than the limit of ${MAX_HEX_CHARACTERS} characters.`);
  }
  const digits = digitsOfDump(text) ?? digitsOfList(text);
  const stray = /[^0-9a-f]/iu.exec(digits);
  if (stray) {
    throw new InputError(`${JSON.stringify(stray[0])} is not a hex digit (after ${stray.index} digits).`);
  }
  if (digits === '') throw new InputError('There are no hex digits.');
  if (digits.length % 2 === 1) {
    throw new InputError(`The hex has an odd number of digits (${digits.length}): one is missing or extra.`);
  }
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}
