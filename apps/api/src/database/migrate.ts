import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { InputError, messageOf } from '#errors';
import { PACKAGE_ROOT } from '../package-root';

export interface Migration {
  name: string;
  sql: string;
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
    .map((name) => ({ name, sql: readFileSync(join(folder, name, 'migration.sql'), 'utf8') }));
}

/** Applies what is missing in one transaction with its bookkeeping, so that a crash leaves nothing half done. */
export async function migrate(
  url: string,
  migrations: readonly Migration[] = shippedMigrations(),
): Promise<void> {
  const client = new Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
  await client.connect().catch((error: unknown) => {
    throw new InputError(
      `Cannot connect to PostgreSQL at ${new URL(url).host}: ${messageOf(error) || 'no answer'}`,
    );
  });
  try {
    await client.query('BEGIN');
    await client.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
    await client.query(HISTORY);
    const { rows } = await client.query<{ name: string }>(
      'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL',
    );
    const unknown = rows.find((row) => !migrations.some(({ name }) => name === row.name));
    if (unknown)
      throw new InputError(
        `This database is from a later release of ecall-interop (migration ${unknown.name}).`,
      );

    for (const { name, sql } of migrations) {
      if (rows.some((row) => row.name === name)) continue;
      await client.query(sql);
      await client.query(
        `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
         VALUES ($1, $2, $3, now(), 1)`,
        [randomUUID(), createHash('sha256').update(sql).digest('hex'), name],
      );
    }
    await client.query('COMMIT');
  } finally {
    await client.end();
  }
}
