import { createHash } from 'node:crypto';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import type { Pool } from 'pg';
import { Config } from '../config';
import { Prisma, PrismaClient } from '../../generated/client';
import { createPool } from './pool';

/** The database, inside a transaction or not. */
export type Tx = Prisma.TransactionClient;

const CONNECTIONS = 20;
const databases = new WeakSet<Tx>();

/** A named statement is planned once. Those over a list come in endless shapes, and stay unnamed. */
function statementName({ sql }: { sql: string }): string {
  return / IN \(|ANY\(|\), ?\(\$/.test(sql) ? '' : createHash('sha1').update(sql).digest('hex');
}

@Injectable()
export class Database extends PrismaClient implements OnApplicationShutdown {
  readonly pool: Pool;

  constructor(config: Config) {
    const pool = createPool(config.databaseUrl, CONNECTIONS);
    super({
      adapter: new PrismaPg(pool, { statementNameGenerator: statementName }),
      transactionOptions: { maxWait: 15_000, timeout: 60_000 },
    });
    this.pool = pool;
    databases.add(this);
  }

  /** Straight to the driver, as a prepared statement. For the few queries that every request or step result makes. */
  async quick<Row extends object>({ text, values }: Prisma.Sql): Promise<Row[]> {
    return (await this.pool.query<Row>({ name: statementName({ sql: text }), text, values })).rows;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.$disconnect();
    await this.pool.end();
  }
}

/** Queues changes to an event's set-up and schedule, each of which checks what the others write. */
export async function lockEvent(tx: Tx, eventId: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM "Event" WHERE id = ${eventId}::uuid FOR NO KEY UPDATE`;
}

/** Queues changes to a session. Where both are needed, lock the event first. */
export async function lockSession(tx: Tx, sessionId: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM "Session" WHERE id = ${sessionId}::uuid FOR NO KEY UPDATE`;
}

type Answer<Row> = { rows: Row[] | null };

/** By identity: a transaction has the same prototype, and must keep to its own connection. */
const isDatabase = (tx: Tx): tx is Database => databases.has(tx);

/**
 * The rows as one JSON text, which is read several times faster than Prisma reads them. Times come as strings, and a
 * list that was never set as null.
 */
export async function jsonRows<Row>(tx: Tx, query: Prisma.Sql): Promise<Row[]> {
  const statement = Prisma.sql`SELECT json_agg(t) AS rows FROM (${query}) t`;
  const [{ rows }] = await (isDatabase(tx)
    ? tx.quick<Answer<Row>>(statement)
    : tx.$queryRaw<Answer<Row>[]>(statement));
  return rows ?? [];
}

/** Prisma's JSON type admits an object, but not an interface. */
export const json = (value: object): Prisma.InputJsonValue => value;

export const pageArgs = (query: { offset: number; limit: number }): { skip: number; take: number } => ({
  skip: query.offset,
  take: query.limit,
});

export async function pageOf<Item>(
  items: Promise<Item[]>,
  total: Promise<number>,
): Promise<{ items: Item[]; total: number }> {
  const [found, count] = await Promise.all([items, total]);
  return { items: found, total: count };
}
