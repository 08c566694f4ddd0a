import { messageOf } from '#errors';

// pg, Prisma and PostgreSQL each have their own words for it, and share no code.
const DATABASE_AWAY =
  /ECONNREFUSED|ECONNRESET|EPIPE|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ETIMEDOUT|too many clients|Connection terminated|connection error|reach database|closed the connection|terminating connection|database system is|timeout exceeded when trying to connect|Unable to start a transaction/i;

/** True where trying again later can succeed. */
export function isDatabaseAway(error: unknown): boolean {
  return DATABASE_AWAY.test(`${(error as { code?: string } | null)?.code} ${messageOf(error)}`);
}

/** True where a write gave up waiting for another's lock. */
export const isLockTimeout = (error: unknown): boolean => /lock timeout/i.test(messageOf(error));
