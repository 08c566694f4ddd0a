import { Injectable } from '@nestjs/common';
import { Config } from '../config';
import { Database } from '../database/database';
import type { In, Out } from '../http/route';
import { MANY_SESSIONS } from '../threads/thread-database';
import { Threads } from '../threads/threads';
import { PartnerFinder } from './partner-finder';
import type work from './partners.worker';

@Injectable()
export class PartnersService {
  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly threads: Threads,
  ) {}

  async find({ member: { eventId }, deviceId, query }: In<'findPartners'>): Out<'findPartners'> {
    const search = { eventId, deviceId, query };
    if ((await this.db.session.count({ where: { eventId } })) <= MANY_SESSIONS)
      return new PartnerFinder(this.db).find(search);
    return this.threads.run<typeof work>(require.resolve('./partners.worker'), {
      config: this.config,
      search,
    });
  }
}
