import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { type Client, escapeIdentifier } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import type { Entry, ZipFile } from 'yauzl';
import { MIB } from '#contract';
import { InputError, messageOf } from '#errors';
import { type CodingProfile, saveProfile } from '#modem';
import type { Config } from '../config';
import { applyMigrations, checkKnown, shippedMigrations } from '../database/migrate';
import { type Interruptible, withDatabaseUntil } from './interruptible';
import { hashing, type Manifest, manifest as manifestSchema, MANIFEST_FILE, tableFile } from './manifest';
import { openZip } from './open-zip';

const MAX_MANIFEST_BYTES = 16 * MIB;
const MAX_ENTRIES = 1000;

interface Archive {
  manifest: Manifest;
  read(file: string): Promise<Readable>;
}

async function openArchive(zip: ZipFile): Promise<Archive> {
  const entries = new Map<string, Entry>();
  if (zip.entryCount > MAX_ENTRIES) throw new Error(`it has more than ${MAX_ENTRIES} files`);
  for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);
  const read = (file: string): Promise<Readable> => {
    const entry = entries.get(file);
    if (!entry) throw new Error(`it lacks ${file}`);
    return zip.openReadStreamPromise(entry);
  };
  if ((entries.get(MANIFEST_FILE)?.uncompressedSize ?? 0) > MAX_MANIFEST_BYTES)
    throw new Error('its manifest is too large');
  const parsed = manifestSchema.safeParse(await json(await read(MANIFEST_FILE)));
  if (!parsed.success) throw new Error('its manifest is of another format or a later release');
  return { manifest: parsed.data, read };
}

async function loadTable(
  client: Client,
  archive: Archive,
  { name, columns, sha256 }: Manifest['tables'][number],
): Promise<void> {
  const table = escapeIdentifier(name);
  let seen = '';
  // The rows are loaded as they were: no trigger is to derive others from them.
  await client.query(`ALTER TABLE ${table} DISABLE TRIGGER USER`);
  try {
    const source = await archive.read(tableFile(name));
    await pipeline(
      source,
      hashing((hash) => (seen = hash)),
      client.query(copyFrom(`COPY ${table} (${columns.map(escapeIdentifier).join()}) FROM STDIN`)),
    );
    if (seen !== sha256) throw new Error('its checksum is wrong');
  } catch (error) {
    throw new InputError(
      `Table ${name} of the backup cannot be loaded: ${messageOf(error)}. Nothing was restored.`,
    );
  }
  await client.query(`ALTER TABLE ${table} ENABLE TRIGGER USER`);
}

async function loadTables(client: Client, archive: Archive): Promise<void> {
  const { rows: keys } = await client.query<{ drop: string; add: string }>(
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
            format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
     FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace`,
  );
  for (const { drop } of keys) await client.query(drop);
  for (const table of archive.manifest.tables) await loadTable(client, archive, table);
  for (const { add } of keys) await client.query(add);

  const { rows: counters } = await client.query<{ advance: string }>(
    `SELECT format('SELECT setval(pg_get_serial_sequence(%L, %L), max(%I)) FROM %I',
                   quote_ident(table_name), column_name, column_name, table_name) AS advance
     FROM information_schema.columns WHERE table_schema = current_schema() AND column_default LIKE 'nextval(%'`,
  );
  for (const { advance } of counters) await client.query(advance);
}

async function restoreInto(client: Client, archive: Archive, dataDir: string): Promise<void> {
  const { manifest } = archive;
  await client.query('BEGIN');
  const { rowCount } = await client.query('SELECT FROM pg_tables WHERE schemaname = current_schema()');
  if (rowCount)
    throw new InputError(
      'Restore needs an empty data folder or database, and this one is in use. Nothing was changed.',
    );
  const shipped = shippedMigrations();
  await applyMigrations(
    client,
    shipped.filter(({ name }) => manifest.migrations.includes(name)),
  );
  await loadTables(client, archive);
  await applyMigrations(client, shipped);
  for (const profile of manifest.profiles) await saveProfile(dataDir, profile as unknown as CodingProfile);
  await client.query('COMMIT');
  // The restore stands from here, whatever becomes of the statistics.
  await client.query('ANALYZE').catch(() => undefined);
}

/** Brings a backup of this or an earlier release into an empty data folder or database, whole or not at all. */
export async function restore(
  config: Config,
  path: string,
  { signal }: Interruptible = {},
): Promise<Manifest> {
  const unreadable = (error: unknown): never => {
    throw error instanceof InputError
      ? error
      : new InputError(`${path} is not a whole ecall-interop backup: ${messageOf(error)}`);
  };
  const file = await open(path).catch(unreadable);
  let zip: ZipFile | undefined;
  try {
    zip = await openZip(path, file, config.backupPassphrase).catch(unreadable);
    const archive = await openArchive(zip).catch(unreadable);
    checkKnown(archive.manifest.migrations, 'backup');
    await withDatabaseUntil(config, signal, (client) => restoreInto(client, archive, config.dataDir));
    return archive.manifest;
  } finally {
    zip?.close();
    await file.close();
  }
}
