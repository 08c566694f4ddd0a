import type { KpiNumber } from '#catalog';
import { InputError } from '#errors';
import { GRADES, KPI_DEFINITIONS, kpiDefinitionIn, LEAST_TIMED_CALLS } from './definitions';
import { leastCount, meanInterval, type Moments, wilson, withMore } from './statistics';
import type { Grading, KpiOptions, KpiResult, Thresholds, ThresholdSet } from './types';

/** Grades are decided on whole billionths, as sums of binary fractions drift across a threshold. */
export const billionths = (value: number): bigint => BigInt(Math.round(value * 1e9));

export const levelsOf = ({ highQuality, standard, basic }: Thresholds): number[] => [
  highQuality,
  standard,
  basic,
];

interface Sample {
  n: number;
  meets(threshold: number): boolean;
  /** The whole interval meets the threshold, once so many clean calls are added. */
  surelyMeets(threshold: number, moreCalls: number): boolean;
  surelyMisses(threshold: number): boolean;
}

export function grade(sample: Sample, thresholds: Thresholds): Grading {
  if (sample.n === 0) return { grade: null, thresholds, supported: false, callsNeeded: null };
  const levels = levelsOf(thresholds);
  const level = levels.findIndex((threshold) => sample.meets(threshold));
  if (level < 0) {
    const supported = sample.surelyMisses(thresholds.basic);
    return { grade: 'Sub-Standard', thresholds, supported, callsNeeded: supported ? 0 : null };
  }
  const callsNeeded = leastCount((more) => sample.surelyMeets(levels[level], more));
  return { grade: GRADES[level], thresholds, supported: callsNeeded === 0, callsNeeded };
}

/** By the catalogue's thresholds, and by each national set that has some for this KPI. */
export function gradings(
  kpi: KpiNumber,
  sample: Sample,
  { thresholds = [], definitions }: KpiOptions,
): Grading & Pick<KpiResult, 'national'> {
  const national = thresholds.flatMap(({ name, kpis }) =>
    kpis[kpi] ? [{ name, ...grade(sample, kpis[kpi]) }] : [],
  );
  return { ...grade(sample, kpiDefinitionIn(definitions, kpi).thresholds), national };
}

export function rateSample(successes: number, n: number): Sample {
  return {
    n,
    meets: (threshold) => BigInt(successes) * billionths(100) >= BigInt(n) * billionths(threshold),
    surelyMeets: (threshold, more) => wilson(successes + more, n + more).low >= threshold,
    surelyMisses: (threshold) => wilson(successes, n).high < threshold,
  };
}

/** A clean call is taken to block for the median time. */
export function durationSample(totalBillionths: bigint, moments: Moments, median: number): Sample {
  const trusted = (of: Moments) => (of.n >= LEAST_TIMED_CALLS ? meanInterval(of) : null);
  return {
    n: moments.n,
    meets: (threshold) => totalBillionths <= BigInt(moments.n) * billionths(threshold),
    surelyMeets: (threshold, more) =>
      (trusted(withMore(moments, more, median))?.high ?? Infinity) <= threshold,
    surelyMisses: (threshold) => (trusted(moments)?.low ?? 0) > threshold,
  };
}

/** @throws InputError where a set's thresholds are out of range or out of order. */
export function checkThresholds({ name, kpis }: ThresholdSet): void {
  const problems = KPI_DEFINITIONS.flatMap(({ kpi, unit }) => {
    const thresholds = kpis[kpi];
    if (!thresholds) return [];
    const levels = levelsOf(thresholds);
    const most = unit === '%' ? 100 : 3600;
    if (!levels.every((level) => level >= 0 && level <= most)) {
      return [`KPI ${kpi}: each threshold must be from 0 to ${most} ${unit}.`];
    }
    const [low, middle, high] = unit === '%' ? levels.reverse() : levels;
    return low <= middle && middle <= high
      ? []
      : [`KPI ${kpi}: High Quality must be the strictest threshold and Basic the mildest.`];
  });
  if (problems.length > 0) throw new InputError(`The thresholds "${name}" cannot be used.`, problems);
}
