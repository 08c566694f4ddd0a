import { Board } from './board';
import { NONE, type Problem, type Solution } from './problem';

const STEPS = 20;
const BLOCKED = -2;

/** How firmly a round resists unfair moves and moves away from the previous plan, before it cools. */
export interface Firmness {
  fairness: number;
  stability: number;
}

/**
 * Simulated annealing that never loses a session: a move puts a pair in a slot, and at most one other
 * gives way. Such moves shift free places around until two meet. It is seeded, so a request has one answer.
 */
export class Search {
  private state = 0x2545f491;
  private board: Board;
  private firmness: Firmness = { fairness: 0, stability: 0 };
  private readonly cells: number[];
  private readonly homes: number[];

  constructor(
    private readonly problem: Problem,
    private readonly deadline: number,
  ) {
    this.board = new Board(problem);
    this.cells = [...problem.capacity.keys()].filter((cell) => problem.capacity[cell] > 0);
    this.homes = [...problem.pairs.keys()].filter((pair) => problem.pairs[pair].home !== NONE);
  }

  round(start: Solution, firmness: Firmness): Solution {
    this.board = new Board(this.problem, start.slotOf);
    const moves = Math.ceil(Math.min(40 * this.problem.choices, 3e6) / STEPS);
    for (let step = 1; step <= STEPS && Date.now() < this.deadline; step++) {
      const cooling = (step / STEPS) ** 3;
      this.firmness = {
        fairness: firmness.fairness + 4 * cooling,
        stability: firmness.stability + 20 * cooling,
      };
      for (let move = 0; move < moves; move++) this.propose();
    }
    return this.board.fill().solution();
  }

  /** xorshift32, in [0, 1). */
  private random(): number {
    let x = this.state;
    x ^= x << 13;
    x ^= x >>> 17;
    this.state = x ^= x << 5;
    return (x >>> 0) / 2 ** 32;
  }

  private pick(list: readonly number[]): number {
    return list[Math.floor(this.random() * list.length)];
  }

  private propose(): void {
    const { pairs, pairsOf, slotCount } = this.problem;
    if (this.homes.length > 0 && this.random() < 0.2) {
      const pair = this.pick(this.homes);
      return this.attempt(pair, pairs[pair].home);
    }
    // A move can succeed only where one of its devices has room.
    let cell = this.pick(this.cells);
    for (let tries = 0; tries < 4 && this.board.room[cell] === 0; tries++) cell = this.pick(this.cells);
    this.attempt(this.pick(pairsOf[Math.floor(cell / slotCount)]), cell % slotCount);
  }

  /** The one session that must leave the slot for the pair to enter it. */
  private inTheWay(pair: number, slot: number): number {
    const { board } = this;
    const { pairs, slotCount, capacity } = this.problem;
    const ivsCell = pairs[pair].ivs * slotCount + slot;
    const psapCell = pairs[pair].psap * slotCount + slot;
    if (capacity[ivsCell] === 0 || capacity[psapCell] === 0) return BLOCKED;
    if (board.room[ivsCell] === 0) {
      return board.room[psapCell] === 0 ? BLOCKED : this.pick(board.inCell[ivsCell]);
    }
    if (board.room[psapCell] === 0) return this.pick(board.inCell[psapCell]);
    return board.hasBed(slot) ? NONE : this.pick(board.inSlot[slot]);
  }

  private attempt(pair: number, slot: number): void {
    const origin = this.board.slotOf[pair];
    if (origin === slot) return;
    const other = this.inTheWay(pair, slot);
    if (other === BLOCKED) return;
    if (origin !== NONE) this.shift(pair, origin, slot, other);
    else if (other === NONE) this.board.add(pair, slot);
    else this.replace(other, pair, slot);
  }

  private replace(leaving: number, entering: number, slot: number): void {
    const [out, into] = [this.problem.pairs[leaving], this.problem.pairs[entering]];
    const loss = this.attachment(leaving, slot) - this.attachment(entering, slot);
    const unfairness = this.unfairness(out.ivs, into.ivs) + this.unfairness(out.psap, into.psap);
    if (!this.accepts(loss, unfairness)) return;
    this.board.remove(leaving);
    this.board.add(entering, slot);
  }

  /** Moves a placed pair; a session in its way takes the slot that it leaves. */
  private shift(pair: number, origin: number, slot: number, other: number): void {
    const { board } = this;
    let loss = this.attachment(pair, origin) - this.attachment(pair, slot);
    if (other !== NONE) loss += this.attachment(other, slot) - this.attachment(other, origin);
    if (!this.accepts(loss, 0)) return;
    board.remove(pair);
    if (other !== NONE) {
      if (!board.fits(other, origin)) return board.add(pair, origin);
      board.remove(other);
      board.add(other, origin);
    }
    board.add(pair, slot);
  }

  private attachment(pair: number, slot: number): number {
    const { planned, home } = this.problem.pairs[pair];
    return slot === home ? 1 : planned ? 0.25 : 0;
  }

  /** The change in the spread when one device hands a session to another. */
  private unfairness(giver: number, taker: number): number {
    return giver === taker ? 0 : 2 * (this.board.served[taker] - this.board.served[giver] + 1);
  }

  private accepts(loss: number, unfairness: number): boolean {
    const cost = loss === 0 ? unfairness * this.firmness.fairness : loss * this.firmness.stability;
    return cost <= 0 || (cost < 20 && this.random() < Math.exp(-cost));
  }
}
