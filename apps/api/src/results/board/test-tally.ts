import type { TestDescription } from '#catalog';
import { type BoardResults, type NamedDevice, verdictCounts } from '#contract';
import type { Result } from './digest';
import { Release } from '#totals';
import { countResult, type Counts, noCounts, withSuccess } from './totals';

const COUNT_KEYS = [...verdictCounts.keyof().options, 'lineOnly'] as const;

/** Each test's verdicts in the sessions added so far. */
export class TestTally {
  private readonly tests: Map<string, { counts: Counts; release: Release<Result> }>;

  constructor(
    tests: readonly TestDescription[],
    private readonly anonymous: boolean,
  ) {
    this.tests = new Map(
      tests.map(({ id }) => {
        const counts = noCounts();
        return [id, { counts, release: new Release<Result>((result) => countResult(counts, result)) }];
      }),
    );
  }

  startFrom(base: TestTally): void {
    for (const [id, { counts }] of this.tests) Object.assign(counts, base.tests.get(id)?.counts);
  }

  addSession(results: readonly Result[], devices: readonly NamedDevice[]): void {
    const part = { devices };
    for (const result of results) {
      const test = this.tests.get(result.testId);
      if (!test) continue;
      if (!this.anonymous) countResult(test.counts, result);
      else test.release.add(result, result.verdict === 'OK' || result.verdict === 'NO' ? part : undefined);
    }
    if (this.anonymous) for (const { testId } of results) this.tests.get(testId)?.release.endSession();
  }

  totals(): Omit<BoardResults, 'kpis'> {
    const all = noCounts();
    for (const { counts } of this.tests.values()) for (const key of COUNT_KEYS) all[key] += counts[key];
    return {
      ...this.shown(all),
      tests: [...this.tests]
        .filter(([, { counts }]) => COUNT_KEYS.some((key) => counts[key] > 0))
        .map(([testId, { counts }]) => ({ testId, ...this.shown(counts) }))
        .sort((a, b) => b.verdicts.NO - a.verdicts.NO),
    };
  }

  /** A batch hides every company in its verdicts, but its line-only passes may all be one company's. */
  private shown(counts: Counts): Omit<BoardResults, 'kpis' | 'tests'> {
    return { ...withSuccess(counts), ...(this.anonymous && { lineOnly: null }) };
  }
}
