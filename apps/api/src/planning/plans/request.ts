import type { Pair, ScheduleRequest } from '#schedule';
import type { Scope } from './scope';
import type { Entry } from './timetable';

export const pairOf = ({ deviceIds: [ivs, psap] }: Entry): Pair => ({ ivs, psap });

/** The scheduler numbers test beds from 1. */
export function bedNumber({ timetable }: Scope, { testBed }: Entry): number | undefined {
  return testBed === null ? undefined : timetable.event.testBeds.indexOf(testBed) + 1 || undefined;
}

/**
 * The open slots, with the `fixed` sessions as bookings and their pairs as met. Unlike the scheduler's pins,
 * those need not hold: a session whose device has left stays until someone cancels it.
 */
export function requestAround(scope: Scope, fixed: readonly Entry[]): ScheduleRequest {
  const { entrants, event } = scope.timetable;
  const ids = new Set(entrants.map(({ id }) => id));
  const psaps = entrants.filter(({ role }) => role === 'PSAP');
  return {
    slots: scope.openSlots.map(({ id }) => id),
    testBeds: event.testBeds.length || undefined,
    devices: entrants.map(({ id, role, name, companyId, usable, parallel, unavailableSlotIds }) => ({
      id,
      role,
      name,
      parallel,
      vendor: companyId ?? id,
      technologies: usable,
      unavailable: unavailableSlotIds.filter((slotId) => scope.isOpen(slotId)),
    })),
    noSharedTest: entrants
      .filter(({ role }) => role === 'IVS')
      .flatMap((ivs) =>
        psaps
          .filter((psap) => !scope.timetable.shareTest(ivs, psap))
          .map((psap) => ({ ivs: ivs.id, psap: psap.id })),
      ),
    met: fixed.filter((session) => scope.coversPair(session)).map(pairOf),
    bookings: fixed
      .filter(({ slotId }) => scope.isOpen(slotId))
      .map((session) => ({
        slot: session.slotId,
        devices: session.deviceIds.filter((id) => ids.has(id)),
        usesBed: session.testBed !== null,
        bed: bedNumber(scope, session),
      })),
  };
}
