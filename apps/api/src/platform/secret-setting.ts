import { closeSync, openSync, readSync } from 'node:fs';
import { InputError, messageOf } from '#errors';

const MAX_BYTES = 256 * 1024;

/** A small file that a setting names. It may be a pipe. */
export function readSettingFile(path: string, what: string): Buffer {
  const buffer = Buffer.alloc(MAX_BYTES + 1);
  let length = 0;
  try {
    const file = openSync(path, 'r');
    try {
      for (let more = 1; more > 0 && length < buffer.length; length += more)
        more = readSync(file, buffer, length, buffer.length - length, null);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    // Without the path: it may be the secret itself, given in the wrong place.
    const cause = (error as NodeJS.ErrnoException).code ?? messageOf(error);
    throw new InputError(
      `Cannot read the file with ${what}: ${cause === 'ENOENT' ? 'no such file' : cause}.`,
    );
  }
  if (length > MAX_BYTES)
    throw new InputError(`The file with ${what} is larger than ${MAX_BYTES / 1024} KiB.`);
  return Buffer.from(buffer.subarray(0, length));
}

/** The variable `name`, or the first line of the file that `name`_FILE gives. No message repeats it. */
export function secretSetting(env: NodeJS.ProcessEnv, name: string, what: string): string | undefined {
  const [value, path] = [env[name], env[`${name}_FILE`]];
  if (value && path) throw new InputError(`Set ${name} or ${name}_FILE, not both.`);
  if (!path) return value || undefined;
  const bytes = readSettingFile(path, what);
  // Windows PowerShell writes UTF-16.
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  let line: string;
  try {
    [line] = new TextDecoder(encoding, { fatal: true }).decode(bytes).split(/\r|\n/);
  } catch {
    throw new InputError(`The file with ${what} is not text in UTF-8.`);
  }
  if (!line) throw new InputError(`The file with ${what} has nothing on its first line.`);
  return line;
}
