import { NONE, stabilityOf, type Problem, type Solution } from './problem';

function removeFrom(list: number[], item: number): void {
  list[list.indexOf(item)] = list[list.length - 1];
  list.pop();
}

/** A valid plan that can be changed one session at a time. */
export class Board {
  readonly slotOf: Int32Array;
  readonly served: Int32Array;
  /** What is left of each cell's capacity. */
  readonly room: Int32Array;
  readonly inCell: number[][];
  readonly inSlot: number[][];

  constructor(
    readonly problem: Problem,
    slotOf?: Int32Array,
  ) {
    this.slotOf = new Int32Array(problem.pairs.length).fill(NONE);
    this.served = Int32Array.from(problem.settled);
    this.room = problem.capacity.slice();
    this.inCell = Array.from(problem.capacity, () => []);
    this.inSlot = problem.beds.map(() => []);
    slotOf?.forEach((slot, pair) => slot !== NONE && this.fits(pair, slot) && this.add(pair, slot));
  }

  hasBed(slot: number): boolean {
    return this.inSlot[slot].length < this.problem.beds[slot];
  }

  fits(pair: number, slot: number): boolean {
    const { pairs, slotCount } = this.problem;
    const { ivs, psap } = pairs[pair];
    return (
      this.room[ivs * slotCount + slot] > 0 && this.room[psap * slotCount + slot] > 0 && this.hasBed(slot)
    );
  }

  add(pair: number, slot: number): void {
    const { ivs, psap } = this.problem.pairs[pair];
    this.slotOf[pair] = slot;
    this.inSlot[slot].push(pair);
    this.enter(ivs, slot, pair);
    this.enter(psap, slot, pair);
  }

  remove(pair: number): void {
    const { ivs, psap } = this.problem.pairs[pair];
    const slot = this.slotOf[pair];
    this.slotOf[pair] = NONE;
    removeFrom(this.inSlot[slot], pair);
    this.leave(ivs, slot, pair);
    this.leave(psap, slot, pair);
  }

  private enter(device: number, slot: number, pair: number): void {
    const cell = device * this.problem.slotCount + slot;
    this.inCell[cell].push(pair);
    this.room[cell]--;
    this.served[device]++;
  }

  private leave(device: number, slot: number, pair: number): void {
    const cell = device * this.problem.slotCount + slot;
    removeFrom(this.inCell[cell], pair);
    this.room[cell]++;
    this.served[device]--;
  }

  /** Adds every pair that fits as things stand, earliest slot first. */
  fill(): this {
    for (let pair = 0; pair < this.slotOf.length; pair++) {
      for (let slot = 0; slot < this.problem.slotCount && this.slotOf[pair] === NONE; slot++) {
        if (this.fits(pair, slot)) this.add(pair, slot);
      }
    }
    return this;
  }

  solution(): Solution {
    const solution = { slotOf: this.slotOf.slice(), count: 0, stability: 0, level: Infinity, spread: 0 };
    this.inSlot.forEach((pairs, slot) => {
      solution.count += pairs.length;
      for (const pair of pairs) solution.stability += stabilityOf(this.problem, pair, slot);
    });
    this.served.forEach((partners, device) => {
      solution.spread += partners ** 2;
      if (partners < this.problem.reach[device]) solution.level = Math.min(solution.level, partners);
    });
    return solution;
  }
}
