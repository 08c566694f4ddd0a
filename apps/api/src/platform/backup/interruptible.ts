import type { Client } from 'pg';
import type { Config } from '../config';
import { withDatabase } from '../database/open-database';

export interface Interruptible {
  /** Aborting it undoes what was begun, and the call then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** As `withDatabase`. The signal ends the connection, which fails even a query that waits for a lock. */
export function withDatabaseUntil<Result>(
  config: Config,
  signal: AbortSignal | undefined,
  work: (client: Client) => Promise<Result>,
): Promise<Result> {
  return withDatabase(config, async (client) => {
    signal?.throwIfAborted();
    const end = (): void => void client.end();
    signal?.addEventListener('abort', end);
    try {
      return await work(client);
    } catch (error) {
      signal?.throwIfAborted();
      throw error;
    } finally {
      signal?.removeEventListener('abort', end);
    }
  });
}
