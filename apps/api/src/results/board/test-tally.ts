import type { TestDescription } from '#catalog';
import type { BoardResults, NamedDevice } from '#contract';
import { count, type Counts, noCounts, Release, sumOf, totalsOf } from '#totals';
import type { Result, WithoutRun } from './digest';
import { runTotals } from './totals';

interface Row {
  title?: string;
  counts: Counts;
  release: Release<Result>;
}

/** Each test's verdicts in the sessions added so far. */
export class TestTally {
  private readonly rows = new Map<string, Row>();

  /** @param tests The event's. One that has left its catalogues follows them, under the title that it ran with. */
  constructor(
    tests: readonly TestDescription[],
    private readonly anonymous: boolean,
  ) {
    for (const { id, title } of tests) this.rowOf(id).title = title;
  }

  startFrom(base: TestTally): void {
    for (const [id, { title, counts }] of base.rows) {
      this.rowOf(id).title = title;
      Object.assign(this.rowOf(id).counts, counts);
    }
  }

  addSession(results: readonly Result[], devices: readonly NamedDevice[]): void {
    const part = { devices };
    for (const result of results) {
      const row = this.rowOf(result.test.id);
      row.title ??= result.test.title;
      if (!this.anonymous) count(row.counts, result);
      else row.release.add(result, result.standing === 'OK' || result.standing === 'NO' ? part : undefined);
    }
    if (this.anonymous) for (const { test } of results) this.rowOf(test.id).release.endSession();
  }

  addWithoutRun({ notRun, doesNotApply }: WithoutRun): void {
    if (this.anonymous) return;
    for (const id of notRun) this.rowOf(id).counts.notRun++;
    for (const id of doesNotApply) this.rowOf(id).counts.doesNotApply++;
  }

  totals(): Omit<BoardResults, 'kpis'> {
    return {
      ...this.shown(sumOf([...this.rows.values()].map(({ counts }) => counts))),
      tests: [...this.rows]
        .map(([testId, { title = testId, counts }]) => ({ testId, title, ...this.shown(counts) }))
        .filter(({ verdicts }) => Object.values(verdicts).some((runs) => runs > 0))
        .sort((a, b) => b.verdicts.NO - a.verdicts.NO),
    };
  }

  private rowOf(testId: string): Row {
    const known = this.rows.get(testId);
    if (known) return known;
    const counts = noCounts();
    const row = { counts, release: new Release<Result>((result) => count(counts, result)) };
    this.rows.set(testId, row);
    return row;
  }

  /** A batch hides every company in its verdicts, but its marked passes, or what its forms rule out, may all be one's. */
  private shown(counts: Counts): Omit<BoardResults, 'kpis' | 'tests'> {
    return this.anonymous
      ? { ...runTotals(counts), lineOnly: null, skippedChecks: null, totals: null }
      : { ...runTotals(counts), totals: totalsOf(counts) };
  }
}
