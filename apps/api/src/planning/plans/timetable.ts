import { spansBothForms, testsOpenTo } from '#catalog';
import type { Occupant, Pairing } from '../bookings/placement';
import type { Tx } from '../../platform/database/database';
import { ifsOf } from '../../setup/devices/device-view';
import { describeTime } from '../../platform/time';
import type { Company, Slot } from '../../generated/client';
import { notFound } from '../../platform/http/refusal';
import { type EventWithCatalogs, withCatalogs } from '../../setup/catalogs/stored-catalogs';
import { type DeviceWithRevisions, haveTestInCommon } from '../../testing/sessions/gating';
import { mapPaced } from '../../platform/threads/pace';
import { devicesOf, entriesOf, type Entry, type Registered } from './timetable.queries';

export type { Entry };

export interface Entrant extends DeviceWithRevisions {
  company: Company | null;
  /** Its technologies that the event has. */
  usable: string[];
  /** The tests in scope that its own answers allow, given the right partner. */
  tests: Set<string>;
}

function entrant(event: EventWithCatalogs, device: Registered): Entrant {
  const usable = event.technologies.filter((technology) => device.technologies.includes(technology));
  const open = testsOpenTo(event.catalogs.formFor(usable), device.role, ifsOf(device.revisions[0]) ?? {});
  return Object.assign(device, {
    usable,
    tests: new Set(open.filter((id) => event.testsInScope.includes(id))),
  });
}

/** Why a device can meet nobody; undefined if it can. */
export function whyLeftOut({ name, withdrawn, revisions, usable, tests }: Entrant): string | undefined {
  if (withdrawn) return `${name} is withdrawn.`;
  if (revisions[0].ifs === null) return `${name} has no submitted IFS.`;
  if (usable.length === 0) return `${name} has none of the event's technologies.`;
  return tests.size === 0 ? `No test in scope applies to ${name}.` : undefined;
}

/** An event's slots, devices and published sessions, as they were read at one time. */
export class Timetable {
  readonly now = new Date();
  /** The vendors' devices that can meet someone. */
  readonly entrants: Entrant[];
  /** A pair runs the tests that each form allows by itself, which is far quicker to find for thousands of pairs. */
  private readonly formsDecideAlone: boolean;
  private readonly slotsById: Map<string, Slot>;
  private readonly devicesById: Map<string, Entrant>;

  private constructor(
    readonly event: EventWithCatalogs,
    readonly slots: Slot[],
    readonly devices: Entrant[],
    /** In each, the IVS devices come first, then the PSAP. */
    readonly sessions: Entry[],
  ) {
    this.entrants = devices.filter((device) => device.companyId && !whyLeftOut(device));
    this.formsDecideAlone = event.catalogs.uses.length === 1 && !spansBothForms(event.catalogs.combined);
    this.slotsById = new Map(slots.map((slot) => [slot.id, slot]));
    this.devicesById = new Map(devices.map((device) => [device.id, device]));
  }

  static async load(tx: Tx, eventId: string): Promise<Timetable> {
    // Sessions first: a slot or device that one of them names is then there to be read.
    const sessions = await entriesOf(tx, eventId);
    const [{ slots, ...row }, devices] = await Promise.all([
      tx.event.findUniqueOrThrow({
        where: { id: eventId },
        include: { slots: { orderBy: { startsAt: 'asc' } } },
      }),
      devicesOf(tx, eventId),
    ]);
    const event = await withCatalogs(tx, row);
    const places = new Map(
      devices.map(({ id, role }, place) => [id, role === 'IVS' ? place : devices.length]),
    );
    for (const { deviceIds } of sessions)
      deviceIds.sort((a, b) => Number(places.get(a)) - Number(places.get(b)));
    return new Timetable(event, slots, await mapPaced(devices, (device) => entrant(event, device)), sessions);
  }

  shareTest(a: Entrant, b: Entrant): boolean {
    for (const id of a.tests)
      if (b.tests.has(id)) return this.formsDecideAlone || haveTestInCommon(this.event, [a, b]);
    return false;
  }

  hasSlot(id: string): boolean {
    return this.slotsById.has(id);
  }

  slot(id: string): Slot {
    const slot = this.slotsById.get(id);
    if (!slot) throw notFound('slot');
    return slot;
  }

  device(id: string): Entrant {
    const device = this.devicesById.get(id);
    if (!device) throw notFound('device');
    return device;
  }

  pairing(deviceIds: readonly string[]): Pairing {
    return { event: this.event, devices: deviceIds.map((id) => this.device(id)) };
  }

  /** One vendor's IVS and another's PSAP. */
  isPair({ deviceIds }: Occupant): boolean {
    return deviceIds.length === 2 && deviceIds.every((id) => this.device(id).companyId);
  }

  names({ deviceIds }: Pick<Occupant, 'deviceIds'>): string {
    return deviceIds.map((id) => this.device(id).name).join(' with ');
  }

  when(slotId: string): string {
    return describeTime(this.slot(slotId).startsAt, this.event.timeZone);
  }
}
