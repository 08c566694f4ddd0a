import iconv from 'iconv-lite';
import { InputError } from '#errors';
import { chunksOf, headOf } from './source';
import type { TableSource } from './types';

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** UTF-16 without a mark shows in the zero half of its Latin letters, digits and separators. */
function unicodeOf(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.abs(zeros[0] - zeros[1]) > head.length / 8) return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';
  if (zeros[0] + zeros[1] > head.length / 20)
    throw new InputError('The file is neither CSV text nor an xlsx workbook.');
  return undefined;
}

/** The first chunk that is not UTF-8, if there is one. */
async function notUtf8(source: TableSource): Promise<Buffer | undefined> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  for await (const chunk of chunksOf(source)) {
    try {
      decoder.decode(chunk, { stream: true });
    } catch {
      return chunk;
    }
  }
  return undefined;
}

async function guessCodePage(chunk: Buffer): Promise<string> {
  // Only the words with other letters say anything about the code page.
  const words = chunk.toString('latin1').match(/[\w\x80-\xff]+/g) ?? [];
  const foreign = words.filter((word) => /[\x80-\xff]/.test(word)).join(' ');
  // Three such bytes in a row are rare in a Latin script, where statistics on a few words do worse than the default.
  if (!/[\x80-\xff]{3}/.test(foreign)) return 'windows-1252';
  const { analyse } = await import('chardet');
  const names = analyse(Buffer.from(foreign, 'latin1')).map(({ name }) => name.toLowerCase());
  return names.find((name) => !name.startsWith('utf') && iconv.encodingExists(name)) ?? 'windows-1252';
}

export async function encodingOf(
  source: TableSource,
  head: Buffer,
  stated?: string,
): Promise<{ encoding: string; guessed: boolean }> {
  if (stated !== undefined && !iconv.encodingExists(stated)) {
    throw new InputError(`There is no encoding named ${JSON.stringify(stated)}. Try utf-8 or windows-1250.`);
  }
  const known = unicodeOf(head) ?? stated;
  const legacy = known ? undefined : await notUtf8(source);
  if (legacy) return { encoding: await guessCodePage(legacy), guessed: true };
  return { encoding: known ?? 'utf-8', guessed: false };
}

export async function* textOf(source: TableSource, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  // Loggers leave NULs behind, and no database takes them as text.
  for await (const chunk of chunksOf(source)) yield decoder.write(chunk).replaceAll('\0', '');
  yield decoder.end() ?? '';
}

/** A small file's whole text. `guessed` names the code page, if the file is not Unicode. */
export async function readText(source: TableSource): Promise<{ text: string; guessed?: string }> {
  const { encoding, guessed } = await encodingOf(source, await headOf(source));
  let text = '';
  for await (const part of textOf(source, encoding)) text += part;
  return { text, guessed: guessed ? encoding : undefined };
}
