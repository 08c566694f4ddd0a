import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Client } from 'pg';
import { loadConfig } from '../src/platform/config';
import { openDatabase } from '../src/platform/database/open-database';
import { createDatabase } from './support/service';

async function query(databaseUrl, ...statements) {
  const client = new Client({ connectionString: databaseUrl });
  await client.connect();
  const results = [];
  for (const statement of statements) results.push((await client.query(statement)).rows);
  await client.end();
  return results;
}

const migrated = async (databaseUrl) => (await openDatabase(loadConfig({ databaseUrl }, {}))).url;

// Partial indexes, checks and triggers are beyond Prisma's schema.
const SHAPE = [
  `SELECT table_name, column_name, udt_name, is_nullable, column_default FROM information_schema.columns
   WHERE table_schema = 'public' AND table_name <> '_prisma_migrations' ORDER BY 1, 2`,
  `SELECT indexdef FROM pg_indexes
   WHERE schemaname = 'public' AND tablename <> '_prisma_migrations' AND indexdef NOT LIKE '% WHERE %' ORDER BY 1`,
  `SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'f' ORDER BY 1`,
  `SELECT typname, enumlabel FROM pg_enum JOIN pg_type ON pg_type.oid = enumtypid ORDER BY 1, 2`,
];

test('the migrations build what the Prisma schema describes, also when two processes apply them at once', async () => {
  const [fromMigrations, fromSchema] = [await createDatabase(), await createDatabase()];
  await Promise.all([migrated(fromMigrations), migrated(fromMigrations)]);
  await query(
    fromSchema,
    execFileSync(process.execPath, [join(__dirname, '../../../tools/schema-diff.js'), fromSchema], {
      encoding: 'utf8',
    }),
  );
  const shape = await query(fromMigrations, ...SHAPE);
  expect(shape[0].length).toBeGreaterThan(100);
  expect(shape).toEqual(await query(fromSchema, ...SHAPE));
});

test('a database from a later release is refused', async () => {
  const url = await migrated(await createDatabase());
  await query(
    url,
    "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('1', '', '2999_future', now())",
  );
  await expect(migrated(url)).rejects.toThrow(
    'This database is from a later release of ecall-interop (migration 2999_future).',
  );
});

test('a bad configuration names each setting at fault, and shows no secret', () => {
  const env = { PORT: 'eighty', DATABASE_URL: 'mysql://user:hunter2@db/ecall' };
  expect(() => loadConfig({}, env)).toThrow(
    expect.objectContaining({
      problems: [expect.stringMatching(/^PORT: /), 'DATABASE_URL: must be a postgresql:// URL'],
    }),
  );
});
