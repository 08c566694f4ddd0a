import { Injectable } from '@nestjs/common';
import { type CatalogDifference, type CatalogSet, isSame } from '#catalog';
import { audit } from '../../access/audit/audit';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, json, pageArgs, type Tx } from '../../platform/database/database';
import { DomainEvents } from '../../platform/domain-events';
import type { Member } from '../../platform/http/actor';
import { conflict } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { type EventWithCatalogs, loadEvent, storeCatalog } from '../catalogs/stored-catalogs';
import { withCatalogsFor } from '../catalogs/technologies';
import { eventView } from '../events/event-view';
import { updateSimulators } from '../events/populate';
import { ScopeChanged } from '../events/scope-changed';
import { settingsUnder } from '../events/settings';
import { TechnologiesNamed } from '../events/technologies-named';
import { chosenSet } from './chosen-set';
import { differencesOf, previewOf } from './preview';

function isAsSeen({ uses }: CatalogSet, seen: In<'setCatalogs'>['body']['replaces']): boolean {
  return (
    uses.length === seen.length &&
    uses.every(({ hash, technologies }) =>
      seen.some((of) =>
        typeof of === 'string'
          ? of === hash
          : of.hash === hash && isSame(of.technologies.toSorted(), technologies.toSorted()),
      ),
    )
  );
}

/** Moves an event to other catalogues. Runs that have begun, and approved sessions, keep theirs. */
@Injectable()
export class CatalogChangesService {
  constructor(
    private readonly db: Database,
    private readonly live: Live,
    private readonly events: DomainEvents,
  ) {
    events.on(TechnologiesNamed, (tx, named) => this.bringFor(tx, named));
  }

  async preview({ eventId, body }: In<'previewCatalogs'>): Out<'previewCatalogs'> {
    return previewOf(
      this.db,
      await loadEvent(this.db, eventId),
      await chosenSet(this.db, eventId, body.catalogs),
    );
  }

  async set({ member, eventId, body }: In<'setCatalogs'>): Out<'setCatalogs'> {
    await this.db.$transaction(async (tx) => {
      await lockEvent(tx, eventId);
      const event = await loadEvent(tx, eventId);
      const [before, after] = [event.catalogs, await chosenSet(tx, eventId, body.catalogs)];
      if (isSame(before.toJSON(), after.toJSON())) return;
      // Or the second of two organisers would undo the first one's correction without a word.
      if (!isAsSeen(before, body.replaces)) {
        const now = before.uses.map(
          ({ catalog, technologies }) => `${catalog.version} for ${technologies.join(', ')}`,
        );
        throw conflict(`The event has moved to ${now.join(' and ')} since you looked. Look at it again.`);
      }

      await this.putInForce(tx, member, event, after, body.note);
    });
    this.live.eventChanged(eventId, 'settings');
    return eventView(this.db, eventId);
  }

  async list({ eventId, query }: In<'listCatalogChanges'>): Out<'listCatalogChanges'> {
    const where = { eventId };
    const changes = await this.db.catalogChange.findMany({
      where,
      orderBy: { id: 'desc' },
      ...pageArgs(query),
    });
    return {
      items: changes.map((of) => ({ ...of, differences: of.differences as unknown as CatalogDifference[] })),
      total: await this.db.catalogChange.count({ where }),
    };
  }

  private async bringFor(tx: Tx, { member, technologies }: TechnologiesNamed): Promise<void> {
    const event = await loadEvent(tx, member.eventId);
    const wanted = withCatalogsFor(event.catalogs, technologies);
    if (wanted === event.catalogs) return;
    const added = technologies.filter((id) => !event.catalogs.forTechnology(id));
    const after = await chosenSet(tx, event.id, wanted.toJSON());
    await this.putInForce(tx, member, event, after, `NG-eCall is now tested, on ${added.join(' and ')}.`);
  }

  private async putInForce(
    tx: Tx,
    member: Member,
    event: EventWithCatalogs,
    after: CatalogSet,
    note: In<'setCatalogs'>['body']['note'],
  ): Promise<void> {
    const { id: eventId, catalogs: before } = event;
    const { technologies, testsInScope, timers } = settingsUnder(after, event, before);
    await tx.event.update({
      where: { id: eventId },
      data: { catalogUses: json(after.toJSON()), technologies, testsInScope, timers },
    });
    for (const { catalog } of after.uses) await storeCatalog(tx, eventId, catalog, { adopted: true });
    await updateSimulators(tx, member, after);
    await this.events.raise(tx, new ScopeChanged(eventId));
    const move = { from: before.combined.version, to: after.combined.version, note };
    await tx.catalogChange.create({
      data: { eventId, ...move, differences: json(differencesOf(before, after)), author: member.name },
    });
    await audit(tx, member, 'catalog.changed', { ...move, catalogs: after.toJSON() });
  }
}
