import { randomUUID } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Client, escapeIdentifier } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { ZipFile } from 'yazl';
import { InputError, messageOf } from '#errors';
import { BUILTIN_PROFILE, listProfiles, loadProfile } from '#modem';
import type { Config } from '../config';
import { appliedMigrations } from '../database/migrate';
import { withDatabase } from '../database/open-database';
import { hashing, type Manifest, MANIFEST_FILE, tableFile } from './manifest';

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

async function writeArchive(client: Client, dataDir: string, path: string): Promise<Manifest> {
  // One snapshot of every table, while the service goes on writing.
  await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  const migrations = await appliedMigrations(client);
  if (migrations.length === 0) throw new InputError('This database holds nothing of ecall-interop.');
  const names = (await listProfiles(dataDir)).filter((name) => name !== BUILTIN_PROFILE.name);
  const profiles = await Promise.all(names.map(async (name) => ({ ...(await loadProfile(dataDir, name)) })));

  const zip = new ZipFile();
  const failed = new AbortController();
  // Private, since it holds every result and the signing key.
  const written = pipeline(zip.outputStream, createWriteStream(path, { mode: 0o600, flush: true })).catch(
    (error: unknown) => failed.abort(error),
  );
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

/** Writes everything that the service holds to one file, whether or not it is running. */
export async function backup(config: Config, path: string): Promise<Manifest> {
  if (!config.databaseUrl && !existsSync(join(config.dataDir, 'postgres'))) {
    throw new InputError(
      `There is nothing to back up in ${config.dataDir}. Name the data folder with --data.`,
    );
  }
  // An earlier backup at this path stays until the new one is whole.
  const draft = `${path}.${randomUUID()}`;
  try {
    await mkdir(dirname(path), { recursive: true });
    const manifest = await withDatabase(config, (client) => writeArchive(client, config.dataDir, draft));
    await rename(draft, path);
    return manifest;
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}
