import type { KpiNumber } from '#catalog';
import type { KpiResult, OwnSeconds } from '#kpi';
import { type Contribution, Shares } from './anonymity';

/** With fewer, a quartile is too close to naming the best or the worst pair. */
const LEAST_PAIRS = 8;

export interface KpiSpread {
  kpi: KpiNumber;
  pooled: KpiResult | null;
  quartiles: { pairs: number; lower: number; median: number; upper: number } | null;
}

/** One KPI over a growing set of calls, and how it varies between pairs. */
export class SpreadOfKpi<Calls extends Contribution & { pair?: string }> {
  private calls: Calls[] = [];
  private pairs = new Map<string, { owner: object; calls: Calls[]; value?: number }>();
  private readonly ofCalls = new Shares();
  private readonly ofPairs = new Shares();
  private last?: KpiSpread;

  /**
   * @param over Works the KPI out for some of the calls.
   * @param valueOver Its value alone, where that is quicker.
   */
  constructor(
    private readonly kpi: KpiNumber,
    private readonly over: (part: readonly Calls[]) => KpiResult,
    private readonly anonymous: boolean,
    private readonly valueOver = (part: readonly Calls[]): number | null => over(part).value,
  ) {}

  /** @param calls Some that the KPI counts. A `pair` that names their devices saves working it out. */
  add(calls: Calls): void {
    const { devices, pair: name = String(devices.map(({ id }) => id).sort()) } = calls;
    const pair = this.pairs.get(name);
    if (pair?.owner === this) {
      pair.calls.push(calls);
      pair.value = undefined;
    } else this.pairs.set(name, { owner: this, calls: [...(pair?.calls ?? []), calls], value: undefined });
    this.calls.push(calls);
    this.last = undefined;
    if (!this.anonymous) return;
    this.ofCalls.add(calls);
    if (!pair) this.ofPairs.add({ devices });
  }

  /** Starts from another's calls, and leaves it as it is. That one must take no more while this is in use. */
  startFrom(base: SpreadOfKpi<Calls>): void {
    if (this.anonymous) throw new Error('An anonymous spread has to see each call added.');
    [this.calls, this.pairs, this.last] = [[...base.calls], new Map(base.pairs), undefined];
  }

  spread(): KpiSpread {
    return (this.last ??= this.workOut());
  }

  private workOut(): KpiSpread {
    const { kpi, calls, pairs, anonymous } = this;
    if (calls.length === 0 || (anonymous && !this.ofCalls.hideEveryCompany()))
      return { kpi, pooled: null, quartiles: null };
    const values = new Float64Array(pairs.size);
    let next = 0;
    for (const pair of pairs.values()) values[next++] = pair.value ??= this.valueOver(pair.calls) ?? 0;
    const { ownSeconds, ...pooled } = this.over(calls);
    return {
      kpi,
      // The slowest call is one vendor's, and the calls that were never established may all be.
      pooled: {
        ...pooled,
        spread: undefined,
        byInitiated: undefined,
        ...(ownSeconds && { ownSeconds: anonymous ? blurred(ownSeconds) : ownSeconds }),
      },
      quartiles: !anonymous || this.ofPairs.hideEveryCompany() ? quartilesOf(kpi, values) : null,
    };
  }
}

/** `SpreadOfKpi` for calls that are all at hand. */
export function kpiSpread<Calls extends Contribution>(
  kpi: KpiNumber,
  calls: readonly Calls[],
  over: (part: readonly Calls[]) => KpiResult,
  anonymous: boolean,
): KpiSpread {
  const all = new SpreadOfKpi(kpi, over, anonymous);
  for (const some of calls) all.add(some);
  return all.spread();
}

/** The calls on a line, or with a simulated PSAP, may all be one vendor's, and exact means would count them. */
export const blurred = ({ acknowledgements, jitterBuffer }: OwnSeconds): OwnSeconds => ({
  acknowledgements: roundTo(acknowledgements, 10),
  jitterBuffer: roundTo(jitterBuffer, 10),
});

/** @param values One for each pair. They get sorted. */
export function quartilesOf(kpi: KpiNumber, values: Float64Array): KpiSpread['quartiles'] {
  if (values.length < LEAST_PAIRS) return null;
  values.sort();
  // Rounded, because an exact fraction would give away one pair's number of calls.
  const quartile = (q: number): number => roundTo(quantile(values, q), kpi === 5 ? 10 : 2);
  return { pairs: values.length, lower: quartile(0.25), median: quartile(0.5), upper: quartile(0.75) };
}

function quantile(sorted: Float64Array, q: number): number {
  const position = q * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}

const roundTo = (value: number, parts: number): number => Math.round(value * parts) / parts;
