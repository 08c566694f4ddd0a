import type { TestDescription } from '#catalog';
import { type BoardResults, type NamedDevice, type VerdictCounts, verdictCounts } from '#contract';
import { noVerdicts } from '../runs/run-view';
import type { Result } from './digest';
import { Release } from './release';
import { countResult, withSuccess } from './totals';

const VERDICT_KEYS = verdictCounts.keyof().options;

/** Each test's verdicts in the sessions added so far. */
export class TestTally {
  private readonly tests: Map<string, { verdicts: VerdictCounts; release: Release<Result> }>;

  constructor(
    tests: readonly TestDescription[],
    private readonly anonymous: boolean,
  ) {
    this.tests = new Map(
      tests.map(({ id }) => {
        const verdicts = noVerdicts();
        return [id, { verdicts, release: new Release<Result>((result) => countResult(verdicts, result)) }];
      }),
    );
  }

  startFrom(base: TestTally): void {
    for (const [id, { verdicts }] of this.tests) Object.assign(verdicts, base.tests.get(id)?.verdicts);
  }

  addSession(results: readonly Result[], devices: readonly NamedDevice[]): void {
    const part = { devices };
    for (const result of results) {
      const test = this.tests.get(result.testId);
      if (!test) continue;
      if (!this.anonymous) countResult(test.verdicts, result);
      else test.release.add(result, result.verdict === 'OK' || result.verdict === 'NO' ? part : undefined);
    }
    if (this.anonymous) for (const { testId } of results) this.tests.get(testId)?.release.endSession();
  }

  totals(): Omit<BoardResults, 'kpis'> {
    const all = noVerdicts();
    for (const { verdicts } of this.tests.values()) for (const key of VERDICT_KEYS) all[key] += verdicts[key];
    return {
      ...withSuccess(all),
      tests: [...this.tests]
        .filter(([, { verdicts }]) => VERDICT_KEYS.some((key) => verdicts[key] > 0))
        .map(([testId, { verdicts }]) => ({ testId, ...withSuccess({ ...verdicts }) }))
        .sort((a, b) => b.verdicts.NO - a.verdicts.NO),
    };
  }
}
