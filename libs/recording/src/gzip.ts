import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf } from '#errors';
import { type Bytes, bytesOfFile, MAX_RECORDING_BYTES } from './bytes';
import { formatOf, HEAD_BYTES } from './formats';

const MIB = 2 ** 20;
/** Only digital silence packs tighter than this, and the first mebibytes are allowed for that. */
const MOST_GROWTH = 100;
const ALWAYS_ALLOWED = 64 * MIB;

export const isGzip = (bytes: Bytes): boolean => bytes.read(0, 2).toString('hex') === '1f8b';

/** Checked all along, so that a bomb is refused at its start. */
function checkGrowth(packed: number, unpacked: number): void {
  if (unpacked > MAX_RECORDING_BYTES)
    throw new InputError('The gzip file unpacks to more than the limit of 2 GiB.');
  if (unpacked > Math.max(ALWAYS_ALLOWED, MOST_GROWTH * packed))
    throw new InputError(
      `The gzip file unpacks to more than ${ALWAYS_ALLOWED / MIB} MiB and ${MOST_GROWTH} times its size. If it is a recording, unpack it first.`,
    );
}

/** Gives the notices. What came before any damage is kept, as a capture may be copied while it is written. */
async function unpack(path: string, to: FileHandle): Promise<string[]> {
  const gunzip = createGunzip();
  let written = 0;
  try {
    // The loop hears of any error.
    for await (const chunk of pipeline(createReadStream(path), gunzip, () => {}) as AsyncIterable<Buffer>) {
      if (written === 0 && chunk.length >= HEAD_BYTES) formatOf(chunk.subarray(0, HEAD_BYTES));
      checkGrowth(gunzip.bytesWritten, written + chunk.length);
      await to.appendFile(chunk);
      written += chunk.length;
    }
    return [];
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    const damage = `The gzip file is damaged or cut short (${messageOf(error)})`;
    if (written === 0) throw new InputError(`${damage}.`);
    return [`${damage}, so it was read only as far as it unpacks.`];
  }
}

/** Lends `use` what a gzip file holds. That is read more than once, so it goes to a temporary file. */
export async function withUnpacked<Result>(
  path: string,
  use: (bytes: Bytes, notices: string[]) => Result,
): Promise<Result> {
  const name = join(tmpdir(), `ecall-unpacked-${randomUUID()}`);
  const file = await open(name, 'wx+', 0o600);
  try {
    // Without a name it cannot outlive a job that is stopped.
    await unlink(name);
    const notices = await unpack(path, file);
    return use(bytesOfFile(file.fd), notices);
  } finally {
    await file.close();
  }
}
