import { setFlagsFromString } from 'node:v8';

/** Left alone on a large machine, V8 lets garbage grow to three times what is in use. */
const GROWTH_PERCENT = { usual: 80, importing: 25 };

/** A long import makes garbage faster, and nobody waits on it by the millisecond. */
export function limitHeapGrowth(mode: keyof typeof GROWTH_PERCENT): void {
  setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT[mode]}`);
}
