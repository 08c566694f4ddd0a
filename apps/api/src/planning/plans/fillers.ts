import type { Outlook } from './outlook';
import { pairKey } from './scope';
import { type Entry, whyLeftOut } from './timetable';

type Filler = Pick<Entry, 'slotId' | 'deviceIds'>;

export interface Fillers {
  kept: Entry[];
  added: Filler[];
  dropped: Entry[];
}

/** A session with the event's simulator for each idle device, as far as the simulators have room. */
function wanted(outlook: Outlook): Filler[] {
  const { devices, entrants } = outlook.timetable;
  const simulators = devices.filter((device) => !device.companyId && !whyLeftOut(device));
  return outlook.scope.openSlots.flatMap(({ id: slotId }) => {
    const booked = outlook.inSlot(slotId).flatMap(({ deviceIds }) => deviceIds);
    const busy = new Set(booked);
    const idle = entrants.filter(
      ({ id, unavailableSlotIds }) => !busy.has(id) && !unavailableSlotIds.includes(slotId),
    );
    return simulators
      .filter(({ unavailableSlotIds }) => !unavailableSlotIds.includes(slotId))
      .flatMap((simulator) =>
        idle
          .filter(
            ({ role, usable }) =>
              role !== simulator.role && usable.some((of) => simulator.usable.includes(of)),
          )
          .slice(0, Math.max(0, simulator.parallel - booked.filter((id) => id === simulator.id).length))
          .map(({ id, role }) => ({
            slotId,
            deviceIds: role === 'IVS' ? [id, simulator.id] : [simulator.id, id],
          })),
      );
  });
}

/** Worked out afresh each time, so that fillers follow edits and never make a draft stale. */
export function fillersOf(outlook: Outlook, simulators: boolean): Fillers {
  const keyOf = (filler: Filler): string => filler.slotId + pairKey(filler);
  const missing = new Map((simulators ? wanted(outlook) : []).map((filler) => [keyOf(filler), filler]));
  const [kept, dropped]: Entry[][] = [[], []];
  for (const session of outlook.timetable.sessions) {
    if (outlook.scope.isSpare(session)) (missing.delete(keyOf(session)) ? kept : dropped).push(session);
  }
  return { kept, added: [...missing.values()], dropped };
}
