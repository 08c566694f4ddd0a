import { withBeds } from './beds';
import { changesBetween } from './changes';
import { fixedSessions } from './fixed';
import { problemOf } from './problem';
import { listUnpaired } from './reasons';
import { Roster, pairKey } from './roster';
import { optimise, type Outcome } from './solver/optimise';
import { NONE } from './solver/problem';
import { Timetable } from './timetable';
import type { Schedule, ScheduleProgress, ScheduleRequest, SimulatorOffer } from './types';

/** Plans on the calling thread. `onPlan` gets the best plan so far before each long step. */
export async function plan(
  request: ScheduleRequest,
  deadline: number,
  onPlan?: (stage: ScheduleProgress['stage'], schedule: Schedule) => void,
): Promise<Schedule> {
  const roster = new Roster(request);
  const fixed = fixedSessions(roster);
  const fixedPairs = new Set(fixed.map(pairKey)).size;
  const problem = problemOf(new Timetable(roster, fixed), fixed);

  const scheduleOf = ({ best, upperBound, proven }: Outcome): Schedule => {
    const placed = problem.pairs.flatMap(({ ivs, psap }, pair) => {
      const slot = best.slotOf[pair];
      if (slot === NONE) return [];
      return { slot: roster.slots[slot], ivs: roster.devices[ivs].id, psap: roster.devices[psap].id };
    });
    const sessions = withBeds(roster, [...fixed, ...placed]);
    const timetable = new Timetable(roster, sessions);
    return {
      sessions,
      pairs: fixedPairs + placed.length,
      upperBound: fixedPairs + upperBound,
      worstServed: Number.isFinite(best.level) ? best.level : null,
      proven: { ...proven },
      optimal: proven.pairs && proven.moves && proven.fairness,
      simulators: simulatorOffers(timetable),
      unpaired: listUnpaired(timetable),
      ...(request.previous && { changes: changesBetween(request.previous, sessions) }),
    };
  };
  return scheduleOf(
    await optimise(problem, deadline, (stage, outcome) => onPlan?.(stage, scheduleOf(outcome))),
  );
}

function simulatorOffers(timetable: Timetable): SimulatorOffer[] {
  const { openSlots, slots, devices } = timetable.roster;
  return openSlots.flatMap((slot) =>
    devices
      .filter((device) => device.available[slot] && timetable.sessionsOf(device, slot) === 0)
      .map(({ id, role }) => ({ slot: slots[slot], device: id, simulator: role === 'IVS' ? 'PSAP' : 'IVS' })),
  );
}
