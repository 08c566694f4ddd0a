import { pairKey, type Device } from './roster';
import { NONE, type Problem } from './solver/problem';
import type { Timetable } from './timetable';
import type { Session } from './types';

/** What is left to decide once the fixed sessions and bookings have taken their share. */
export function problemOf(timetable: Timetable, fixed: readonly Session[]): Problem {
  const { roster } = timetable;
  const { devices, openSlots } = roster;
  const slotCount = roster.slots.length;
  const beds = roster.slots.map(() => 0);
  for (const slot of openSlots) beds[slot] = Math.min(timetable.freeBeds(slot), 2 ** 30);
  const room = (device: Device, slot: number): number => Math.min(beds[slot], timetable.room(device, slot));

  const previous = new Map(
    (roster.request.previous ?? []).map((session) => [roster.numberOf(session), session]),
  );
  const capacity = new Int32Array(devices.length * slotCount);
  const pairs: Problem['pairs'] = [];
  let choices = 0;
  for (const ivs of roster.ivss) {
    const ivsSlots = openSlots.filter((slot) => room(ivs, slot) > 0);
    for (const psap of roster.psaps) {
      const hasMet = timetable.slotOf(ivs, psap) !== undefined || timetable.metElsewhere(ivs, psap);
      if (hasMet || roster.ineligibility(ivs, psap)) continue;
      const slots = ivsSlots.filter((slot) => room(psap, slot) > 0);
      if (slots.length === 0) continue;
      // Counting partners gives no device more capacity than it could use, which tightens the bounds.
      for (const slot of slots) {
        capacity[ivs.index * slotCount + slot]++;
        capacity[psap.index * slotCount + slot]++;
      }
      choices += slots.length;
      const earlier = previous.get(roster.pairNumber(ivs, psap));
      const home = earlier && !earlier.missed ? (roster.slotIndex(earlier.slot) ?? NONE) : NONE;
      pairs.push({
        ivs: ivs.index,
        psap: psap.index,
        planned: !!earlier,
        home: slots.includes(home) ? home : NONE,
      });
    }
  }
  capacity.forEach((partners, cell) => {
    capacity[cell] = Math.min(partners, room(devices[Math.floor(cell / slotCount)], cell % slotCount));
  });

  const pairsOf = devices.map((): number[] => []);
  pairs.forEach(({ ivs, psap }, pair) => [ivs, psap].forEach((device) => pairsOf[device].push(pair)));
  const settled = partnersSoFar(timetable, fixed);
  const reach = devices.map(({ index }) => {
    const places = capacity.subarray(index * slotCount, (index + 1) * slotCount).reduce((a, b) => a + b, 0);
    return settled[index] + Math.min(places, pairsOf[index].length);
  });
  return { slotCount, beds, capacity, pairs, pairsOf, choices, settled, reach, kind: kindsOf(devices) };
}

function partnersSoFar({ roster }: Timetable, fixed: readonly Session[]): number[] {
  const counts = roster.devices.map(() => 0);
  const distinct = new Map([...fixed, ...(roster.request.met ?? [])].map((pair) => [pairKey(pair), pair]));
  for (const { ivs, psap } of distinct.values()) {
    for (const device of [roster.device(ivs), roster.device(psap)]) if (device) counts[device.index]++;
  }
  return counts;
}

function kindsOf(devices: readonly Device[]): number[] {
  const keys = devices.map(({ role, technologies }) => JSON.stringify([role, technologies]));
  const distinct = [...new Set(keys)];
  // Too many kinds would make the relaxation as large as the problem itself.
  if (distinct.length > 24) return devices.map(({ role }) => Number(role === 'PSAP'));
  return keys.map((key) => distinct.indexOf(key));
}
