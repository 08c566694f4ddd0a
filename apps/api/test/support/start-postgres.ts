import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../../src/platform/database/embedded-postgres';

/** One embedded server for the whole run; each test file gets a database of its own on it. */
export default async function startPostgres() {
  // Two jest projects share this set-up.
  if (globalThis.testPostgres) return;
  const folder = mkdtempSync(join(tmpdir(), 'ecall-test-postgres-'));
  const server = await startEmbeddedPostgres(folder, { bin: process.env.ECALL_POSTGRES_BIN });
  globalThis.testPostgres = { folder, server };
  process.env.TEST_DATABASE_URL = server.url;
}
