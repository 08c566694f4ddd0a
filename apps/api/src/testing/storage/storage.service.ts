import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { audit } from '../../access/audit/audit';
import { Database } from '../../platform/database/database';
import type { In, Out } from '../../platform/http/route';
import { Log } from '../../platform/log';
import { dropAbandonedParts } from './file-parts.queries';
import { storageOf } from './quota';

const SWEEP_MS = 60 * 60_000;

@Injectable()
export class StorageService implements OnApplicationBootstrap, OnModuleDestroy {
  private sweeper?: NodeJS.Timeout;

  constructor(
    private readonly db: Database,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    const sweep = (): void =>
      void dropAbandonedParts(this.db).catch((error: unknown) =>
        this.log.error('Abandoned uploads were not dropped', error),
      );
    this.sweeper = setInterval(sweep, SWEEP_MS).unref();
  }

  onModuleDestroy(): void {
    clearInterval(this.sweeper);
  }

  async list({ member: { eventId, companyId }, query }: In<'listStorage'>): Out<'listStorage'> {
    const companies = await this.db.company.findMany({
      where: { eventId, id: companyId ?? undefined },
      orderBy: { name: 'asc' },
    });
    const storage = await storageOf(
      this.db,
      companies.map(({ id }) => id),
    );
    const items = companies
      .map(({ id, name }) => ({ companyId: id, company: name, ...storage(id) }))
      .sort((a, b) => b.used / b.quota - a.used / a.quota);
    return { items: items.slice(query.offset, query.offset + query.limit), total: items.length };
  }

  setQuota({ member, companyId, body }: In<'setStorageQuota'>): Out<'setStorageQuota'> {
    return this.db.$transaction(async (tx) => {
      const { name } = await tx.company.findUniqueOrThrow({ where: { id: companyId } });
      await tx.storageQuota.upsert({ where: { companyId }, create: { companyId, ...body }, update: body });
      await audit(tx, member, 'quota.set', { name, ...body });
      return { companyId, company: name, ...(await storageOf(tx, [companyId]))(companyId) };
    });
  }
}
