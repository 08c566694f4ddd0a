import { reasonText } from './reasons';
import { Roster, sessionKey, type Device } from './roster';
import { Timetable } from './timetable';
import type { Conflict, ScheduleRequest, Session } from './types';

/**
 * What adding `candidate` to `sessions` would break; nothing if it fits.
 * For a move, `candidate.from` is the slot that the pair leaves.
 */
export function conflicts(
  request: ScheduleRequest,
  sessions: readonly Session[],
  candidate: Session & { from?: string },
): Conflict[] {
  const roster = new Roster(request);
  const { from } = candidate;
  if (from === undefined) return conflictsIn(new Timetable(roster, sessions), candidate);

  const leaving = sessionKey({ ...candidate, slot: from });
  const others = sessions.filter((session) => sessionKey(session) !== leaving);
  const found = conflictsIn(new Timetable(roster, others), candidate);
  if (from === candidate.slot) return found;
  if (roster.isPast(from)) found.push({ code: 'past', message: `The session in ${from} is in the past.` });
  if (request.pinned?.some((session) => sessionKey(session) === leaving)) {
    found.push({ code: 'pinned', message: `The session is pinned to ${from}.` });
  }
  return found;
}

export function conflictsIn(timetable: Timetable, session: Session): Conflict[] {
  const { roster } = timetable;
  const ivs = roster.device(session.ivs, 'IVS');
  const psap = roster.device(session.psap, 'PSAP');
  const slot = roster.slotIndex(session.slot);
  if (!ivs) return [{ code: 'unknown', message: `There is no IVS "${session.ivs}".` }];
  if (!psap) return [{ code: 'unknown', message: `There is no PSAP "${session.psap}".` }];
  if (slot === undefined) return [{ code: 'unknown', message: `There is no slot "${session.slot}".` }];
  return [
    ...pairConflicts(timetable, ivs, psap),
    ...deviceConflicts(timetable, ivs, slot),
    ...deviceConflicts(timetable, psap, slot),
    ...slotConflicts(timetable, slot, session.bed),
  ];
}

function* pairConflicts(timetable: Timetable, ivs: Device, psap: Device): Iterable<Conflict> {
  const code = timetable.roster.ineligibility(ivs, psap);
  if (code) yield { code, message: reasonText(code, ivs.name, psap.name) };
  const slot = timetable.slotOf(ivs, psap);
  if (slot !== undefined) {
    yield { code: 'already-met', message: `${ivs.name} and ${psap.name} already have a session in ${slot}.` };
  } else if (timetable.metElsewhere(ivs, psap)) {
    yield { code: 'already-met', message: reasonText('already-met', ivs.name, psap.name) };
  }
}

function* deviceConflicts(timetable: Timetable, device: Device, slot: number): Iterable<Conflict> {
  const when = timetable.roster.slots[slot];
  if (!device.available[slot]) {
    yield { code: 'unavailable', device: device.id, message: `${device.name} is unavailable in ${when}.` };
  } else if (timetable.room(device, slot) === 0) {
    const message = `${device.name} is fully booked in ${when}: it holds ${device.parallel} at once.`;
    yield { code: 'device-busy', device: device.id, message };
  }
}

function* slotConflicts(timetable: Timetable, slot: number, bed?: number): Iterable<Conflict> {
  const { roster } = timetable;
  const when = roster.slots[slot];
  if (roster.isPast(when)) yield { code: 'past', message: `${when} is in the past.` };
  if (timetable.freeBeds(slot) === 0) {
    yield { code: 'no-test-bed', message: `No test bed is free in ${when}.` };
  } else if (bed !== undefined && bed > roster.testBeds) {
    yield { code: 'unknown', message: `There is no test bed ${bed}.` };
  } else if (bed !== undefined && timetable.isBedTaken(slot, bed)) {
    yield { code: 'bed-taken', message: `Test bed ${bed} is taken in ${when}.` };
  }
}
