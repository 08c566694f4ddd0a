import type { Config } from '../config';
import { Log } from '../log';
import { type RunningPostgres, startEmbeddedPostgres } from './embedded-postgres';
import { migrate } from './migrate';

/** The configured PostgreSQL, or else the data folder's own, migrated. */
export async function openDatabase(config: Config, { share = false } = {}): Promise<RunningPostgres> {
  const log = new Log(config);
  const server = config.databaseUrl
    ? { url: config.databaseUrl, stop: () => Promise.resolve() }
    : await startEmbeddedPostgres(config.dataDir, { share, onTrouble: (message) => log.warn(message) });
  try {
    await migrate(server.url);
    return server;
  } catch (error) {
    await server.stop();
    throw error;
  }
}
