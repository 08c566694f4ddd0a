import type { Config } from '../config';
import { threadDatabase } from '../threads/thread-database';
import { summarise, type SummaryOrder } from './summaries';

/** JSON, because one string crosses to the main thread far faster than many objects. */
export default async function work({
  config,
  order,
}: {
  config: Config;
  order: SummaryOrder;
}): Promise<string> {
  return JSON.stringify(await summarise(threadDatabase(config), order));
}
