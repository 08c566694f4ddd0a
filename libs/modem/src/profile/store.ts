import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, messageOf } from '#errors';
import { BUILTIN_PROFILE } from './builtin';
import type { CodingProfile } from './profile';
import { checkProfileName, parseProfile, PROFILE_NAME } from './schema';

const MAX_STORED_BYTES = 1024 * 1024;

const folderOf = (dataFolder: string): string => join(dataFolder, 'profiles');
const fileOf = (dataFolder: string, name: string): string => join(folderOf(dataFolder), `${name}.json`);

/** The names that `loadProfile` takes, `builtin` first. */
export async function listProfiles(dataFolder: string): Promise<string[]> {
  const files = await readdir(folderOf(dataFolder)).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return [];
    throw new InputError(`Cannot read ${folderOf(dataFolder)}: ${messageOf(error)}`);
  });
  const names = files.filter((file) => file.endsWith('.json')).map((file) => file.slice(0, -'.json'.length));
  return [...new Set([BUILTIN_PROFILE.name, ...names.filter((name) => PROFILE_NAME.test(name)).sort()])];
}

export async function loadProfile(dataFolder: string, name: string): Promise<CodingProfile> {
  if (name === BUILTIN_PROFILE.name) return BUILTIN_PROFILE;
  const known = await listProfiles(dataFolder);
  if (!known.includes(name)) {
    throw new InputError(
      `No coding profile is named "${name}" in ${dataFolder}. There are: ${known.join(', ')}.`,
    );
  }
  const file = fileOf(dataFolder, name);
  let stored: unknown;
  try {
    if ((await stat(file)).size > MAX_STORED_BYTES) throw new Error('it is larger than the limit of 1 MiB');
    stored = JSON.parse(new TextDecoder().decode(await readFile(file)));
  } catch (error) {
    throw new InputError(`Cannot read the coding profile ${file}: ${messageOf(error)}`);
  }
  return { ...(await parseProfile(stored, file)), name };
}

/** Replaces any profile of the same name in one step, and returns the file's path. */
export async function saveProfile(dataFolder: string, profile: CodingProfile): Promise<string> {
  checkProfileName(profile.name);
  const file = fileOf(dataFolder, profile.name);
  const draft = `${file}.${randomUUID()}`;
  try {
    await mkdir(folderOf(dataFolder), { recursive: true });
    await writeFile(draft, JSON.stringify(profile), { flush: true });
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw new InputError(`Cannot write ${file}: ${messageOf(error)}`);
  }
  return file;
}
