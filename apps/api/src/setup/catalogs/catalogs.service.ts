import { Injectable } from '@nestjs/common';
import {
  type CatalogDocument,
  catalogRefusal,
  checkCatalog,
  compareCatalogs,
  nextVersion,
  withTest,
} from '#catalog';
import type { CatalogSummary, StoredCatalog } from '#contract';
import { InputError } from '#errors';
import { catalogHash, type readCatalog } from '#forms';
import { audit } from '../../access/audit/audit';
import { lockEvent } from '../../platform/database/common.queries';
import { Database } from '../../platform/database/database';
import type { Member } from '../../platform/http/actor';
import { checkQuota } from '../../platform/http/quota';
import type { In, Out } from '../../platform/http/route';
import { Threads } from '../../platform/threads/threads';
import { BUILT_IN, catalogOfEvent, storeCatalog } from './stored-catalogs';
import type write from './write.worker';

function summaryOf(catalog: CatalogDocument): CatalogSummary {
  const hash = catalogHash(catalog);
  const { name, version, standard, technologies, tests } = catalog;
  return {
    hash,
    name,
    version,
    standard,
    builtIn: BUILT_IN.has(hash),
    technologies: [...technologies],
    tests: tests.length,
  };
}

/** Hands catalogues out and takes new ones in. `CatalogChangesService` puts them in force. */
@Injectable()
export class CatalogsService {
  constructor(
    private readonly db: Database,
    private readonly threads: Threads,
  ) {}

  builtIn(): CatalogSummary[] {
    return [...BUILT_IN.values()].map(summaryOf);
  }

  async get({ eventId, hash }: In<'getCatalog'>): Out<'getCatalog'> {
    return (await catalogOfEvent(this.db, eventId, hash)) as Awaited<Out<'getCatalog'>>;
  }

  async download({ eventId, hash, query }: In<'downloadCatalog'>): Out<'downloadCatalog'> {
    const catalog = await catalogOfEvent(this.db, eventId, hash);
    return {
      name: `${catalog.version}.${query.format}`,
      content: await this.threads.run<typeof write>(require.resolve('./write.worker'), [
        catalog,
        query.format,
      ]),
    };
  }

  async upload({ member, upload }: In<'uploadCatalog'>): Out<'uploadCatalog'> {
    const { catalog, notices } = await this.threads.run<typeof readCatalog>(
      require.resolve('./read.worker'),
      await upload.bytes(),
    );
    return this.store(member, catalog, notices);
  }

  async revise({ member, eventId, hash, body }: In<'reviseCatalog'>): Out<'reviseCatalog'> {
    const base = await catalogOfEvent(this.db, eventId, hash);
    const { catalog, faults, notices } = checkCatalog(withTest(base, body.test));
    if (!catalog) throw catalogRefusal(faults);
    if (compareCatalogs(base, catalog).length === 0)
      throw new InputError(`Nothing in ${body.test.id} has changed.`);
    return this.store(member, catalog, notices);
  }

  private store(member: Member, given: CatalogDocument, notices: string[]): Promise<StoredCatalog> {
    const { eventId } = member;
    return this.db.$transaction(async (tx) => {
      await lockEvent(tx, eventId);
      const stored = await tx.eventCatalog.findMany({ where: { eventId } });
      const isTaken = (of: CatalogDocument): boolean =>
        stored.some(
          ({ version, hash, adopted }) => adopted && version === of.version && hash !== catalogHash(of),
        );
      let catalog = given;
      while (isTaken(catalog)) catalog = { ...catalog, version: nextVersion(catalog.version) };
      const summary = summaryOf(catalog);
      if (!stored.some(({ hash }) => hash === summary.hash)) {
        checkQuota('catalogues brought to an event', stored.length);
        await storeCatalog(tx, eventId, catalog, { adopted: false });
        await audit(tx, member, 'catalog.stored', { version: summary.version, hash: summary.hash });
      }
      const renamed = `This event has had another ${given.version}, so this one is called ${catalog.version}.`;
      return { ...summary, notices: catalog === given ? notices : [renamed, ...notices] };
    });
  }
}
