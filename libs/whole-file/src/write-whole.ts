import { createWriteStream, type WriteStream } from 'node:fs';
import { access, chmod, constants, mkdir, realpath, rename, stat } from 'node:fs/promises';
import { once } from 'node:events';
import { dirname } from 'node:path';
import { finished } from 'node:stream/promises';
import { removeAbandoned, withDraft } from './drafts';

/** It ends the stream when it has written everything. */
type Write<Result> = (file: WriteStream) => Result | Promise<Result>;

/**
 * Writes a file that appears whole or not at all, and makes its folder. An earlier file of that name stays until then.
 * @param mode Left out, that of the earlier file or the usual one.
 */
export async function writeWhole<Result>(path: string, write: Write<Result>, mode?: number): Promise<Result> {
  const earlier = await stat(path).catch(() => undefined);
  // A pipe or a terminal cannot be replaced, and a folder gives its own error.
  if (earlier && !earlier.isFile()) return fill(createWriteStream(path), write);
  // As a plain write would, follow a link and respect a read-only file.
  if (earlier) await access(path, constants.W_OK);
  const target = earlier ? await realpath(path) : path;
  await mkdir(dirname(target), { recursive: true });
  await removeAbandoned(dirname(target));
  return withDraft(target, async (draft) => {
    const wanted = mode ?? (earlier && earlier.mode & 0o777);
    const result = await fill(createWriteStream(draft, { flags: 'wx', mode: wanted, flush: true }), write);
    // The umask took its part at creation. Some file systems have no modes.
    if (wanted !== undefined) await chmod(draft, wanted).catch(() => undefined);
    await rename(draft, target);
    return result;
  });
}

async function fill<Result>(file: WriteStream, write: Write<Result>): Promise<Result> {
  await once(file, 'open');
  const closed = finished(file);
  try {
    const [result] = await Promise.all([(async () => write(file))(), closed]);
    return result;
  } finally {
    file.destroy();
    await closed.catch(() => undefined);
  }
}
