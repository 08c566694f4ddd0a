import { CHANGED_STATEMENT, type Coverage, groupBy, hidesEveryCompany, WAITING_STATEMENT } from '#totals';
import type { Result } from './results';

export const LINE_ONLY_WITHHELD =
  'Line-only passes are counted for a test only where that count, and what it leaves over, meet the same rule. Any other OK with a simulator may be line only too.';

export const SKIPPED_CHECKS_WITHHELD =
  'Passes with a skipped main check are counted for a test only where that count, and what it leaves over, meet the same rule. Any other OK may have one too.';

const DRAFT_NOT_RECORDED =
  "This draft is for the event's organisers only. It is not on record as published, so whoever has it beside the wall screen or another report may be able to single out a company.";

/** A reader must learn where the figures are not those of every session as it is now. */
export function coverageStatements({ sessions, waiting, changed }: Coverage, draft = false): string[] {
  return [
    ...(draft ? [DRAFT_NOT_RECORDED] : []),
    ...(waiting > 0
      ? [`Sessions in the figures: ${sessions}. Sessions that wait: ${waiting}. ${WAITING_STATEMENT}`]
      : []),
    ...(changed > 0
      ? [`Sessions reopened or annulled after they were published: ${changed}. ${CHANGED_STATEMENT}`]
      : []),
  ];
}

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
