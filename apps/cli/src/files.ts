import { createReadStream } from 'node:fs';
import { access, constants, mkdir, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, messageOf } from '#errors';
import { writeWhole } from '#whole-file';

export const MIB = 1024 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'part of the path is not a folder',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
};

function fileError(verb: string, path: string, error: unknown): InputError {
  const code = (error as NodeJS.ErrnoException).code ?? '';
  return new InputError(`Cannot ${verb} ${path}: ${CAUSES[code] ?? messageOf(error)}.`);
}

const tooLarge = (path: string, maxBytes: number): InputError =>
  new InputError(`${path} is larger than the limit of ${maxBytes / MIB} MiB.`);

/** Refuses a missing, locked or oversized file before anything is read. A pipe shows no size, and can be read only once. */
export async function checkInput(path: string, maxBytes: number): Promise<{ isPipe: boolean }> {
  const info = await access(path, constants.R_OK)
    .then(() => stat(path))
    .catch((error: unknown) => Promise.reject(fileError('read', path, error)));
  if (info.isDirectory()) throw fileError('read', path, { code: 'EISDIR' });
  if (info.size > maxBytes) throw tooLarge(path, maxBytes);
  return { isPipe: !info.isFile() };
}

export async function readInput(path: string, maxBytes: number): Promise<Buffer> {
  await checkInput(path, maxBytes);
  // `end` is inclusive, so one byte more shows that a pipe is past the limit.
  const chunks = await createReadStream(path, { end: maxBytes })
    .toArray()
    .catch((error: unknown) => Promise.reject(fileError('read', path, error)));
  const bytes = Buffer.concat(chunks as Buffer[]);
  if (bytes.length > maxBytes) throw tooLarge(path, maxBytes);
  return bytes;
}

/** Puts a file's name before what is wrong in it, as a command may take several. */
export function naming<T>(path: string, reading: Promise<T>): Promise<T> {
  return reading.catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`, error.problems) : error;
  });
}

/** UTF-8, or UTF-16 with a byte-order mark as Windows PowerShell writes it. */
export function textOf(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes);
}

export async function readJson(path: string, maxBytes: number): Promise<unknown> {
  const text = textOf(await readInput(path, maxBytes));
  try {
    return JSON.parse(text);
  } catch (error) {
    const lineAt = (_: string, position: string): string =>
      `on line ${text.slice(0, Number(position)).split('\n').length}`;
    const cause = messageOf(error)
      .replace(/\s+/g, ' ')
      .replace(/in JSON at position (\d+).*/, lineAt);
    throw new InputError(`${path} is not JSON: ${cause}.`);
  }
}

/** Writes a file whole or not at all, making its folder if need be. */
export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  try {
    await writeWhole(path, (file) => file.end(content));
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Makes a folder and shows that it can be written, before the work rather than after it. */
export async function checkOutputFolder(folder: string): Promise<void> {
  const probe = join(folder, `.probe-${process.pid}`);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(probe, '');
    await rm(probe);
  } catch (error) {
    throw fileError('write to', folder, error);
  }
}
