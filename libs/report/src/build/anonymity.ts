import { groupBy, hidesEveryCompany } from '#totals';
import type { Result } from './results';

export const LINE_ONLY_WITHHELD =
  'Line-only passes are counted for a test only where that count, and what it leaves over, meet the same rule. Any other OK with a simulator may be line only too.';

export const SKIPPED_CHECKS_WITHHELD =
  'Passes with a skipped main check are counted for a test only where that count, and what it leaves over, meet the same rule. Any other OK may have one too.';

/** Whether a test's passes with a skipped main check may be counted in public. The count divides the passes in two. */
export function skippedChecksHideEveryCompany(results: readonly Result[]): boolean {
  const passed = results.filter(({ outcome }) => outcome === 'OK');
  return [...groupBy(passed, ({ skippedChecks }) => skippedChecks).values()].every(hidesEveryCompany);
}

/**
 * Whether a test's line-only passes may be counted in public. The count divides the passes in two. It also divides
 * the results between real and simulated devices, as only a real one is on a line, and the schedule says whose those are.
 * @param executed The test's OK and NO results.
 */
export function lineOnlyHidesEveryCompany(executed: readonly Result[]): boolean {
  const passed = executed.filter(({ outcome }) => outcome === 'OK');
  return [
    ...groupBy(passed, ({ lineOnly }) => lineOnly).values(),
    ...groupBy(executed, ({ devices }) => devices.every(({ simulated }) => simulated)).values(),
  ].every(hidesEveryCompany);
}
