import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Client, escapeIdentifier } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { ZipFile } from 'yazl';
import { InputError, messageOf } from '#errors';
import { BUILTIN_PROFILE, listProfiles, loadProfile } from '#modem';
import { writeWhole } from '#whole-file';
import type { Config } from '../config';
import { appliedMigrations } from '../database/migrate';
import { isDatabaseAway } from '../database/outage';
import { encrypted } from './age';
import { type Interruptible, withDatabaseUntil } from './interruptible';
import { hashing, type Manifest, MANIFEST_FILE, tableFile } from './manifest';

/** It holds every result and the signing key. */
const PRIVATE = 0o600;

async function tablesOf(client: Client): Promise<{ name: string; columns: string[] }[]> {
  const { rows } = await client.query<{ name: string; columns: string[] }>(
    `SELECT table_name AS name, array_agg(column_name::text ORDER BY ordinal_position) AS columns
     FROM information_schema.columns
     WHERE table_schema = current_schema() AND table_name NOT IN ('_prisma_migrations', 'socket_io_attachments')
     GROUP BY table_name ORDER BY table_name`,
  );
  return rows;
}

async function addTables(client: Client, zip: ZipFile, signal: AbortSignal): Promise<Manifest['tables']> {
  const tables: Manifest['tables'] = [];
  for (const { name, columns } of await tablesOf(client)) {
    let sha256 = '';
    const rows = client.query(
      copyTo(`COPY ${escapeIdentifier(name)} (${columns.map(escapeIdentifier).join()}) TO STDOUT`),
    );
    const hashed = hashing((hash) => (sha256 = hash));
    zip.addReadStream(hashed, tableFile(name), { compressionLevel: 1, forceZip64Format: true });
    await pipeline(rows, hashed, { signal });
    tables.push({ name, columns, rows: rows.rowCount, sha256 });
  }
  return tables;
}

async function writeArchive(
  client: Client,
  { dataDir, backupPassphrase }: Config,
  file: Writable,
): Promise<Manifest> {
  // One snapshot of every table, while the service goes on writing.
  await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  const migrations = await appliedMigrations(client);
  if (migrations.length === 0) throw new InputError('This database holds nothing of ecall-interop.');
  const names = (await listProfiles(dataDir)).filter((name) => name !== BUILTIN_PROFILE.name);
  const profiles = await Promise.all(names.map(async (name) => ({ ...(await loadProfile(dataDir, name)) })));

  const zip = new ZipFile();
  const failed = new AbortController();
  const written = (
    backupPassphrase
      ? pipeline(zip.outputStream, (plain) => encrypted(plain, backupPassphrase), file)
      : pipeline(zip.outputStream, file)
  ).catch((error: unknown) => failed.abort(error));
  try {
    const tables = await addTables(client, zip, failed.signal);
    const manifest: Manifest = {
      format: 'ecall-interop backup',
      formatVersion: 1,
      createdAt: new Date().toISOString(),
      migrations,
      tables,
      profiles,
    };
    zip.addBuffer(Buffer.from(JSON.stringify(manifest)), MANIFEST_FILE);
    zip.end();
    await written;
    return manifest;
  } finally {
    failed.signal.throwIfAborted();
  }
}

/** Writes everything that the service holds to one file, whether or not it is running. The file appears whole or not at all. */
export async function backup(
  config: Config,
  path: string,
  { signal }: Interruptible = {},
): Promise<Manifest> {
  if (!config.databaseUrl && !existsSync(join(config.dataDir, 'postgres'))) {
    throw new InputError(
      `There is nothing to back up in ${config.dataDir}. Name the data folder with --data.`,
    );
  }
  try {
    return await withDatabaseUntil(config, signal, (client) =>
      writeWhole(path, (file) => writeArchive(client, config, file), PRIVATE),
    );
  } catch (error) {
    const cause = error instanceof InputError ? undefined : causeOf(error);
    throw cause
      ? new InputError(`Cannot write ${path}: ${cause}. An earlier file of that name is unchanged.`)
      : error;
  }
}

function causeOf(error: unknown): string | undefined {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code === 'ENOSPC' || code === 'EDQUOT') return 'the disk is full';
  if (code === 'EISDIR') return 'it is a folder';
  if (code !== 'EPIPE' && isDatabaseAway(error)) return `the database went away (${messageOf(error)})`;
  return syscall && messageOf(error);
}
