import type { Schedule, ScheduleProgress } from '../types';
import { Board } from './board';
import { countingBound, relaxation } from './bounds';
import { solveExactly, type Goal } from './exact';
import { isBetter, stabilityOf, type Problem, type Solution } from './problem';
import { highsRuntime, type Answer } from './program';
import { Search, type Firmness } from './search';

type Stage = ScheduleProgress['stage'];

export interface Outcome {
  best: Solution;
  upperBound: number;
  proven: Schedule['proven'];
}

// Keeps the integer program to a size that HiGHS can work on within a minute or so.
const MAX_EXACT_CHOICES = 60_000;
const ROUNDS_WITHOUT_GAIN = 6;
const FIRM: Firmness = { fairness: 0.3, stability: Infinity };
const LOOSENINGS: readonly Firmness[] = [
  { fairness: 0, stability: 4 },
  { fairness: 0.2, stability: 2 },
  { fairness: 0, stability: 0.5 },
];

/** Allows for the solver's tolerance. */
const wholeBound = (bound: number): number => Math.floor(bound + 1e-3);

/** Takes the aims in turn. For each, the search finds plans and HiGHS proves them best or finds better. */
class Optimiser implements Outcome {
  best: Solution;
  upperBound: number;
  readonly proven = { pairs: false, moves: false, fairness: false };
  private stage: Stage = 'pairs';
  private stageDeadline: number;
  private readonly search: Search;

  constructor(
    private readonly problem: Problem,
    private readonly deadline: number,
    private readonly report: (stage: Stage, outcome: Outcome) => void,
  ) {
    this.stageDeadline = deadline;
    this.search = new Search(problem, deadline);
    this.upperBound = countingBound(problem);
    const previousPlan = new Board(
      problem,
      Int32Array.from(problem.pairs, ({ home }) => home),
    );
    this.best = this.search.round(previousPlan.solution(), FIRM);
  }

  async run(): Promise<Outcome> {
    // An aim that is hard to prove must leave time for those after it.
    this.begin('pairs', 0.7);
    await this.mostPairs();
    this.proven.pairs = this.best.count >= this.upperBound;
    this.begin('moves', 0.7);
    this.proven.moves = await this.fewestMoves();
    this.begin('fairness', 1);
    const { count, stability } = this.best;
    this.proven.fairness = await this.fairest();
    this.offer(this.search.round(this.best, FIRM));
    // A late gain in an earlier aim voids what was proven under its old value.
    if (this.best.count !== count) this.proven.moves = this.best.stability === this.fullStability();
    if (this.best.count !== count || this.best.stability !== stability) this.proven.fairness = false;
    this.proven.pairs = this.best.count >= this.upperBound;
    return this;
  }

  private begin(stage: Stage, shareOfTimeLeft: number): void {
    this.stage = stage;
    this.stageDeadline = Date.now() + (this.deadline - Date.now()) * shareOfTimeLeft;
  }

  private async mostPairs(): Promise<void> {
    const reached = (): boolean => this.best.count >= this.upperBound;
    const tighten = ({ bound }: Answer): void => {
      // A solver stopped before its first bound may report anything.
      if (wholeBound(bound) >= this.best.count)
        this.upperBound = Math.min(this.upperBound, wholeBound(bound));
    };
    this.proven.pairs = reached();
    this.report(this.stage, this);
    if (!reached()) tighten(await this.relaxed(0));
    this.searchUntil(reached);
    if (!reached()) tighten(await this.exact({ maximise: 'count', atLeast: {}, start: this.best }));
  }

  private fullStability(): number {
    const { problem } = this;
    return problem.pairs.reduce((sum, { home }, pair) => sum + stabilityOf(problem, pair, home), 0);
  }

  private async fewestMoves(): Promise<boolean> {
    const full = this.fullStability();
    const reached = (): boolean => this.best.stability === full;
    this.searchUntil(reached);
    if (reached()) return true;
    const atLeast = { count: this.best.count };
    return (await this.exact({ maximise: 'stability', atLeast, start: this.best })).finished;
  }

  /** Raises the level one step at a time, until the next is shown to be out of reach. */
  private async fairest(): Promise<boolean> {
    while (Number.isFinite(this.best.level)) {
      const level = this.best.level + 1;
      const reached = (): boolean => this.best.level >= level;
      if (wholeBound((await this.relaxed(level)).bound) < this.best.count) return true;
      this.searchUntil(reached);
      if (reached()) continue;
      const { count, stability } = this.best;
      const { finished } = await this.exact({ maximise: 'count', atLeast: { count, stability, level } });
      if (!reached()) return finished;
    }
    return true;
  }

  private offer(solution: Solution): boolean {
    const better = isBetter(solution, this.best);
    if (better) this.best = solution;
    return better;
  }

  private get hasTime(): boolean {
    return Date.now() < this.stageDeadline;
  }

  private searchUntil(reached: () => boolean): void {
    for (let round = 0, idle = 0; idle < ROUNDS_WITHOUT_GAIN && !reached() && this.hasTime; round++) {
      const gained = this.offer(this.search.round(this.best, LOOSENINGS[round % LOOSENINGS.length]));
      idle = gained ? 0 : idle + 1;
    }
  }

  private async relaxed(level: number): Promise<Answer> {
    if (!this.hasTime) return { finished: false, bound: Infinity };
    this.report(this.stage, this);
    return relaxation(this.problem, level).solve(await highsRuntime(), this.stageDeadline);
  }

  private async exact(goal: Goal): Promise<Answer> {
    if (!this.hasTime || this.problem.choices > MAX_EXACT_CHOICES)
      return { finished: false, bound: Infinity };
    this.report(this.stage, this);
    const answer = await solveExactly(this.problem, goal, this.stageDeadline);
    if (answer.solution) this.offer(answer.solution);
    return answer;
  }
}

export function optimise(
  problem: Problem,
  deadline: number,
  report: (stage: Stage, outcome: Outcome) => void,
): Promise<Outcome> {
  return new Optimiser(problem, deadline, report).run();
}
