/** The scheduler's rules written again in the plainest way, sharing no code with it. */

const samePair = (a, b) => a.ivs === b.ivs && a.psap === b.psap;
const involves = (session, id) => session.ivs === id || session.psap === id;

export function eligiblePairs({ devices, noSharedTest = [], met = [] }) {
  const ofRole = (role) => devices.filter((device) => device.role === role);
  const shares = (a, b) =>
    !a.technologies || !b.technologies || a.technologies.some((t) => b.technologies.includes(t));
  return ofRole('IVS')
    .flatMap((ivs) =>
      ofRole('PSAP')
        .filter((psap) => ivs.vendor !== psap.vendor && shares(ivs, psap))
        .map((psap) => ({ ivs: ivs.id, psap: psap.id })),
    )
    .filter((pair) => ![...noSharedTest, ...met].some((other) => samePair(pair, other)));
}

export function fits(request, sessions, { slot, ivs, psap }) {
  const here = sessions.filter((session) => session.slot === slot);
  const booked = (request.bookings ?? []).filter((booking) => booking.slot === slot);
  const beds = here.length + booked.filter(({ usesBed }) => usesBed !== false).length;
  const hasRoom = (id) => {
    const { unavailable = [], parallel = 1 } = request.devices.find((device) => device.id === id);
    const load =
      here.filter((s) => involves(s, id)).length + booked.filter((b) => b.devices.includes(id)).length;
    return !unavailable.includes(slot) && load < parallel;
  };
  return beds < (request.testBeds ?? Infinity) && hasRoom(ivs) && hasRoom(psap);
}

/** The sessions that break a rule. */
export function violations(request, sessions) {
  const unmet = new Set(eligiblePairs(request).map(({ ivs, psap }) => `${ivs} ${psap}`));
  return sessions.filter((session, i) => {
    const earlier = sessions.slice(0, i).filter(({ slot }) => slot === session.slot);
    const bedIsWrong = session.bed > request.testBeds || earlier.some(({ bed }) => bed === session.bed);
    return !unmet.delete(`${session.ivs} ${session.psap}`) || !fits(request, earlier, session) || bedIsWrong;
  });
}

/** Every valid plan that adds sessions to `fixed`. */
export function* allPlans(request, fixed) {
  const slots = request.slots.slice(request.from ? request.slots.indexOf(request.from) : 0);
  function* extend(sessions, [pair, ...rest]) {
    if (!pair) return yield sessions;
    yield* extend(sessions, rest);
    for (const slot of slots) {
      if (fits(request, sessions, { slot, ...pair })) yield* extend([...sessions, { slot, ...pair }], rest);
    }
  }
  yield* extend(
    fixed,
    eligiblePairs(request).filter((pair) => !fixed.some((other) => samePair(pair, other))),
  );
}

/** Pairs, sessions left in place, earlier pairs still planned, and the partners of the worst-served device. */
export function scores({ devices, previous = [] }, sessions) {
  const again = sessions.filter((session) => previous.some((earlier) => samePair(session, earlier)));
  const kept = again.filter((s) =>
    previous.some((earlier) => samePair(s, earlier) && s.slot === earlier.slot),
  );
  const partners = devices.map(({ id }) => sessions.filter((session) => involves(session, id)).length);
  return [sessions.length, kept.length, again.length, Math.min(...partners)];
}
