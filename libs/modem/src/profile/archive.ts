import { buffer } from 'node:stream/consumers';
import { InputError, messageOf } from '#errors';

const MIB = 1024 * 1024;
/** For the archive as given, and again for all that is unpacked from it. */
export const MAX_ARCHIVE_BYTES = 32 * MIB;
const MAX_DEPTH = 4;
const MAX_ENTRIES = 5000;

export interface SourceFile {
  path: string;
  text: string;
}

const isZip = (bytes: Buffer): boolean => ['504b0304', '504b0506'].includes(bytes.toString('hex', 0, 4));

/** Only ASCII matters in C, so the code page does not. */
function textOf(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe' || (bytes[0] && bytes[1] === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (mark === 'feff' || (bytes[0] === 0 && bytes[1])) return new TextDecoder('utf-16be').decode(bytes);
  return bytes.toString('latin1');
}

/** The C files in a zip and the zips within it, or the file itself if it is not a zip. Nothing is written to disk. */
export async function sourceFiles(archive: Uint8Array): Promise<SourceFile[]> {
  const limit = `the limit of ${MAX_ARCHIVE_BYTES / MIB} MiB`;
  if (archive.length > MAX_ARCHIVE_BYTES) throw new InputError(`The archive is larger than ${limit}.`);
  const { fromBufferPromise } = await import('yauzl');
  const files: SourceFile[] = [];
  let unpacked = 0;
  let entries = 0;

  const visit = async (bytes: Buffer, path: readonly string[]): Promise<void> => {
    if (!isZip(bytes)) return void files.push({ path: path.join('/'), text: textOf(bytes) });
    if (path.length === MAX_DEPTH)
      throw new InputError(`The archive nests zips more than ${MAX_DEPTH} deep.`);
    // The reader stops an entry that inflates past its declared size.
    const zip = await fromBufferPromise(bytes, { validateEntrySizes: true });
    if ((entries += zip.entryCount) > MAX_ENTRIES)
      throw new InputError(`The archive has more than ${MAX_ENTRIES} files.`);
    for await (const entry of zip.eachEntry()) {
      if (!/\.(c|h|cpp|inc|tab|zip)$/i.test(entry.fileName) || entry.fileName.startsWith('__MACOSX/'))
        continue;
      if (entry.isEncrypted())
        throw new InputError(`${entry.fileName} is protected by a password. Unpack it first.`);
      if ((unpacked += entry.uncompressedSize) > MAX_ARCHIVE_BYTES) {
        throw new InputError(`The archive unpacks to more than ${limit}.`);
      }
      await visit(await buffer(await zip.openReadStreamPromise(entry)), [...path, entry.fileName]);
    }
  };

  try {
    await visit(Buffer.from(archive.buffer, archive.byteOffset, archive.length), []);
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`The zip file is damaged or cut short: ${messageOf(error)}`);
  }
  return files;
}
