// `npm run migration -- NAME` writes the migration from the committed schema to the one in the working tree.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../apps/api/src/platform/database/embedded-postgres';
import { SCHEMA_FOLDER, schemaDiff, workingSchema } from './schema-diff';

const git = (...args: string[]): string => execFileSync('git', args, { encoding: 'utf8' });

async function main(name = ''): Promise<void> {
  if (!/^[a-z_]+$/.test(name)) throw new Error('Name the migration in lower_case: npm run migration -- NAME');
  const committed = git('ls-tree', '--name-only', 'HEAD', 'prisma/')
    .split('\n')
    .filter((path) => path.endsWith('.prisma'))
    .map((path) => ({ path, content: git('show', `HEAD:${path}`) }));

  const scratch = mkdtempSync(join(tmpdir(), 'ecall-migration-'));
  const postgres = await startEmbeddedPostgres(scratch);
  try {
    const sql = await schemaDiff(committed, workingSchema(), postgres.url);
    if (!sql) throw new Error('The schema is as it was committed.');
    const folder = join(
      SCHEMA_FOLDER,
      'migrations',
      `${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}_${name}`,
    );
    mkdirSync(folder);
    writeFileSync(join(folder, 'migration.sql'), sql);
    console.log(`${folder}\n\n${sql}`);
  } finally {
    await postgres.stop();
    rmSync(scratch, { recursive: true });
  }
}

void main(process.argv[2]);
