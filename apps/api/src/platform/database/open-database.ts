import { Client } from 'pg';
import { InputError, messageOf } from '#errors';
import type { Config } from '../config';
import { Log } from '../log';
import { type RunningPostgres, startEmbeddedPostgres } from './embedded-postgres';
import { applyMigrations } from './migrate';

/** The configured PostgreSQL, or else the data folder's own. */
async function serverOf(config: Config, share: boolean): Promise<RunningPostgres> {
  if (config.databaseUrl) return { url: config.databaseUrl, stop: () => Promise.resolve() };
  const log = new Log(config);
  return startEmbeddedPostgres(config.dataDir, {
    share,
    bin: config.postgresBin,
    onTrouble: (message) => log.warn(message),
  });
}

async function connected<Result>(url: string, work: (client: Client) => Promise<Result>): Promise<Result> {
  const client = new Client({ connectionString: url, connectionTimeoutMillis: 10_000 }).on(
    'error',
    () => undefined,
  );
  await client.connect().catch((error: unknown) => {
    throw new InputError(
      `Cannot connect to PostgreSQL at ${new URL(url).host}: ${messageOf(error) || 'no answer'}`,
    );
  });
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

/** The database, migrated. With `share`, also an embedded one that a running service owns. */
export async function openDatabase(config: Config, { share = false } = {}): Promise<RunningPostgres> {
  const server = await serverOf(config, share);
  try {
    await connected(server.url, async (client) => {
      await client.query('BEGIN');
      await applyMigrations(client);
      await client.query('COMMIT');
    });
    return server;
  } catch (error) {
    await server.stop();
    throw error;
  }
}

/** One connection to the database as it is, beside a running service or without one. */
export async function withDatabase<Result>(
  config: Config,
  work: (client: Client) => Promise<Result>,
): Promise<Result> {
  const server = await serverOf(config, true);
  try {
    return await connected(server.url, work);
  } finally {
    await server.stop();
  }
}
