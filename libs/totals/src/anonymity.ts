/** No company may be in more than this share of what a reader does not already know. */
const MAX_SHARE = 0.8;

export const ANONYMITY_STATEMENT =
  'A figure is withheld where one company took part in more than 80 % of the results behind it, or would once any other company subtracts its own. Sums cover only the tests shown, so a withheld figure cannot be worked out from them.';

interface OwnedDevice {
  id: string;
  /** Null for the event's own simulator. */
  company: { id: string; name: string } | null;
}

export function companyIdsOf(devices: readonly Pick<OwnedDevice, 'company'>[]): string[] {
  const ids: string[] = [];
  for (const { company } of devices) if (company && !ids.includes(company.id)) ids.push(company.id);
  return ids;
}

/** A result or a call, or `weight` of them between the same devices. */
export interface Contribution {
  devices: readonly OwnedDevice[];
  weight?: number;
}

/** A total that grows, and who has which part in it. */
export class Shares {
  private total = 0;
  private largest = 0;
  private readonly own = new Map<string, number>();
  /** The companies of each item, for the close cases. */
  private readonly items: { ids: readonly string[]; weight: number }[] = [];
  /** together[a][b]: what both took part in, among the first `paired` items. */
  private readonly together = new Map<string, Map<string, number>>();
  private paired = 0;

  add({ devices, weight = 1 }: Contribution): void {
    this.addCompanies(companyIdsOf(devices), weight);
  }

  /** @param ids Each company once. */
  addCompanies(ids: readonly string[], weight: number): void {
    if (ids.length === 0 || weight === 0) return;
    this.total += weight;
    this.items.push({ ids, weight });
    for (const id of ids) {
      const own = (this.own.get(id) ?? 0) + weight;
      this.own.set(id, own);
      this.largest = Math.max(this.largest, own);
    }
  }

  /**
   * Whether the total says little about any one company, both to an outsider and to each company, which knows its
   * own part. Among vendors' devices that takes three companies on each side.
   */
  hideEveryCompany(): boolean {
    const { total, largest } = this;
    if (total === 0 || largest > MAX_SHARE * total) return false;
    // Holds even if the reader has as large a part as the target, and none of it in common.
    if (largest <= MAX_SHARE * (total - largest)) return true;
    this.pairUp();
    for (const [reader, known] of this.own) {
      const shared = this.together.get(reader);
      for (const [target, own] of this.own) {
        if (own - (shared?.get(target) ?? 0) > MAX_SHARE * (total - known)) return false;
      }
    }
    return true;
  }

  private pairUp(): void {
    for (const { ids, weight } of this.items.slice(this.paired)) {
      for (const a of ids) {
        const row = this.together.get(a) ?? new Map<string, number>();
        this.together.set(a, row);
        for (const b of ids) row.set(b, (row.get(b) ?? 0) + weight);
      }
    }
    this.paired = this.items.length;
  }
}

/** Whether a total over these results or calls says little about any one company. See `Shares`. */
export function hidesEveryCompany(items: readonly Contribution[]): boolean {
  const shares = new Shares();
  for (const item of items) shares.add(item);
  return shares.hideEveryCompany();
}
