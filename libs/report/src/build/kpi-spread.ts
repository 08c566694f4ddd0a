import type { KpiNumber } from '#catalog';
import type { KpiResult } from '#kpi';
import { type Contribution, hidesEveryCompany } from './anonymity';
import { groupBy } from './results';

/** With fewer, a quartile is too close to naming the best or the worst pair. */
const LEAST_PAIRS = 8;

export interface KpiSpread {
  kpi: KpiNumber;
  pooled: KpiResult | null;
  quartiles: { pairs: number; lower: number; median: number; upper: number } | null;
}

/**
 * One KPI over the event, and how it varies between pairs.
 * @param calls Those that the KPI counts. A `pair` that names their devices saves working it out.
 * @param over Works the KPI out for some of them.
 * @param valueOver Its value alone, where that is quicker.
 */
export function kpiSpread<Calls extends Contribution & { pair?: string }>(
  kpi: KpiNumber,
  calls: readonly Calls[],
  over: (part: readonly Calls[]) => KpiResult,
  anonymous: boolean,
  valueOver = (part: readonly Calls[]): number | null => over(part).value,
): KpiSpread {
  if (calls.length === 0 || (anonymous && !hidesEveryCompany(calls)))
    return { kpi, pooled: null, quartiles: null };
  const pairOf = ({ pair, devices }: Calls): string => pair ?? String(devices.map(({ id }) => id).sort());
  const pairs = [...groupBy(calls, pairOf).values()];
  const values = pairs.map((pair) => valueOver(pair) ?? 0).sort((a, b) => a - b);
  const enough =
    pairs.length >= LEAST_PAIRS &&
    (!anonymous || hidesEveryCompany(pairs.map(([{ devices }]) => ({ devices }))));
  // Rounded, because an exact fraction would give away one pair's number of calls.
  const quartile = (q: number): number => roundTo(quantile(values, q), kpi === 5 ? 10 : 2);
  return {
    kpi,
    // The slowest call is one vendor's, and the calls that were never established may all be.
    pooled: { ...over(calls), spread: undefined, byInitiated: undefined },
    quartiles: enough
      ? { pairs: pairs.length, lower: quartile(0.25), median: quartile(0.5), upper: quartile(0.75) }
      : null,
  };
}

function quantile(sorted: readonly number[], q: number): number {
  const position = q * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}

const roundTo = (value: number, parts: number): number => Math.round(value * parts) / parts;
