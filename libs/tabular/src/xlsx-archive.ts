import { StringDecoder } from 'node:string_decoder';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { InputError, messageOf } from '#errors';
import { asBuffer, mebibytes } from './source';
import type { TableSource } from './types';

const MAX_PARTS = 2000;
const MAX_DEPTH = 64;
const MAX_BYTES_BETWEEN_TAGS = 2 ** 20;

export type Attributes = Record<string, string | undefined>;

/** Names come without their namespace prefix, which differs between the programs that write xlsx. */
export interface XmlVisitor {
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

export const damaged = (cause: string): InputError => new InputError(`The xlsx file is damaged: ${cause}`);

function openZip(source: TableSource): Promise<ZipFile> {
  const options = { lazyEntries: true, autoClose: false };
  return 'path' in source
    ? promisify<string, Options, ZipFile>(yauzl.open)(source.path, options)
    : promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(asBuffer(source), options);
}

function findEntry(zip: ZipFile, part: string): Promise<Entry | undefined> {
  if (zip.entryCount > MAX_PARTS) throw new InputError(`The xlsx file has more than ${MAX_PARTS} parts.`);
  return new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) =>
      entry.fileName.toLowerCase() === part.toLowerCase() ? resolve(entry) : zip.readEntry(),
    );
    zip.on('end', resolve).on('error', reject).readEntry();
  });
}

function parserFor(visitor: XmlVisitor): (chunk: Buffer | null) => void {
  const parser = new SaxesParser({ xmlns: false, position: false });
  const decoder = new StringDecoder();
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let depth = 0;
  let sinceTag = 0;
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) throw damaged('its XML is nested too deeply.');
    sinceTag = 0;
    visitor.open?.(local(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    visitor.close?.(local(name));
  });
  parser.on('text', (text) => visitor.text?.(text));
  parser.on('cdata', (text) => visitor.text?.(text));
  return (chunk) => {
    if ((sinceTag += chunk?.length ?? 0) > MAX_BYTES_BETWEEN_TAGS)
      throw damaged('it holds an overlong cell.');
    parser.write(chunk && decoder.write(chunk));
  };
}

/** Streams one XML part of the archive past a visitor, pausing after each chunk. Yields nothing if it is absent. */
export async function* streamPart(
  source: TableSource,
  part: string,
  maxBytes: number,
  visitor: XmlVisitor,
): AsyncGenerator<void> {
  let zip: ZipFile | undefined;
  try {
    zip = await openZip(source);
    const entry = await findEntry(zip, part);
    if (!entry) return;
    // yauzl stops a part that outgrows the size it declares.
    if (entry.uncompressedSize > maxBytes) {
      const size = mebibytes(entry.uncompressedSize);
      throw new InputError(
        `The xlsx file's ${part} unpacks to ${size}; the limit is ${mebibytes(maxBytes)}.`,
      );
    }
    const write = parserFor(visitor);
    const stream = await promisify<Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip))(entry);
    let checksum = 0;
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield write(chunk);
    }
    if (checksum !== entry.crc32) throw damaged(`the checksum of ${part} is wrong.`);
    yield write(null);
  } catch (error) {
    throw error instanceof InputError ? error : damaged(messageOf(error));
  } finally {
    zip?.close();
  }
}

export async function visitPart(...args: Parameters<typeof streamPart>): Promise<void> {
  const chunks = streamPart(...args);
  while (!(await chunks.next()).done);
}
