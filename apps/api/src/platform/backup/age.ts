// The age file format (age-encryption.org/v1) with a passphrase, so that `age -d` opens a backup too.
// Its chunks decrypt one by one, so a restore reads the zip in place and puts no plain copy on the disk.
import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes, scrypt } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { InputError } from '#errors';

const VERSION = 'age-encryption.org/v1';
const HEADER = /^(age-encryption\.org\/v1\n-> scrypt (\S{22}) (\d\d?)\n(\S{43})\n---) (\S{43})\n/;
/** scrypt then takes 128 MiB. At the most that we open, it takes 1 GiB. */
const WORK = 17;
const MAX_WORK = 20;
const CHUNK = 64 * 1024;
const TAG = 16;
const NONCE = 16;

const base64 = (bytes: Buffer): string => bytes.toString('base64').replace(/=+$/, '');
const derive = (key: Buffer, salt: Buffer | string, label: string): Buffer =>
  Buffer.from(hkdfSync('sha256', key, salt, label, 32));
const macOf = (fileKey: Buffer, header: string): string =>
  base64(
    createHmac('sha256', derive(fileKey, '', 'header'))
      .update(header)
      .digest(),
  );

function wrappingKey(passphrase: string, salt: Buffer, work: number): Promise<Buffer> {
  const labelled = Buffer.concat([Buffer.from(`${VERSION}/scrypt`), salt]);
  return new Promise((resolve, reject) =>
    scrypt(passphrase, labelled, 32, { N: 2 ** work, maxmem: 2 ** 31 }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

function nonceOf(index: number, isLast: boolean): Buffer {
  const nonce = Buffer.alloc(12);
  nonce.writeUIntBE(index, 5, 6);
  nonce[11] = Number(isLast);
  return nonce;
}

function seal(key: Buffer, plain: Buffer, nonce: Buffer = Buffer.alloc(12)): Buffer {
  const cipher = createCipheriv('chacha20-poly1305', key, nonce, { authTagLength: TAG });
  return Buffer.concat([cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

function unseal(key: Buffer, sealed: Buffer, nonce: Buffer = Buffer.alloc(12)): Buffer | null {
  try {
    const cipher = createDecipheriv('chacha20-poly1305', key, nonce, { authTagLength: TAG });
    cipher.setAuthTag(sealed.subarray(-TAG));
    return Buffer.concat([cipher.update(sealed.subarray(0, -TAG)), cipher.final()]);
  } catch {
    return null;
  }
}

export async function* encrypted(
  source: AsyncIterable<Buffer | string>,
  passphrase: string,
): AsyncGenerator<Buffer> {
  const [fileKey, salt, nonce] = [randomBytes(16), randomBytes(16), randomBytes(NONCE)];
  const wrapped = seal(await wrappingKey(passphrase, salt, WORK), fileKey);
  const header = `${VERSION}\n-> scrypt ${base64(salt)} ${WORK}\n${base64(wrapped)}\n---`;
  yield Buffer.concat([Buffer.from(`${header} ${macOf(fileKey, header)}\n`), nonce]);

  const key = derive(fileKey, nonce, 'payload');
  let index = 0;
  let held = Buffer.alloc(0);
  for await (const bytes of source) {
    // A full chunk waits for one more byte, since the last is sealed differently.
    for (held = Buffer.concat([held, bytes as Buffer]); held.length > CHUNK; held = held.subarray(CHUNK))
      yield seal(key, held.subarray(0, CHUNK), nonceOf(index++, false));
  }
  yield seal(key, held, nonceOf(index, true));
}

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

export async function isEncrypted(file: FileHandle): Promise<boolean> {
  return String(await readAt(file, 0, VERSION.length)) === VERSION;
}

export interface Decrypted {
  size: number;
  /** From `start` to before `end`. */
  read(start: number, end: number): AsyncGenerator<Buffer>;
}

/** @throws InputError for a wrong passphrase, and a plain error for a damaged file. */
export async function decrypted(file: FileHandle, passphrase: string): Promise<Decrypted> {
  const head = await readAt(file, 0, 256);
  const [whole, header, salt, work, wrapped, mac] = HEADER.exec(head.toString('latin1')) ?? [];
  if (!whole || Number(work) < 1 || Number(work) > MAX_WORK)
    throw new Error('its encryption header is damaged, or is not for a passphrase');
  const wrapping = await wrappingKey(passphrase, Buffer.from(salt, 'base64'), Number(work));
  const fileKey = unseal(wrapping, Buffer.from(wrapped, 'base64'));
  if (!fileKey) throw new InputError('The passphrase does not open this backup. Nothing was restored.');
  if (macOf(fileKey, header) !== mac) throw new Error('its encryption header is damaged');

  const first = whole.length + NONCE;
  const key = derive(fileKey, head.subarray(whole.length, first), 'payload');
  const stored = (await file.stat()).size - first;
  const chunks = Math.ceil(stored / (CHUNK + TAG));
  async function chunk(index: number): Promise<Buffer> {
    const sealed = await readAt(file, first + index * (CHUNK + TAG), CHUNK + TAG);
    const plain = unseal(key, sealed, nonceOf(index, index === chunks - 1));
    if (!plain) throw new Error('it was cut short or changed');
    return plain;
  }
  await chunk(Math.max(0, chunks - 1));
  return {
    size: stored - chunks * TAG,
    async *read(start, end) {
      for (let index = Math.floor(start / CHUNK); index * CHUNK < end; index++)
        yield (await chunk(index)).subarray(Math.max(0, start - index * CHUNK), end - index * CHUNK);
    },
  };
}
