import { InputError } from '#errors';
import type { Tx } from '../database/database';
import { CURRENT_REVISION } from '../devices/device-view';
import { describeTime } from '../events/slots';
import type { Event, Slot } from '../generated/client';
import { conflict, notFound } from '../http/refusal';
import { currentBasis, type DeviceWithRevisions, sharedTests } from '../sessions/gating';

export interface Pairing {
  event: Event;
  devices: DeviceWithRevisions[];
}

export async function loadPairing(tx: Tx, eventId: string, deviceIds: string[]): Promise<Pairing> {
  if (new Set(deviceIds).size < deviceIds.length) throw new InputError('A device is named twice.');
  const event = await tx.event.findUniqueOrThrow({ where: { id: eventId } });
  const devices = await tx.device.findMany({
    where: { eventId, id: { in: deviceIds } },
    include: { revisions: CURRENT_REVISION },
  });
  if (devices.length < deviceIds.length) throw notFound('device');
  if (devices.filter(({ role }) => role === 'PSAP').length !== 1)
    throw new InputError('A session has one PSAP and at least one IVS.');
  return { event, devices };
}

/** Why these devices cannot meet at any time. */
export function pairingConflicts({ event, devices }: Pairing): string[] {
  const psap = devices.find(({ role }) => role === 'PSAP');
  const found = devices.flatMap((device) => [
    ...(device.withdrawn ? [`${device.name} is withdrawn.`] : []),
    ...(device.revisions[0].ifs === null ? [`${device.name} has no submitted IFS.`] : []),
    ...(device !== psap && device.companyId === psap?.companyId
      ? [`${device.name} and ${psap.name} are from the same vendor.`]
      : []),
  ]);
  if (currentBasis(event, devices).technologies.length === 0)
    found.push("The devices share none of the event's technologies.");
  if (found.length === 0 && sharedTests(event, devices).length === 0)
    found.push('No test in scope applies to these devices together.');
  return found;
}

export interface Wish {
  slotId: string;
  /** Insist on this one. */
  testBed?: string;
  /** The session being moved, which is in nobody's way and keeps its test bed if it can. */
  moving?: { id: string; testBed: string | null };
}

/**
 * Finds the session a test bed in the slot, or refuses with every conflict named.
 * Hold the event's lock; the database refuses a double booking regardless.
 */
export async function place(
  tx: Tx,
  pairing: Pairing,
  wish: Wish,
): Promise<{ slot: Slot; testBed: string | null }> {
  const { event, devices } = pairing;
  const slot = await tx.slot.findFirst({ where: { id: wish.slotId, eventId: event.id } });
  if (!slot) throw notFound('slot');
  if (wish.testBed !== undefined && !event.testBeds.includes(wish.testBed))
    throw new InputError(`There is no test bed "${wish.testBed}".`);
  const when = describeTime(slot.startsAt, event.timeZone);
  const others = await tx.session.findMany({
    where: { slotId: slot.id, status: 'confirmed', id: { not: wish.moving?.id } },
    include: { devices: true },
  });

  const conflicts = pairingConflicts(pairing);
  for (const device of devices) {
    const sessions = others.filter((other) => other.devices.some(({ deviceId }) => deviceId === device.id));
    if (device.unavailableSlotIds.includes(slot.id))
      conflicts.push(`${device.name} is not available on ${when}.`);
    else if (sessions.length >= device.parallel)
      conflicts.push(`${device.name} is already booked on ${when}.`);
  }
  const sameDevices = ({ devices: theirs }: (typeof others)[number]): boolean =>
    theirs.length === devices.length &&
    theirs.every(({ deviceId }) => devices.some(({ id }) => id === deviceId));
  if (conflicts.length === 0 && others.some(sameDevices))
    conflicts.push(`These devices already meet on ${when}.`);

  const free = event.testBeds.filter((bed) => !others.some((other) => other.testBed === bed));
  // A device that meets the event's simulator stays at its own desk.
  const needsBed = event.testBeds.length > 0 && devices.every((device) => device.companyId);
  const testBed =
    wish.testBed ?? (needsBed ? (free.find((bed) => bed === wish.moving?.testBed) ?? free.at(0)) : null);
  if (testBed === undefined) conflicts.push(`Every test bed is taken on ${when}.`);
  else if (testBed !== null && !free.includes(testBed))
    conflicts.push(`Test bed ${testBed} is taken on ${when}.`);

  if (conflicts.length > 0) throw conflict('The session cannot be booked.', conflicts);
  return { slot, testBed: testBed ?? null };
}
