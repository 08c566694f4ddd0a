import type { FixedSession } from './fixed';
import { sessionKey, type Roster } from './roster';
import type { PlannedSession } from './types';

/** Numbers the beds, in slot order. A session keeps its earlier bed, and a PSAP its last one, where they can. */
export function withBeds(roster: Roster, sessions: readonly FixedSession[]): PlannedSession[] {
  const { previous = [], bookings = [] } = roster.request;
  const earlierBed = new Map(previous.map((session) => [sessionKey(session), session.bed]));
  const lastBed = new Map<string, number>();

  return roster.slots.flatMap((slot) => {
    const booked = bookings.filter((booking) => booking.slot === slot && booking.usesBed !== false);
    const here = sessions.filter((session) => session.slot === slot);
    const beds = here.map(({ bed }) => bed);
    const taken = new Set([...booked.map(({ bed }) => bed), ...beds]);
    const grant = (wish: (session: FixedSession) => number | undefined, highest: number): void =>
      here.forEach((session, i) => {
        const bed = beds[i] ?? wish(session);
        if (bed === undefined || bed > highest || taken.has(bed)) return;
        beds[i] = bed;
        taken.add(bed);
      });
    grant((session) => earlierBed.get(sessionKey(session)), roster.testBeds);
    grant(({ psap }) => lastBed.get(psap), roster.testBeds);

    let next = 0;
    const nextFree = (): number => {
      do next++;
      while (taken.has(next));
      return next;
    };
    const planned = here.map((session, i) => ({ ...session, bed: beds[i] ?? nextFree() }));
    for (const { psap, bed } of planned) lastBed.set(psap, bed);
    return planned.sort((a, b) => a.bed - b.bed);
  });
}
