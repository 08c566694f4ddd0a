import { InputError } from '#errors';
import { Roster, type Device } from './roster';
import { Timetable } from './timetable';
import type { Pair, ScheduleRequest, Session, Unpaired, UnpairedReason } from './types';

const TEXTS: Record<UnpairedReason, (ivs: string, psap: string) => string> = {
  'same-vendor': (ivs, psap) => `${ivs} and ${psap} are of the same vendor.`,
  'no-shared-technology': (ivs, psap) => `${ivs} and ${psap} share no technology.`,
  'no-shared-test': (ivs, psap) => `No test applies to both ${ivs} and ${psap}.`,
  'already-met': (ivs, psap) => `${ivs} and ${psap} have already met.`,
  'no-common-slot': (ivs, psap) => `${ivs} and ${psap} are not available in the same open slot.`,
  'psap-full': (ivs, psap) => `${psap} is fully booked in every slot that it shares with ${ivs}.`,
  'ivs-full': (ivs, psap) => `${ivs} is fully booked in every slot that it shares with ${psap}.`,
  'never-free-together': (ivs, psap) => `In every slot that ${ivs} and ${psap} share, one is booked.`,
  'no-test-bed': (ivs, psap) => `No test bed is free when ${ivs} and ${psap} both are.`,
  'not-placed': (ivs, psap) => `${ivs} and ${psap} could still meet: they share a free slot.`,
};

/** A reason as a sentence about two named devices. */
export function reasonText(reason: UnpairedReason, ivsName: string, psapName: string): string {
  return TEXTS[reason](ivsName, psapName);
}

function reasonOf(timetable: Timetable, ivs: Device, psap: Device): UnpairedReason | undefined {
  if (timetable.slotOf(ivs, psap) !== undefined) return undefined;
  if (timetable.metElsewhere(ivs, psap)) return 'already-met';
  const ineligible = timetable.roster.ineligibility(ivs, psap);
  if (ineligible) return ineligible;

  const isFree = (slot: number): boolean =>
    timetable.room(psap, slot) > 0 && timetable.room(ivs, slot) > 0 && timetable.freeBeds(slot) > 0;
  if (timetable.roster.openSlots.some(isFree)) return 'not-placed';

  const common = timetable.roster.openSlots.filter((slot) => ivs.available[slot] && psap.available[slot]);
  if (common.length === 0) return 'no-common-slot';
  const psapFree = common.filter((slot) => timetable.room(psap, slot) > 0);
  if (psapFree.length === 0) return 'psap-full';
  const ivsIsFree = (slot: number): boolean => timetable.room(ivs, slot) > 0;
  if (psapFree.some(ivsIsFree)) return 'no-test-bed';
  return common.some(ivsIsFree) ? 'never-free-together' : 'ivs-full';
}

function unpairedOf(timetable: Timetable, ivs: Device): Unpaired[] {
  const groups = new Map<UnpairedReason, Unpaired>();
  for (const psap of timetable.roster.psaps) {
    const reason = reasonOf(timetable, ivs, psap);
    if (!reason) continue;
    if (!groups.has(reason)) groups.set(reason, { ivs: ivs.id, reason, psaps: [] });
    groups.get(reason)?.psaps.push(psap.id);
  }
  return [...groups.values()];
}

/** Every pair without a session, grouped by IVS and reason: a large event has tens of thousands. */
export function listUnpaired(timetable: Timetable): Unpaired[] {
  return timetable.roster.ivss.flatMap((ivs) => unpairedOf(timetable, ivs));
}

/** As `unpaired`, an IVS at a time, for a caller that must not be held up for long. */
export function* unpairedByIvs(
  request: ScheduleRequest,
  sessions: readonly Session[],
): Generator<Unpaired[]> {
  const timetable = new Timetable(new Roster(request), sessions);
  for (const ivs of timetable.roster.ivss) yield unpairedOf(timetable, ivs);
}

/** `Schedule.unpaired` for any list of sessions, such as a plan edited by hand. */
export function unpaired(request: ScheduleRequest, sessions: readonly Session[]): Unpaired[] {
  return listUnpaired(new Timetable(new Roster(request), sessions));
}

/** Why one pair has no session; undefined if it has one. */
export function whyUnpaired(
  request: ScheduleRequest,
  sessions: readonly Session[],
  pair: Pair,
): { reason: UnpairedReason; message: string } | undefined {
  const roster = new Roster(request);
  const [ivs, psap] = [roster.device(pair.ivs, 'IVS'), roster.device(pair.psap, 'PSAP')];
  if (!ivs) throw new InputError(`There is no IVS "${pair.ivs}".`);
  if (!psap) throw new InputError(`There is no PSAP "${pair.psap}".`);
  const reason = reasonOf(new Timetable(roster, sessions), ivs, psap);
  return reason && { reason, message: reasonText(reason, ivs.name, psap.name) };
}
