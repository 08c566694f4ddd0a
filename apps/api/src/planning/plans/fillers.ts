import type { DraftedSchedule } from './drafted-schedule';
import { pairKey } from './scope';
import { type Entry, whyLeftOut } from './timetable';

type Filler = Pick<Entry, 'slotId' | 'deviceIds'>;

export interface Fillers {
  kept: Entry[];
  added: Filler[];
  dropped: Entry[];
}

/** A session with the event's simulator for each idle device, as far as the simulators have room. */
function wanted(drafted: DraftedSchedule): Filler[] {
  const { devices, entrants } = drafted.timetable;
  const simulators = devices.filter((device) => !device.companyId && !whyLeftOut(device));
  return drafted.scope.openSlots.flatMap(({ id: slotId }) => {
    const booked = drafted.inSlot(slotId).flatMap(({ deviceIds }) => deviceIds);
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
export function fillersOf(drafted: DraftedSchedule, simulators: boolean): Fillers {
  const keyOf = (filler: Filler): string => filler.slotId + pairKey(filler);
  const missing = new Map((simulators ? wanted(drafted) : []).map((filler) => [keyOf(filler), filler]));
  const [kept, dropped]: Entry[][] = [[], []];
  for (const session of drafted.timetable.sessions) {
    if (drafted.scope.isSpare(session)) (missing.delete(keyOf(session)) ? kept : dropped).push(session);
  }
  return { kept, added: [...missing.values()], dropped };
}
