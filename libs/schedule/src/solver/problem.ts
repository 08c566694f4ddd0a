export const NONE = -1;

export interface OpenPair {
  ivs: number;
  psap: number;
  /** The previous plan had this pair. */
  planned: boolean;
  /** Its slot in the previous plan, if it can stay there. */
  home: number;
}

/** Devices, slots and pairs are indices. A cell is a device in a slot: `device * slotCount + slot`. */
export interface Problem {
  slotCount: number;
  /** Free beds, by slot. */
  beds: number[];
  /** Sessions that each cell can take. */
  capacity: Int32Array;
  pairs: OpenPair[];
  /** By device. */
  pairsOf: number[][];
  /** The number of ways to put one pair in one slot. */
  choices: number;
  /** Partners that each device has whatever the plan. */
  settled: number[];
  /** The most partners that each device could have, were it served first. */
  reach: number[];
  /** Devices of a kind have the same role and technologies. */
  kind: number[];
}

/** A plan and its scores, in the order in which they count. */
export interface Solution {
  slotOf: Int32Array;
  count: number;
  stability: number;
  /** Every device has this many partners, or all within its reach. */
  level: number;
  /** The sum of squared partner counts, which falls as the devices above the level even out too. */
  spread: number;
}

export function isBetter(a: Solution, b: Solution): boolean {
  if (a.count !== b.count) return a.count > b.count;
  if (a.stability !== b.stability) return a.stability > b.stability;
  return a.level !== b.level ? a.level > b.level : a.spread < b.spread;
}

/** One session left in its slot outweighs any number that are moved rather than dropped. */
export function stabilityOf(problem: Problem, pair: number, slot: number): number {
  const { planned, home } = problem.pairs[pair];
  if (!planned) return 0;
  return home !== NONE && slot === home ? problem.pairs.length + 1 : 1;
}

export function slotsOf({ pairs, capacity, slotCount, beds }: Problem, pair: number): number[] {
  const { ivs, psap } = pairs[pair];
  return [...beds.keys()].filter(
    (slot) => capacity[ivs * slotCount + slot] > 0 && capacity[psap * slotCount + slot] > 0,
  );
}

/** The sessions that a device needs from the plan for the plan to be at `level`. */
export function needOf(problem: Problem, device: number, level: number): number {
  return Math.max(0, Math.min(level, problem.reach[device]) - problem.settled[device]);
}
