import { percentage } from '#kpi';
import type { Verdict } from '#test-run';

const STANDINGS = ['OK', 'NO', 'closedAsNA', 'OT', 'running', 'doesNotApply', 'notRun'] as const;
const COUNTED = [...STANDINGS, 'lineOnly', 'skippedChecks'] as const;

/** Where one test on one sheet stands. It is in exactly one of these. */
export type Standing = (typeof STANDINGS)[number];

/** One test on one sheet. */
export interface Countable {
  standing: Standing;
  /** Its last attempt has a step that was judged by the line alone. */
  lineOnly?: boolean;
  /** Its last attempt skipped a check that is the test's objective. */
  skippedChecks?: boolean;
}

/** `lineOnly` and `skippedChecks` are parts of `OK`. */
export type Counts = Record<(typeof COUNTED)[number], number>;

export interface Totals extends Omit<Counts, 'running' | 'notRun'> {
  /** `closedAsNA` and `doesNotApply` together. */
  NA: number;
  /** Running or not run, and in none of the percentages. */
  open: number;
  /** OK / (OK + NO), in %. */
  success: number | null;
  /** NA / (OK + NO + NA + OT), in %. */
  naShare: number | null;
  otShare: number | null;
}

/** A run counts whatever the IFS forms say now. They decide only where there is none. */
export function standingOf(lastRun: { verdict: Verdict | null } | null, applies = true): Standing {
  if (!lastRun) return applies ? 'notRun' : 'doesNotApply';
  return lastRun.verdict === 'NA' ? 'closedAsNA' : (lastRun.verdict ?? 'running');
}

/** A session enters the totals with its first run or call. Until then not even its IFS forms count. */
export const entersTotals = ({ runs, calls }: { runs: number; calls: number }): boolean => runs + calls > 0;

const NONE = Object.fromEntries(COUNTED.map((key) => [key, 0])) as Counts;

export const noCounts = (): Counts => ({ ...NONE });

export const successOf = ({ OK, NO }: Pick<Counts, 'OK' | 'NO'>): number | null => percentage(OK, OK + NO);

export function count(counts: Counts, { standing, lineOnly, skippedChecks }: Countable): void {
  counts[standing]++;
  if (standing !== 'OK') return;
  if (lineOnly) counts.lineOnly++;
  if (skippedChecks) counts.skippedChecks++;
}

export function countsOf(tests: Iterable<Countable>): Counts {
  const counts = noCounts();
  for (const test of tests) count(counts, test);
  return counts;
}

/** Tests that have these counts. */
export function eachCounted(counts: Counts = NONE): Countable[] {
  return STANDINGS.flatMap((standing) =>
    Array.from({ length: counts[standing] }, (_, index) => ({
      standing,
      lineOnly: index < counts.lineOnly,
      skippedChecks: index < counts.skippedChecks,
    })),
  );
}

export function sumOf(parts: Iterable<Counts>): Counts {
  const sum = noCounts();
  for (const part of parts) for (const key of COUNTED) sum[key] += part[key];
  return sum;
}

export function totalsOf({ running, notRun, ...counts }: Counts): Totals {
  const { OK, NO, OT, closedAsNA, doesNotApply } = counts;
  const NA = closedAsNA + doesNotApply;
  const decided = OK + NO + NA + OT;
  return {
    ...counts,
    NA,
    open: running + notRun,
    success: successOf(counts),
    naShare: percentage(NA, decided),
    otShare: percentage(OT, decided),
  };
}
