import { Prisma } from '../../generated/client';
import { type Database, statementName, type Tx } from './database';

/** Queues changes to an event's set-up and schedule, each of which checks what the others write. */
export async function lockEvent(tx: Tx, eventId: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM "Event" WHERE id = ${eventId}::uuid FOR NO KEY UPDATE`;
}

/** Queues changes to a session. Where both are needed, lock the event first. */
export async function lockSession(tx: Tx, sessionId: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM "Session" WHERE id = ${sessionId}::uuid FOR NO KEY UPDATE`;
}

export async function ping(tx: Tx): Promise<void> {
  await tx.$executeRaw`SELECT 1`;
}

/** Gives the means to take back all that the transaction writes from here on. */
export async function savepoint(tx: Tx): Promise<() => Promise<unknown>> {
  await tx.$executeRaw`SAVEPOINT here`;
  return () => tx.$executeRaw`ROLLBACK TO here`;
}

/** A row as JSON carries it. */
export type AsJson<Row> = { [Key in keyof Row]: Row[Key] extends Date ? string : Row[Key] };

/**
 * Many rows as one JSON text, which is read several times faster than Prisma reads them. Times come as strings, and a
 * list that was never set as null.
 */
export async function jsonRows<Row>(tx: Tx, query: Prisma.Sql): Promise<Row[]> {
  const [{ rows }] = await tx.$queryRaw<{ rows: string | null }[]>(
    Prisma.sql`SELECT json_agg(t)::text AS rows FROM (${query}) t`,
  );
  // Given JSON, Prisma would walk through all of it once more.
  return JSON.parse(rows ?? '[]') as Row[];
}

/** Straight to the driver and outside any transaction, which saves Prisma's CPU time. Only for what every request runs. */
export async function prepared<Row extends object>(
  db: Database,
  { text, values }: Prisma.Sql,
): Promise<Row[]> {
  return (await db.pool.query<Row>({ name: statementName({ sql: text }), text, values })).rows;
}
