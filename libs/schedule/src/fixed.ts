import { conflictsIn } from './conflicts';
import { refuse } from './request';
import { sessionKey, type Roster } from './roster';
import { Timetable } from './timetable';
import type { PlannedSession, Session } from './types';

export type FixedSession = Session & Pick<PlannedSession, 'fixed'>;

const plain = ({ slot, ivs, psap, bed }: Session): Session => ({ slot, ivs, psap, bed });

/** The sessions that the optimiser may not touch. The past stands as it was; a pin that cannot hold is refused. */
export function fixedSessions(roster: Roster): FixedSession[] {
  const { previous = [], pinned = [], bookings = [], priority } = roster.request;
  const missed = new Set(previous.filter((session) => session.missed).map(sessionKey));
  const held = (session: Session): boolean => !missed.has(sessionKey(session));
  const fixed = new Map<string, FixedSession>();
  for (const session of [...pinned, ...previous].filter(held)) {
    if (roster.isPast(session.slot)) fixed.set(sessionKey(session), { ...plain(session), fixed: 'past' });
  }

  // A vendor's own practice booking must not make the organiser's pin invalid.
  const bedsOnly = bookings.map((booking) => ({ ...booking, devices: [] }));
  const pins = new Timetable(roster, [], bedsOnly);
  const problems: string[] = [];
  for (const [i, session] of pinned.entries()) {
    if (!held(session) || fixed.has(sessionKey(session))) continue;
    for (const { code, message } of conflictsIn(pins, session)) {
      // Pinning a pair that has met is how a rerun is booked.
      if (code !== 'already-met') problems.push(`pinned[${i}] cannot be kept. ${message}`);
    }
    pins.add(session);
    fixed.set(sessionKey(session), { ...plain(session), fixed: 'pinned' });
  }
  if (problems.length > 0) refuse(problems);

  if (priority === 'stability') {
    const timetable = new Timetable(roster, [...fixed.values()]);
    for (const { slot, ivs, psap } of previous.filter(held)) {
      const session = { slot, ivs, psap };
      if (conflictsIn(timetable, session).length > 0) continue;
      timetable.add(session);
      fixed.set(sessionKey(session), session);
    }
  }
  return [...fixed.values()];
}
