import type { Config } from '../config';
import type { Out } from '../http/route';
import { threadDatabase } from '../threads/thread-database';
import { PartnerFinder, type PartnerSearch } from './partner-finder';

export default function work({
  config,
  search,
}: {
  config: Config;
  search: PartnerSearch;
}): Out<'findPartners'> {
  return new PartnerFinder(threadDatabase(config)).find(search);
}
