import 'reflect-metadata';
import type { Config } from '../config';
import { Database } from '../database/database';
import { summarise, type SummaryOrder } from './summaries';

let db: Database | undefined;

/** JSON, because one string crosses to the main thread far faster than many objects. */
export default async function work({
  config,
  order,
}: {
  config: Config;
  order: SummaryOrder;
}): Promise<string> {
  db ??= new Database(config);
  return JSON.stringify(await summarise(db, order));
}
