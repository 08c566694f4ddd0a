import { InputError } from '#errors';
import type { Tx } from '../../platform/database/database';
import { type EventWithCatalogs, loadEvent } from '../../setup/catalogs/stored-catalogs';
import { CURRENT_REVISION } from '../../setup/devices/device-view';
import { describeTime } from '../../platform/time';
import type { Slot } from '../../generated/client';
import { conflict, notFound } from '../../platform/http/refusal';
import {
  currentSheetInputs,
  type DeviceWithRevisions,
  haveTestInCommon,
} from '../../testing/sessions/gating';
import { givesWay } from './fillers';

export interface Pairing {
  event: EventWithCatalogs;
  devices: DeviceWithRevisions[];
}

export async function loadPairing(tx: Tx, eventId: string, deviceIds: string[]): Promise<Pairing> {
  if (new Set(deviceIds).size < deviceIds.length) throw new InputError('A device is named twice.');
  const event = await loadEvent(tx, eventId);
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
  if (currentSheetInputs(event, devices).technologies.length === 0)
    found.push("The devices share none of the event's technologies.");
  if (found.length === 0 && !haveTestInCommon(event, devices))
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

/** What a confirmed session takes up in its slot. */
export interface Occupant {
  testBed: string | null;
  deviceIds: string[];
}

/** A device that meets the event's simulator stays at its own desk. */
const needsBed = ({ event, devices }: Pairing): boolean =>
  event.testBeds.length > 0 && devices.filter((device) => device.companyId).length > 1;

/** The test bed that the session would get beside the slot's `others`, and everything that is in its way. */
export function fit(
  pairing: Pairing,
  slot: Slot,
  others: readonly Occupant[],
  wish: Omit<Wish, 'slotId'>,
): { testBed: string | null; conflicts: string[] } {
  const { event, devices } = pairing;
  const when = (): string => describeTime(slot.startsAt, event.timeZone);
  const conflicts = pairingConflicts(pairing);
  for (const device of devices) {
    if (device.unavailableSlotIds.includes(slot.id))
      conflicts.push(`${device.name} is not available on ${when()}.`);
    else if (others.filter(({ deviceIds }) => deviceIds.includes(device.id)).length >= device.parallel)
      conflicts.push(`${device.name} is already booked on ${when()}.`);
  }
  const sameDevices = ({ deviceIds }: Occupant): boolean =>
    deviceIds.length === devices.length && devices.every(({ id }) => deviceIds.includes(id));
  if (conflicts.length === 0 && others.some(sameDevices))
    conflicts.push(`These devices already meet on ${when()}.`);

  const taken = new Set(others.map((other) => other.testBed));
  const free = event.testBeds.filter((bed) => !taken.has(bed));
  const testBed =
    wish.testBed ??
    (needsBed(pairing) ? (free.find((bed) => bed === wish.moving?.testBed) ?? free.at(0)) : null);
  if (testBed === undefined) conflicts.push(`Every test bed is taken on ${when()}.`);
  else if (testBed !== null && !free.includes(testBed)) {
    conflicts.push(
      taken.has(testBed)
        ? `Test bed ${testBed} is taken on ${when()}.`
        : `There is no test bed "${testBed}".`,
    );
  }
  return { testBed: testBed ?? null, conflicts };
}

/**
 * Finds the session a test bed in the slot, or refuses with every conflict named. Fillers are in nobody's way:
 * call `clearFillers` before confirming. Hold the event's lock; the database refuses a double booking regardless.
 */
export async function place(
  tx: Tx,
  pairing: Pairing,
  wish: Wish,
): Promise<{ slot: Slot; testBed: string | null }> {
  const { event } = pairing;
  const slot = await tx.slot.findFirst({ where: { id: wish.slotId, eventId: event.id } });
  if (!slot) throw notFound('slot');
  if (wish.testBed !== undefined && !event.testBeds.includes(wish.testBed))
    throw new InputError(`There is no test bed "${wish.testBed}".`);
  const sessions = await tx.session.findMany({
    where: { eventId: event.id, slotId: slot.id, status: 'confirmed', id: { not: wish.moving?.id } },
    include: { devices: true },
  });
  const others = sessions
    .filter((session) => !givesWay(session, slot))
    .map(({ testBed, devices }) => ({ testBed, deviceIds: devices.map(({ deviceId }) => deviceId) }));
  const { testBed, conflicts } = fit(pairing, slot, others, wish);
  if (conflicts.length > 0) throw conflict('The session cannot be booked.', conflicts);
  return { slot, testBed };
}
