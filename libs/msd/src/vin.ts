import { VIN_PARTS } from './layout';
import type { Vin } from './types';

export function vinText(vin: Partial<Vin>): string {
  return VIN_PARTS.map(([part]) => vin[part] ?? '').join('');
}

/** Splits a 17-character VIN into its parts. `encodeMsd` checks them. */
export function vinOf(text: string): Vin {
  return {
    isowmi: text.slice(0, 3),
    isovds: text.slice(3, 9),
    isovisModelyear: text.slice(9, 10),
    isovisSeqPlant: text.slice(10),
  };
}
