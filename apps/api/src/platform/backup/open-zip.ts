import type { FileHandle } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { fromRandomAccessReaderPromise, openPromise, RandomAccessReader, type ZipFile } from 'yauzl';
import { InputError } from '#errors';
import { type Decrypted, decrypted, isEncrypted } from './age';

const OPTIONS = { autoClose: false, lazyEntries: true };

class DecryptingReader extends RandomAccessReader {
  constructor(private readonly content: Decrypted) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.content.read(start, end), { objectMode: false });
  }
}

/** A backup that is not encrypted opens whatever the passphrase. */
export async function openZip(path: string, file: FileHandle, passphrase?: string): Promise<ZipFile> {
  if (!(await isEncrypted(file))) return openPromise(path, OPTIONS);
  if (!passphrase) {
    throw new InputError(
      'This backup is encrypted. Give its passphrase in ECALL_BACKUP_PASSPHRASE, or in a file with --passphrase-file.',
    );
  }
  const content = await decrypted(file, passphrase);
  return fromRandomAccessReaderPromise(new DecryptingReader(content), content.size, OPTIONS);
}
