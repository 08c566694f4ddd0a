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

/**
 * Names come without their namespace prefix, which differs between the programs that write xlsx.
 * Extensions (`extLst`) are left out: without its prefix, `x15:workbookPr` would pass for `workbookPr`.
 */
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

function entriesOf(zip: ZipFile): Promise<Entry[]> {
  if (zip.entryCount > MAX_PARTS) throw new InputError(`The xlsx file has more than ${MAX_PARTS} parts.`);
  const entries: Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip
      .on('end', () => resolve(entries))
      .on('error', reject)
      .readEntry();
  });
}

function checkSize(what: string, bytes: number, maxBytes: number): void {
  if (bytes <= maxBytes) return;
  throw new InputError(`${what} unpacks to ${mebibytes(bytes)}; the limit is ${mebibytes(maxBytes)}.`);
}

const asInputError = (error: unknown): InputError =>
  error instanceof InputError ? error : damaged(messageOf(error));

function parserFor(visitor: XmlVisitor): (chunk: Buffer | null) => void {
  const parser = new SaxesParser({ xmlns: false, position: false });
  const decoder = new StringDecoder();
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let depth = 0;
  let sinceTag = 0;
  let extensionDepth = Infinity;
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) throw damaged('its XML is nested too deeply.');
    sinceTag = 0;
    if (depth > extensionDepth) return;
    const own = local(name);
    if (own === 'extLst') extensionDepth = depth;
    else visitor.open?.(own, attributes);
  });
  parser.on('closetag', ({ name }) => {
    if (depth < extensionDepth) visitor.close?.(local(name));
    if (depth-- === extensionDepth) extensionDepth = Infinity;
  });
  const onText = (text: string): void => void (depth < extensionDepth && visitor.text?.(text));
  parser.on('text', onText);
  parser.on('cdata', onText);
  return (chunk) => {
    if ((sinceTag += chunk?.length ?? 0) > MAX_BYTES_BETWEEN_TAGS)
      throw damaged('it holds an overlong cell.');
    parser.write(chunk && decoder.write(chunk));
  };
}

/** The parts of an xlsx file. The file is open only while a part is read, so there is nothing to close. */
export class Archive {
  private constructor(
    private readonly source: TableSource,
    private readonly entries: readonly Entry[],
  ) {}

  /** Declared sizes can be trusted: yauzl stops a part that outgrows its own. */
  static async open(source: TableSource, maxUnpackedBytes: number): Promise<Archive> {
    let zip: ZipFile | undefined;
    try {
      zip = await openZip(source);
      const entries = await entriesOf(zip);
      const total = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
      checkSize('The xlsx file', total, maxUnpackedBytes);
      return new Archive(source, entries);
    } catch (error) {
      throw asInputError(error);
    } finally {
      zip?.close();
    }
  }

  /** The unpacked size of a part; 0 if it is absent. */
  sizeOf(part: string, maxBytes: number): number {
    const size = this.entryOf(part)?.uncompressedSize ?? 0;
    checkSize(`The xlsx file's ${part}`, size, maxBytes);
    return size;
  }

  /** Takes a part past a visitor, pausing after each chunk. */
  stream(part: string, visitor: XmlVisitor): AsyncGenerator<void> {
    return this.unpack(part, parserFor(visitor));
  }

  /** Hands each chunk of a part to `write`, and then null. */
  async *unpack(part: string, write: (chunk: Buffer | null) => void): AsyncGenerator<void> {
    const entry = this.entryOf(part);
    if (!entry) throw damaged('one of its sheets is missing.');
    let zip: ZipFile | undefined;
    try {
      zip = await openZip(this.source);
      const stream = await promisify<Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip))(entry);
      let checksum = 0;
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        yield write(chunk);
      }
      if (checksum !== entry.crc32) throw damaged(`the checksum of ${part} is wrong.`);
      yield write(null);
    } catch (error) {
      throw asInputError(error);
    } finally {
      zip?.close();
    }
  }

  /** Takes a whole part past a visitor, if the part is there. */
  async visit(part: string, maxBytes: number, visitor: XmlVisitor): Promise<void> {
    if (this.sizeOf(part, maxBytes) === 0) return;
    const chunks = this.stream(part, visitor);
    while (!(await chunks.next()).done);
  }

  private entryOf(part: string): Entry | undefined {
    return this.entries.find(({ fileName }) => fileName.toLowerCase() === part.toLowerCase());
  }
}
