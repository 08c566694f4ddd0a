import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from 'pg';
import { InputError } from '#errors';
import { PACKAGE_ROOT } from '#package';

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

const MIGRATION_LOCK = 103_429;

// Prisma's own table, so that `prisma migrate` can take over a database that we migrated.
const HISTORY = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
  migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`;

export function shippedMigrations(): Migration[] {
  const folder = join(PACKAGE_ROOT, 'prisma/migrations');
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort()
    .map((name) => {
      const sql = readFileSync(join(folder, name, 'migration.sql'), 'utf8');
      return { name, sql, checksum: createHash('sha256').update(sql).digest('hex') };
    });
}

export async function appliedMigrations(client: Client): Promise<string[]> {
  const { rows: found } = await client.query<{ table: string | null }>(
    "SELECT to_regclass('_prisma_migrations') AS table",
  );
  if (!found[0].table) return [];
  const { rows } = await client.query<{ name: string }>(
    'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1',
  );
  return rows.map(({ name }) => name);
}

export function checkKnown(names: readonly string[], what: 'database' | 'backup'): void {
  const shipped = shippedMigrations();
  const unknown = names.find((name) => !shipped.some((migration) => migration.name === name));
  if (unknown)
    throw new InputError(`This ${what} is from a later release of ecall-interop (migration ${unknown}).`);
}

/** Applies those that are missing. Call it in a transaction, so that a crash leaves nothing half done. */
export async function applyMigrations(
  client: Client,
  migrations: readonly Migration[] = shippedMigrations(),
): Promise<void> {
  await client.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
  await client.query(HISTORY);
  const applied = await appliedMigrations(client);
  checkKnown(applied, 'database');
  for (const { name, sql, checksum } of migrations.filter((migration) => !applied.includes(migration.name))) {
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), checksum, name],
    );
  }
}
