import type { Tx } from '../../platform/database/database';
import type { Event } from '../../generated/client';
import { conflict } from '../../platform/http/refusal';
import { describeTime } from '../../platform/time';
import type { Period } from './slots';

const same = (a: Period, b: Period): boolean => +a.startsAt === +b.startsAt && +a.endsAt === +b.endsAt;
const overlap = (a: Period, b: Period): boolean => a.startsAt < b.endsAt && b.startsAt < a.endsAt;

/** Makes the event's slots these, keeping those that stay and each device's times away. */
export async function replaceSlots(tx: Tx, event: Event, wanted: readonly Period[]): Promise<void> {
  const eventId = event.id;
  const before = await tx.slot.findMany({
    where: { eventId },
    include: {
      sessions: { where: { status: { in: ['proposed', 'confirmed'] } }, take: 1, select: { id: true } },
    },
    orderBy: { startsAt: 'asc' },
  });
  const going = before.filter((slot) => !wanted.some((period) => same(slot, period)));
  const held = going.filter((slot) => slot.sessions.length > 0);
  if (held.length > 0) {
    const times = held.map((slot) => describeTime(slot.startsAt, event.timeZone));
    throw conflict('This would remove slots that hold sessions. Move or cancel those first.', times);
  }
  await tx.slot.deleteMany({ where: { id: { in: going.map((slot) => slot.id) } } });
  const added = await tx.slot.createManyAndReturn({
    data: wanted
      .filter((period) => !before.some((slot) => same(slot, period)))
      .map((period) => ({ ...period, eventId })),
  });

  for (const device of await tx.device.findMany({
    where: { eventId, unavailableSlotIds: { hasSome: going.map((slot) => slot.id) } },
  })) {
    const away = going.filter((slot) => device.unavailableSlotIds.includes(slot.id));
    const unavailableSlotIds = [
      ...device.unavailableSlotIds.filter((id) => !away.some((slot) => slot.id === id)),
      ...added.filter((slot) => away.some((period) => overlap(slot, period))).map((slot) => slot.id),
    ];
    await tx.device.update({ where: { id: device.id }, data: { unavailableSlotIds } });
  }
}

export async function checkTestBedsKept(tx: Tx, eventId: string, testBeds: string[]): Promise<void> {
  const stranded = await tx.session.findMany({
    where: {
      eventId,
      status: 'confirmed',
      testBed: { not: null, notIn: testBeds },
      slot: { endsAt: { gt: new Date() } },
    },
    distinct: ['testBed'],
  });
  if (stranded.length > 0) {
    throw conflict(
      'This would remove test beds that sessions are booked on. Move those first.',
      stranded.map((s) => s.testBed ?? ''),
    );
  }
}
