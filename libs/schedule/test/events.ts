/** Seeded, made-up events for the tests and the benchmark. */

export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return { chance: (p) => next() < p, below: (n) => Math.floor(next() * n) };
}

const SLOTS_A_DAY = 5;

/**
 * @param shortStays The share of devices that come for only some of the days.
 * @param away The chance that a device misses any one slot of its stay.
 * @param parallel The share of PSAPs that hold two or three sessions at once.
 * @param mixed Whether technologies differ, some vendors bring both roles and some pairs share no test.
 */
export function madeUpEvent({
  seed,
  ivss,
  psaps,
  slots: slotCount = 25,
  testBeds = undefined as number | undefined,
  shortStays = 0,
  away = 0,
  parallel = 0,
  mixed = false,
}) {
  const random = seeded(seed);
  const days = Math.ceil(slotCount / SLOTS_A_DAY);
  const slots = Array.from(
    { length: slotCount },
    (_, i) => `day${Math.floor(i / SLOTS_A_DAY) + 1}-${(i % SLOTS_A_DAY) + 1}`,
  );
  const device = (role, number) => {
    const stay = random.chance(shortStays) ? 1 + random.below(days) : days;
    const first = random.below(days - stay + 1) * SLOTS_A_DAY;
    const isAway = (_, i) => i < first || i >= first + stay * SLOTS_A_DAY || random.chance(away);
    return {
      id: `${role.toLowerCase()}-${number}`,
      role,
      vendor: mixed ? `vendor-${random.below(Math.ceil(0.7 * (ivss + psaps)))}` : `${role}-vendor-${number}`,
      technologies: !mixed || random.chance(0.5) ? ['GSM', 'UMTS'] : [random.chance(0.6) ? 'GSM' : 'UMTS'],
      unavailable: slots.filter(isAway),
      parallel: role === 'PSAP' && random.chance(parallel) ? 2 + random.below(2) : 1,
    };
  };
  const ivsList = Array.from({ length: ivss }, (_, i) => device('IVS', i + 1));
  const psapList = Array.from({ length: psaps }, (_, i) => device('PSAP', i + 1));
  const noSharedTest = ivsList.flatMap((ivs) =>
    psapList.filter(() => mixed && random.chance(0.04)).map((psap) => ({ ivs: ivs.id, psap: psap.id })),
  );
  return { slots, testBeds, devices: [...ivsList, ...psapList], noSharedTest };
}

/** The same event after `gone` have left for good and `late` have lost the next five slots. */
export function afterNoShow(request, sessions, from, gone, late: string[] = []) {
  const remaining = request.slots.slice(request.slots.indexOf(from));
  const lost = (id) =>
    gone.includes(id) ? remaining : late.includes(id) ? remaining.slice(0, SLOTS_A_DAY) : [];
  const devices = request.devices.map((device) => ({
    ...device,
    unavailable: [...(device.unavailable ?? []), ...lost(device.id)],
  }));
  return { ...request, devices, previous: sessions, from };
}
