import { setFlagsFromString } from 'node:v8';

/** Left alone on a large machine, V8 lets garbage grow to three times what is in use, which misses the memory target. */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=80');
}
