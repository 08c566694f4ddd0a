import loadHighs, { type Highs } from 'highs';

export interface Answer {
  /** The search ran to its end: `values` is optimal, or there is no solution at all. */
  finished: boolean;
  values?: Float64Array;
  /** No solution scores more than this. */
  bound: number;
}

export type Entry = readonly [row: number, coefficient: number];

/** A linear program to maximise, built column by column. Every column is 0 or more. */
export class Program {
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];
  private readonly colCost: number[] = [];
  private readonly colUpper: number[] = [];
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];

  constructor(private readonly integer: boolean) {}

  row(lower: number, upper: number): number {
    this.rowUpper.push(upper);
    return this.rowLower.push(lower) - 1;
  }

  column(cost: number, upper: number, entries: readonly Entry[]): void {
    this.colCost.push(cost);
    this.colUpper.push(upper);
    for (const [row, coefficient] of entries) {
      if (coefficient === 0) continue;
      this.indices.push(row);
      this.values.push(coefficient);
    }
    this.starts.push(this.indices.length);
  }

  solve(highs: Highs, deadline: number, start?: number[]): Answer {
    const { constants } = highs;
    const { rowLower, rowUpper, colCost, colUpper, starts, indices, values, integer } = this;
    const size = { numCols: colCost.length, numRows: rowLower.length };
    const model = highs.createModel({
      ...size,
      ...{ rowLower, rowUpper, colCost, colUpper },
      colLower: new Float64Array(size.numCols),
      sense: constants.objectiveSense.maximize,
      matrix: { format: 'csc', ...size, starts, indices, values },
      ...(integer && { integrality: new Int32Array(size.numCols).fill(constants.variableType.integer) }),
    });
    try {
      const time_limit = Math.max(0.01, (deadline - Date.now()) / 1000);
      model.options.set({ output_flag: false, time_limit, mip_rel_gap: 0 });
      if (start) model.setSolution({ colValue: start });
      model.run();
      const status = model.getModelStatus();
      if (status === constants.modelStatus.infeasible) return { finished: true, bound: -Infinity };
      const finished = status === constants.modelStatus.optimal;
      const hasSolution = model.info.get('primal_solution_status') === constants.solutionStatus.feasible;
      const values = hasSolution ? model.getSolution().colValue : undefined;
      if (finished) return { finished, values, bound: model.getObjectiveValue() };
      const hasBound = integer && status === constants.modelStatus.timeLimit;
      return { finished, values, bound: hasBound ? Number(model.info.get('mip_dual_bound')) : Infinity };
    } finally {
      model.dispose();
    }
  }
}

let loading: Promise<Highs> | undefined;
/** Compiled on first use: many requests are proven optimal by counting alone. */
export const highsRuntime = (): Promise<Highs> => (loading ??= loadHighs());
