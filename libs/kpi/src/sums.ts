import type { KpiNumber } from '#catalog';
import { durationSample, gradings, rateSample } from './grading';
import { meanInterval, percentage, rate } from './statistics';
import type { KpiOptions, KpiResult, OwnTotals } from './types';

/** What one KPI needs of some calls, in numbers that can be added and stored. */
export interface KpiSums {
  n: number;
  /** The successes, or for KPI 5 the blocked time in billionths of a second. */
  total: number;
  /** KPI 5: the sum of the squared times in seconds. */
  squares?: number;
  /** KPI 5: the simulator's part, in seconds. */
  own?: OwnTotals;
}

export function addSums(a: KpiSums, b: KpiSums): KpiSums {
  const own =
    a.own && b.own
      ? {
          n: a.own.n + b.own.n,
          acknowledgements: a.own.acknowledgements + b.own.acknowledgements,
          jitterBuffer: a.own.jitterBuffer + b.own.jitterBuffer,
        }
      : (a.own ?? b.own);
  return { n: a.n + b.n, total: a.total + b.total, squares: (a.squares ?? 0) + (b.squares ?? 0), own };
}

export const valueOfSums = (kpi: KpiNumber, { n, total }: KpiSums): number | null =>
  kpi === 5 && n > 0 ? total / (n * 1e9) : percentage(total, n);

/** Sums give no median, so for KPI 5 there is no `spread`, and a clean call is taken to block for the mean time. */
export function resultOfSums(kpi: KpiNumber, sums: KpiSums, options: KpiOptions = {}): KpiResult {
  const { n, total, squares = 0, own } = sums;
  const value = valueOfSums(kpi, sums);
  if (kpi !== 5) {
    return {
      kpi,
      value,
      unit: '%',
      n,
      ...gradings(kpi, rateSample(total, n), options),
      counts: { successes: total, failures: n - total },
      interval: rate(total, n).interval,
    };
  }
  const mean = value ?? 0;
  const moments = { n, mean, squares: Math.max(0, squares - n * mean ** 2) };
  return {
    kpi,
    value,
    unit: 's',
    n,
    ...gradings(kpi, durationSample(BigInt(total), moments, mean), options),
    counts: null,
    interval: meanInterval(moments),
    ...(own && {
      ownSeconds: {
        n: own.n,
        acknowledgements: own.acknowledgements / own.n,
        jitterBuffer: own.jitterBuffer / own.n,
      },
    }),
  };
}
