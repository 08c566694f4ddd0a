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

/** A named statement is planned once. Those over a list come in endless shapes, and stay unnamed. */
export function statementName({ sql }: { sql: string }): string {
  return / IN \(|ANY\(|\), ?\(\$/.test(sql) ? '' : createHash('sha1').update(sql).digest('hex');
}

@Injectable()
export class Database extends PrismaClient implements OnApplicationShutdown {
  readonly pool: Pool;
  readonly lockSeconds: number;

  constructor(config: Config) {
    const { lockSeconds = 10 } = config;
    const pool = createPool(config.databaseUrl, CONNECTIONS);
    // So that writes which wait behind a long one give their connections back.
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg awaits it, though its types do not say so
    pool.options.onConnect = (client) => client.query(`SET lock_timeout = ${lockSeconds * 1000}`);
    super({
      adapter: new PrismaPg(pool, { statementNameGenerator: statementName }),
      transactionOptions: { maxWait: 15_000, timeout: 60_000 },
    });
    this.pool = pool;
    this.lockSeconds = lockSeconds;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.$disconnect();
    await this.pool.end();
  }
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
