import { CODED_BITS, DATA_BITS } from '../constants';
import { type CodingProfile, type Segment, segmentOffsets, SEGMENTS } from './profile';

function permutations<T>(items: readonly T[]): T[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
}

export function inverse(permutation: readonly number[]): number[] {
  const result = new Array<number>(permutation.length);
  permutation.forEach((to, from) => (result[to] = from));
  return result;
}

export function isPermutation(values: readonly number[]): boolean {
  return (
    new Set(values).size === values.length && values.every((value) => value >= 0 && value < values.length)
  );
}

/**
 * The orders of the coded bit buffer in which rv0, 2, 4 and 6 carry every data bit, as 5.1.3.3 says.
 * The one nearest to Figure 6's order comes first.
 */
export function possibleLayouts(versions: CodingProfile['versions']): Segment[][] {
  const inAll = new Uint8Array(CODED_BITS).fill(1);
  for (let version = 0; version < versions.length; version += 2) {
    const carried = new Set(versions[version]);
    inAll.forEach((_, index) => (inAll[index] &= +carried.has(index)));
  }
  return permutations(SEGMENTS).filter((layout) => {
    const { data } = segmentOffsets(layout);
    return !inAll.subarray(data, data + DATA_BITS).includes(0);
  });
}
