import { Injectable } from '@nestjs/common';
import { DateTime } from 'luxon';
import { catalogFor, type CatalogDocument, type CatalogInUse, CatalogSet, currentCatalog } from '#catalog';
import type { EventSettings } from '#contract';
import { catalogHash } from '#forms';
import { BUILT_IN, loadEvent, storeCatalog } from '../catalogs/stored-catalogs';
import { withCatalogsFor } from '../catalogs/technologies';
import { eventView } from './event-view';
import type { Actor } from '../../platform/http/actor';
import { audit, auditTrail } from '../../access/audit/audit';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, json, pageArgs, pageOf, type Tx } from '../../platform/database/database';
import { forbidden } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { DomainEvents } from '../../platform/domain-events';
import { ScopeChanged } from './scope-changed';
import { addSimulators, copyCompanies } from './populate';
import { checkTestBedsKept, replaceSlots } from './reshape';
import { checkedSettings, defaultSettings, scopeWithNewTests, settingsOf, settingsUnder } from './settings';
import { TechnologiesNamed } from './technologies-named';
import { addDays, cutSlots, daysBetween } from './slots';

const inUse = (
  catalog: CatalogDocument,
  technologies = catalog.technologies.map(({ id }) => id),
): CatalogInUse => ({
  hash: catalogHash(catalog),
  catalog,
  technologies,
});

/** A new event has no verdicts to keep, so it gets the newest revision of a built-in catalogue. */
const newest = ({ uses }: CatalogSet): CatalogSet =>
  new CatalogSet(
    uses.map((use) => (BUILT_IN.has(use.hash) ? inUse(catalogFor(use.catalog.name), use.technologies) : use)),
  );

@Injectable()
export class EventsService {
  constructor(
    private readonly db: Database,
    private readonly live: Live,
    private readonly events: DomainEvents,
  ) {}

  list({ actor, query }: In<'listEvents'>): Out<'listEvents'> {
    const where = { memberships: { some: { userId: actor.userId } } };
    const events = this.db.event.findMany({
      where,
      orderBy: [{ startsOn: 'desc' }, { id: 'desc' }],
      ...pageArgs(query),
    });
    return pageOf(events, this.db.event.count({ where }));
  }

  get({ eventId }: { eventId: string }): Out<'getEvent'> {
    return eventView(this.db, eventId);
  }

  async create({ actor, body }: In<'createEvent'>): Out<'createEvent'> {
    if (
      !actor.admin &&
      !(await this.db.membership.findFirst({ where: { userId: actor.userId, role: 'organiser' } }))
    ) {
      throw forbidden("Events are created by the installation's administrator or by an organiser.");
    }
    const usual = new CatalogSet([inUse(currentCatalog)]);
    const catalogs = withCatalogsFor(usual, body.technologies ?? []);
    const settings = { ...defaultSettings(catalogs), ...body };
    settings.testsInScope = scopeWithNewTests(settings.testsInScope, usual, catalogs);
    const eventId = await this.db.$transaction((tx) => this.open(tx, actor, catalogs, settings));
    return this.get({ eventId });
  }

  async copy({ actor, eventId: fromId, body }: In<'copyEvent'>): Out<'copyEvent'> {
    const source = await loadEvent(this.db, fromId);
    const catalogs = newest(source.catalogs);
    const last = settingsUnder(catalogs, source, source.catalogs);
    const days = daysBetween(last.startsOn, body.startsOn);
    // By the wall clock, as the slots are.
    const moved = (time: string | null): string | null =>
      time && DateTime.fromISO(time, { zone: last.timeZone }).plus({ days }).toUTC().toISO();
    const eventId = await this.db.$transaction(async (tx) => {
      const id = await this.open(tx, actor, catalogs, {
        ...last,
        name: body.name,
        startsOn: body.startsOn,
        endsOn: addDays(last.endsOn, days),
        registrationDeadline: moved(last.registrationDeadline),
        ifsDeadline: moved(last.ifsDeadline),
      });
      if (body.withCompanies) await copyCompanies(tx, fromId, id);
      return id;
    });
    return this.get({ eventId });
  }

  async update({ member, eventId, body }: In<'updateEvent'>): Out<'updateEvent'> {
    await this.db.$transaction(async (tx) => {
      await lockEvent(tx, eventId);
      const { catalogs: former } = await loadEvent(tx, eventId);
      if (body.technologies) await this.events.raise(tx, new TechnologiesNamed(member, body.technologies));
      const event = await loadEvent(tx, eventId);
      const before = settingsOf(event);
      const settings = checkedSettings(event.catalogs, {
        ...before,
        ...body,
        testsInScope: scopeWithNewTests(body.testsInScope ?? before.testsInScope, former, event.catalogs),
        timers: { ...before.timers, ...body.timers },
        acks: { ...before.acks, ...body.acks },
      });
      await replaceSlots(tx, event, cutSlots(settings));
      await checkTestBedsKept(tx, eventId, settings.testBeds);
      await tx.event.update({ where: { id: eventId }, data: settings });
      const scope = (of: EventSettings): string => [...of.technologies, ...of.testsInScope].join();
      if (scope(settings) !== scope(before)) await this.events.raise(tx, new ScopeChanged(eventId));
      await audit(tx, member, 'event.changed', body);
    });
    this.live.eventChanged(eventId, 'settings');
    return this.get({ eventId });
  }

  auditTrail({ eventId, query }: In<'getEventAudit'>): Out<'getEventAudit'> {
    return auditTrail(this.db, { eventId, private: false }, query);
  }

  private async open(tx: Tx, actor: Actor, catalogs: CatalogSet, given: EventSettings): Promise<string> {
    const settings = checkedSettings(catalogs, given);
    const { id } = await tx.event.create({
      data: {
        ...settings,
        catalogUses: json(catalogs.toJSON()),
        slots: { createMany: { data: cutSlots(settings) } },
        memberships: { create: { userId: actor.userId, role: 'organiser' } },
      },
    });
    for (const { catalog } of catalogs.uses) await storeCatalog(tx, id, catalog, { adopted: true });
    await addSimulators(tx, id, catalogs);
    await audit(tx, { ...actor, eventId: id }, 'event.created', { name: settings.name });
    return id;
  }
}
