import { Injectable } from '@nestjs/common';
import { DateTime } from 'luxon';
import { catalogFor, currentCatalog } from '#catalog';
import type { EventSettings } from '#contract';
import type { Actor } from '../../platform/http/actor';
import { audit, auditTrail } from '../../access/audit/audit';
import { Database, lockEvent, pageArgs, pageOf, type Tx } from '../../platform/database/database';
import { forbidden } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { DomainEvents } from '../../platform/domain-events';
import { ScopeChanged } from './scope-changed';
import { addSimulators, copyCompanies } from './populate';
import { checkTestBedsKept, replaceSlots } from './reshape';
import { checkedSettings, defaultSettings, settingsOf } from './settings';
import { addDays, cutSlots, daysBetween } from './slots';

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

  async get({ eventId }: { eventId: string }): Out<'getEvent'> {
    const event = await this.db.event.findUniqueOrThrow({
      where: { id: eventId },
      include: { slots: { orderBy: { startsAt: 'asc' } } },
    });
    return { ...event, ...settingsOf(event) };
  }

  async create({ actor, body }: In<'createEvent'>): Out<'createEvent'> {
    if (
      !actor.admin &&
      !(await this.db.membership.findFirst({ where: { userId: actor.userId, role: 'organiser' } }))
    ) {
      throw forbidden("Events are created by the installation's administrator or by an organiser.");
    }
    const eventId = await this.db.$transaction((tx) =>
      this.open(tx, actor, { ...defaultSettings(currentCatalog), ...body }),
    );
    return this.get({ eventId });
  }

  async copy({ actor, eventId: fromId, body }: In<'copyEvent'>): Out<'copyEvent'> {
    const last = settingsOf(await this.db.event.findUniqueOrThrow({ where: { id: fromId } }));
    const days = daysBetween(last.startsOn, body.startsOn);
    // By the wall clock, as the slots are.
    const moved = (time: string | null): string | null =>
      time && DateTime.fromISO(time, { zone: last.timeZone }).plus({ days }).toUTC().toISO();
    const eventId = await this.db.$transaction(async (tx) => {
      const id = await this.open(tx, actor, {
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
      const event = await tx.event.findUniqueOrThrow({ where: { id: eventId } });
      const before = settingsOf(event);
      const settings = checkedSettings(catalogFor(event.catalogVersion), {
        ...before,
        ...body,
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

  private async open(tx: Tx, actor: Actor, given: EventSettings): Promise<string> {
    const settings = checkedSettings(currentCatalog, given);
    const { id } = await tx.event.create({
      data: {
        ...settings,
        catalogVersion: currentCatalog.version,
        slots: { createMany: { data: cutSlots(settings) } },
        memberships: { create: { userId: actor.userId, role: 'organiser' } },
      },
    });
    await addSimulators(tx, id, currentCatalog);
    await audit(tx, { ...actor, eventId: id }, 'event.created', { name: settings.name });
    return id;
  }
}
