import type { TestDescription } from '#catalog';
import type { BoardResults } from '#contract';
import { count, type Counts, noCounts, sumOf, totalsOf } from '#totals';
import type { Result, WithoutRun } from './digest';
import { runTotals } from './totals';

interface Row {
  title?: string;
  counts: Counts;
}

/** Each test's verdicts in the sessions added so far. */
export class TestTally {
  private readonly rows = new Map<string, Row>();

  /** @param tests The event's. One that has left its catalogues follows them, under the title that it ran with. */
  constructor(tests: readonly TestDescription[]) {
    for (const { id, title } of tests) this.rowOf(id).title = title;
  }

  startFrom(base: TestTally): void {
    for (const [id, { title, counts }] of base.rows) {
      this.rowOf(id).title = title;
      Object.assign(this.rowOf(id).counts, counts);
    }
  }

  addSession(results: readonly Result[]): void {
    for (const result of results) {
      const row = this.rowOf(result.test.id);
      row.title ??= result.test.title;
      count(row.counts, result);
    }
  }

  addWithoutRun({ notRun, doesNotApply }: WithoutRun): void {
    for (const id of notRun) this.rowOf(id).counts.notRun++;
    for (const id of doesNotApply) this.rowOf(id).counts.doesNotApply++;
  }

  totals(): Omit<BoardResults, 'kpis'> {
    return {
      ...shown(sumOf([...this.rows.values()].map(({ counts }) => counts))),
      tests: [...this.rows]
        .map(([testId, { title = testId, counts }]) => ({ testId, title, ...shown(counts) }))
        .filter(({ verdicts }) => Object.values(verdicts).some((runs) => runs > 0))
        .sort((a, b) => b.verdicts.NO - a.verdicts.NO),
    };
  }

  private rowOf(testId: string): Row {
    const known = this.rows.get(testId);
    if (known) return known;
    const row = { counts: noCounts() };
    this.rows.set(testId, row);
    return row;
  }
}

const shown = (counts: Counts): Omit<BoardResults, 'kpis' | 'tests'> => ({
  ...runTotals(counts),
  totals: totalsOf(counts),
});
