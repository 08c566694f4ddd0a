import type { MsdComparison } from '../../generated/client';

export const SIDES = ['sent', 'received'] as const;
export type Side = (typeof SIDES)[number];

/** What a comparison's row keeps beside each side's hex. */
export interface Paste {
  id: string;
  key: string;
  technology: string | null;
  testId: string | null;
  author: string;
  companyId: string | null;
  at: string;
  /** The ids of the MSDs that a person has separated it from. */
  apartFrom?: string[];
}

/** One side of a comparison. */
export interface PastedMsd extends Paste {
  side: Side;
  hex: string;
}

export function pastedIn(row: MsdComparison): PastedMsd[] {
  return SIDES.flatMap((side) => {
    const hex = row[`${side}Hex`];
    return hex === null ? [] : [{ ...(row[`${side}Paste`] as unknown as Paste), side, hex }];
  });
}
