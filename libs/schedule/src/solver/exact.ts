import { Board } from './board';
import { NONE, needOf, slotsOf, stabilityOf, type Problem, type Solution } from './problem';
import { Program, highsRuntime, type Answer } from './program';

export interface Goal {
  maximise: 'count' | 'stability';
  /** What a solution must reach. */
  atLeast: { count?: number; stability?: number; level?: number };
  start?: Solution;
}

/** The whole problem as an integer program: one yes-or-no column for each pair in each slot. */
export async function solveExactly(
  problem: Problem,
  { maximise, atLeast, start }: Goal,
  deadline: number,
): Promise<Answer & { solution?: Solution }> {
  const { pairs, slotCount } = problem;
  const program = new Program(true);
  const cellRows = Array.from(problem.capacity, (places) => program.row(-Infinity, places));
  const bedRows = problem.beds.map((free) => program.row(-Infinity, free));
  const floor = (least = 0): number => program.row(least > 0 ? least : -Infinity, Infinity);
  const needRows = problem.kind.map((_, device) => floor(needOf(problem, device, atLeast.level ?? 0)));
  const countRow = floor(atLeast.count);
  // Two rows of ones say the same as one row of stability weights, and suit the solver far better.
  const homeWeight = pairs.length;
  const stability = atLeast.stability ?? 0;
  const atHome = Math.floor(stability / (homeWeight + 1));
  const homeRow = floor(atHome);
  const plannedRow = floor(stability - atHome * homeWeight);

  const columns: { pair: number; slot: number }[] = [];
  pairs.forEach(({ ivs, psap, home, planned }, pair) => {
    const onceRow = program.row(-Infinity, 1);
    for (const slot of slotsOf(problem, pair)) {
      const cells = [cellRows[ivs * slotCount + slot], cellRows[psap * slotCount + slot]];
      const rows = [onceRow, ...cells, bedRows[slot], needRows[ivs], needRows[psap], countRow];
      if (slot === home) rows.push(homeRow);
      if (planned) rows.push(plannedRow);
      const gain = maximise === 'count' ? 1 : stabilityOf(problem, pair, slot);
      program.column(
        gain,
        1,
        rows.map((row) => [row, 1]),
      );
      columns.push({ pair, slot });
    }
  });

  const startValues = start && columns.map(({ pair, slot }) => Number(start.slotOf[pair] === slot));
  const answer = program.solve(await highsRuntime(), deadline, startValues);
  if (!answer.values) return answer;
  const slotOf = new Int32Array(pairs.length).fill(NONE);
  answer.values.forEach((value, i) => {
    if (value > 0.5) slotOf[columns[i].pair] = columns[i].slot;
  });
  return { ...answer, solution: new Board(problem, slotOf).fill().solution() };
}
