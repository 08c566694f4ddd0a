import { Pool, type PoolClient } from 'pg';

/** A pool that outlives a restart of PostgreSQL. */
export function createPool(connectionString: string | undefined, max: number): Pool {
  const pool = new Pool({
    connectionString,
    max,
    connectionTimeoutMillis: 15_000,
    idleTimeoutMillis: 60_000,
  });
  const inUse = new Set<PoolClient>();
  // Whoever was using a lost connection gets its error; without listeners it would also end the process.
  pool.on('error', () => undefined);
  pool.on('acquire', (client) => inUse.add(client));
  pool.on('release', (_, client) => inUse.delete(client));
  pool.on('connect', (client) => {
    client.on('error', () => undefined);
    // socket.io's adapter never gives a lost connection back.
    client.on('end', () => setTimeout(() => inUse.has(client) && client.release(true), 30_000).unref());
  });
  return pool;
}
