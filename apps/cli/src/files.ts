import { mkdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError, messageOf } from '#errors';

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

/** Refuses a missing or oversized file before anything is read, so a caller can then stream it. */
export async function checkInput(path: string, maxBytes: number): Promise<void> {
  const info = await stat(path).catch((error: unknown) => Promise.reject(fileError('read', path, error)));
  if (info.isDirectory()) throw fileError('read', path, { code: 'EISDIR' });
  if (info.size > maxBytes)
    throw new InputError(`${path} is larger than the limit of ${maxBytes / MIB} MiB.`);
}

export async function readInput(path: string, maxBytes: number): Promise<Buffer> {
  await checkInput(path, maxBytes);
  return readFile(path).catch((error: unknown) => Promise.reject(fileError('read', path, error)));
}

/** Reads UTF-8, or UTF-16 with a byte-order mark as Windows PowerShell writes it. */
export async function readText(path: string, maxBytes: number): Promise<string> {
  const bytes = await readInput(path, maxBytes);
  const mark = bytes.subarray(0, 2).toString('hex');
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes);
}

export async function readJson(path: string, maxBytes: number): Promise<unknown> {
  const text = await readText(path, maxBytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path} is not JSON: ${messageOf(error)}`);
  }
}

/** Writes a file, making its folder if need be. */
export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, content);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
