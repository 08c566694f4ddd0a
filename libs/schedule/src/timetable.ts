import type { Device, Roster } from './roster';
import type { Booking, Session } from './types';

/** What sessions and bookings take up: devices, beds and pairs. */
export class Timetable {
  private readonly load: Int32Array;
  private readonly bedsInUse: Int32Array;
  private readonly bedNumbers: Set<number>[];
  private readonly met: Set<number>;
  private readonly slotOfPair = new Map<number | undefined, string>();

  constructor(
    readonly roster: Roster,
    sessions: readonly Session[],
    bookings: readonly Booking[] = roster.request.bookings ?? [],
  ) {
    this.load = new Int32Array(roster.devices.length * roster.slots.length);
    this.bedsInUse = new Int32Array(roster.slots.length);
    this.bedNumbers = roster.slots.map(() => new Set());
    this.met = roster.pairSet(roster.request.met ?? []);
    for (const booking of bookings) this.book(booking);
    for (const session of sessions) this.add(session);
  }

  add(session: Session): void {
    this.book({ slot: session.slot, devices: [session.ivs, session.psap], bed: session.bed });
    this.slotOfPair.set(this.roster.numberOf(session), session.slot);
  }

  private book({ slot: slotName, devices, usesBed = true, bed }: Booking): void {
    const slot = this.roster.slotIndex(slotName);
    if (slot === undefined) return;
    for (const id of new Set(devices)) {
      const device = this.roster.device(id);
      if (device) this.load[device.index * this.roster.slots.length + slot]++;
    }
    if (!usesBed) return;
    this.bedsInUse[slot]++;
    if (bed !== undefined) this.bedNumbers[slot].add(bed);
  }

  sessionsOf(device: Device, slot: number): number {
    return this.load[device.index * this.roster.slots.length + slot];
  }

  /** How many more sessions the device can hold in the slot. */
  room(device: Device, slot: number): number {
    return device.available[slot] ? Math.max(0, device.parallel - this.sessionsOf(device, slot)) : 0;
  }

  freeBeds(slot: number): number {
    return Math.max(0, this.roster.testBeds - this.bedsInUse[slot]);
  }

  isBedTaken(slot: number, bed: number): boolean {
    return this.bedNumbers[slot].has(bed);
  }

  slotOf(ivs: Device, psap: Device): string | undefined {
    return this.slotOfPair.get(this.roster.pairNumber(ivs, psap));
  }

  metElsewhere(ivs: Device, psap: Device): boolean {
    return this.met.has(this.roster.pairNumber(ivs, psap));
  }
}
