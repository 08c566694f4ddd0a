import { Injectable } from '@nestjs/common';
import type { Partner } from '#contract';
import { groupBy } from '#totals';
import { givesWay } from '../bookings/fillers';
import { Database } from '../../platform/database/database';
import { conflict } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { type Entrant, Timetable, whyLeftOut } from '../plans/timetable';

/** The slots that are not over and have a free test bed, each with a test for whether a device is free in it. */
function openings({
  slots,
  sessions,
  event,
  now,
}: Timetable): { id: string; hasRoom: (device: Entrant) => boolean }[] {
  const bySlot = groupBy(sessions, ({ slotId }) => slotId);
  return slots.flatMap((slot) => {
    const held = (bySlot.get(slot.id) ?? []).filter((session) => !givesWay(session, slot));
    const beds = new Set(held.map(({ testBed }) => testBed));
    if (slot.endsAt <= now || (event.testBeds.length > 0 && event.testBeds.every((bed) => beds.has(bed))))
      return [];
    const load = new Map<string, number>();
    for (const { deviceIds } of held) for (const id of deviceIds) load.set(id, (load.get(id) ?? 0) + 1);
    const hasRoom = ({ id, parallel, unavailableSlotIds }: Entrant): boolean =>
      !unavailableSlotIds.includes(slot.id) && (load.get(id) ?? 0) < parallel;
    return { id: slot.id, hasRoom };
  });
}

/** From the device's own sessions alone. One that ended without a result, or was annulled, tested nothing. */
function standings(
  timetable: Timetable,
  deviceId: string,
  proposedTo: string[],
): Map<string, Partner['standing']> {
  const own = timetable.sessions.filter(
    (of) => of.deviceIds.includes(deviceId) && timetable.isPair(of) && !of.annulled,
  );
  const booked = own.filter(({ slotId }) => timetable.slot(slotId).endsAt > timetable.now);
  const tested = own.filter(({ started }) => started);
  return new Map<string, Partner['standing']>([
    ...proposedTo.map((id) => [id, 'proposed'] as const),
    ...booked.flatMap(({ deviceIds }) => deviceIds.map((id) => [id, 'booked'] as const)),
    ...tested.flatMap(({ deviceIds }) => deviceIds.map((id) => [id, 'tested'] as const)),
  ]);
}

@Injectable()
export class PartnersService {
  constructor(private readonly db: Database) {}

  async find({ member: { eventId }, deviceId, query }: In<'findPartners'>): Out<'findPartners'> {
    const timetable = await Timetable.load(this.db, eventId);
    const mine = timetable.device(deviceId);
    const leftOut = whyLeftOut(mine);
    if (leftOut) throw conflict('This device cannot be paired.', [leftOut]);
    if (query.slotId) timetable.slot(query.slotId);

    const proposed = await this.db.sessionDevice.findMany({
      where: {
        session: {
          status: 'proposed',
          slot: { endsAt: { gt: timetable.now } },
          devices: { some: { deviceId } },
        },
      },
    });
    const standing = standings(
      timetable,
      deviceId,
      proposed.map((place) => place.deviceId),
    );
    const free = openings(timetable).filter(
      ({ id, hasRoom }) => hasRoom(mine) && id === (query.slotId ?? id),
    );
    const soonest = ({ freeSlotIds }: Partner): number =>
      freeSlotIds.length > 0 ? free.findIndex(({ id }) => id === freeSlotIds[0]) : free.length;

    const partners = timetable.entrants
      .filter(
        (other) =>
          other.role !== mine.role && other.companyId !== mine.companyId && timetable.shareTest(mine, other),
      )
      .map((device): Partner => ({
        device,
        technologies: mine.usable.filter((technology) => device.usable.includes(technology)),
        standing: standing.get(device.id) ?? 'untested',
        freeSlotIds: free.filter(({ hasRoom }) => hasRoom(device)).map(({ id }) => id),
      }))
      .filter(({ technologies }) => technologies.length > 0)
      .filter(
        (of) => query.all || (of.freeSlotIds.length > 0 && ['untested', 'proposed'].includes(of.standing)),
      )
      .sort((a, b) => soonest(a) - soonest(b));
    return { items: partners.slice(query.offset, query.offset + query.limit), total: partners.length };
  }
}
