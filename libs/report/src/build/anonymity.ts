import type { DeviceInput } from './input';
import { companyIdsOf } from './results';

/** No company may be in more than this share of what a reader does not already know. */
const MAX_SHARE = 0.8;

export const ANONYMITY_STATEMENT =
  'A figure is withheld where one company took part in more than 80 % of the results behind it, or would once any other company subtracts its own. Sums cover only the tests shown, so a withheld figure cannot be worked out from them.';

/** A result or a call, or `weight` of them between the same devices. */
export interface Contribution {
  devices: readonly Pick<DeviceInput, 'id' | 'company'>[];
  weight?: number;
}

/**
 * Whether a total over these results or calls says little about any one company, both to an outsider and to
 * each company, which knows its own part. Among vendors' devices that takes three companies on each side.
 */
export function hidesEveryCompany(items: readonly Contribution[]): boolean {
  // together[a][b]: the items that both took part in; together[a][a]: all of a's.
  const together = new Map<string, Map<string, number>>();
  let total = 0;
  for (const { devices, weight = 1 } of items) {
    const ids = companyIdsOf(devices);
    if (ids.length > 0) total += weight;
    for (const a of ids) {
      const row = together.get(a) ?? new Map<string, number>();
      together.set(a, row);
      for (const b of ids) row.set(b, (row.get(b) ?? 0) + weight);
    }
  }
  const shared = (a: string, b: string): number => together.get(a)?.get(b) ?? 0;
  const companies = [...together.keys()];
  const hidden = (target: string): boolean =>
    shared(target, target) <= MAX_SHARE * total &&
    companies.every(
      (reader) =>
        shared(target, target) - shared(target, reader) <= MAX_SHARE * (total - shared(reader, reader)),
    );
  return total > 0 && companies.every(hidden);
}
