import { Injectable } from '@nestjs/common';
import { InputError } from '#errors';
import { audit } from '../../access/audit/audit';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, pageArgs, type Tx } from '../../platform/database/database';
import { checkQuota } from '../../platform/http/quota';
import { conflict, forbidden } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { DomainEvents } from '../../platform/domain-events';
import { DeviceChanged } from './device-events';
import { loadEvent } from '../catalogs/stored-catalogs';
import { checkedTechnologies } from '../catalogs/technologies';
import { CURRENT_REVISION, deviceView } from './device-view';
import { checkDeadline, revise } from './revise';

async function checkSlots(tx: Tx, eventId: string, slotIds: string[] = []): Promise<void> {
  if ((await tx.slot.count({ where: { eventId, id: { in: slotIds } } })) !== new Set(slotIds).size) {
    throw new InputError("unavailableSlotIds names a slot that is not one of this event's.");
  }
}

async function checkCapacity(tx: Tx, deviceId: string, parallel: number): Promise<void> {
  const slots = await tx.booking.groupBy({
    by: ['slotId'],
    where: { deviceId, slot: { endsAt: { gt: new Date() } } },
    _count: true,
  });
  const most = Math.max(0, ...slots.map((slot) => slot._count));
  if (most > parallel)
    throw conflict(`This device is booked for ${most} sessions at once. Move or cancel some first.`);
}

/** A partner approved the results under this name, and reports would show them under another. */
async function checkRename(tx: Tx, deviceId: string, name: string): Promise<void> {
  const tested = { some: { session: { started: true, kind: { not: 'practice' } } } } as const;
  if (await tx.device.findFirst({ where: { id: deviceId, name: { not: name }, sessions: tested } }))
    throw forbidden('This device has results, so only an organiser can rename it.');
}

/** A device may keep a technology that the event's catalogues no longer have. */
async function technologiesFor(
  tx: Tx,
  eventId: string,
  deviceId: string,
  chosen: string[],
): Promise<string[]> {
  const { catalogs } = await loadEvent(tx, eventId);
  const { technologies } = await tx.device.findUniqueOrThrow({ where: { id: deviceId } });
  return checkedTechnologies(chosen, [...new Set([...catalogs.technologies, ...technologies])]);
}

@Injectable()
export class DevicesService {
  constructor(
    private readonly db: Database,
    private readonly live: Live,
    private readonly events: DomainEvents,
  ) {}

  async list({ eventId, query }: In<'listDevices'>): Out<'listDevices'> {
    const where = { eventId, companyId: query.companyId, role: query.role };
    const devices = await this.db.device.findMany({
      where,
      include: { company: true, revisions: CURRENT_REVISION },
      orderBy: [{ role: 'asc' }, { company: { name: 'asc' } }, { name: 'asc' }, { id: 'asc' }],
      ...pageArgs(query),
    });
    const items = devices.map((device) => ({ ...device, ifsSubmitted: device.revisions[0].ifs !== null }));
    return { items, total: await this.db.device.count({ where }) };
  }

  get({ deviceId }: In<'getDevice'>): Out<'getDevice'> {
    return deviceView(this.db, deviceId);
  }

  async create({ member, companyId, body }: In<'createDevice'>): Out<'createDevice'> {
    const { eventId } = member;
    const { hardware = '', software = '', ...settings } = body;
    const { id } = await this.db.$transaction(async (tx) => {
      await lockEvent(tx, eventId);
      const event = await loadEvent(tx, eventId);
      checkDeadline(member, event, 'registrationDeadline');
      await checkSlots(tx, eventId, body.unavailableSlotIds);
      checkQuota('devices of a company', await tx.device.count({ where: { companyId } }));
      const device = await tx.device.create({
        data: {
          eventId,
          companyId,
          ...settings,
          technologies: checkedTechnologies(
            body.technologies ?? event.technologies,
            event.catalogs.technologies,
          ),
          revisions: { create: { number: 1, hardware, software } },
        },
      });
      await audit(tx, member, 'device.registered', { deviceId: device.id, name: device.name });
      return device;
    });
    this.live.eventChanged(eventId, 'devices');
    return deviceView(this.db, id);
  }

  async update({ member, deviceId, body }: In<'updateDevice'>): Out<'updateDevice'> {
    const { hardware, software, ...settings } = body;
    await this.db.$transaction(async (tx) => {
      await lockEvent(tx, member.eventId);
      await checkSlots(tx, member.eventId, body.unavailableSlotIds);
      if (body.name && member.role !== 'organiser') await checkRename(tx, deviceId, body.name);
      if (body.parallel) await checkCapacity(tx, deviceId, body.parallel);
      if (body.technologies)
        settings.technologies = await technologiesFor(tx, member.eventId, deviceId, body.technologies);
      const device = await tx.device.update({
        where: { id: deviceId },
        data: settings,
        include: { revisions: CURRENT_REVISION },
      });
      const revised = await revise(tx, member, device.revisions[0], { hardware, software });
      if (revised || body.technologies) await this.events.raise(tx, new DeviceChanged(deviceId));
      await audit(tx, member, 'device.changed', { deviceId, ...body });
    });
    this.live.eventChanged(member.eventId, 'devices');
    return deviceView(this.db, deviceId);
  }
}
