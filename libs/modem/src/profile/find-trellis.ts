import { taps } from '../coding/harq-encoder';
import { BUILTIN_PROFILE } from './builtin';
import type { Table } from './c-tables';
import type { CodingProfile } from './profile';

type Polynomials = CodingProfile['polynomials'];

/** 8 states by 2 inputs. */
export const TRELLIS_LENGTH = 16;

/** Degree 3 with a constant term. The feedback that TS 26.267 names, and the UMTS forward polynomial, lead. */
export const POLYNOMIAL_PAIRS: readonly Polynomials[] = [0b1101, 0b1011, 0b1111, 0b1001].flatMap((feedback) =>
  [0b1011, 0b1111, 0b1001, 0b1101]
    .filter((forward) => forward !== feedback)
    .map((forward) => ({ feedback, forward })),
);

export function polynomialText(polynomial: number): string {
  return ['1', 'D', 'D²', 'D³'].filter((_, power) => polynomial & (1 << power)).join('+');
}

const BY_STATE = (state: number, bit: number): number => 2 * state + bit;
const BY_INPUT = (state: number, bit: number): number => 8 * bit + state;

/** Compares outputs, so the tables may number their states in any way. */
function encodesAs(
  next: Table,
  parity: Table,
  index: typeof BY_STATE,
  { feedback, forward }: Polynomials,
): boolean {
  let theirs = 0;
  let ours = 0;
  return BUILTIN_PROFILE.scrambler.slice(0, 200).every((bit) => {
    const cell = bit ^ taps(feedback, ours);
    const agrees = parity.values[index(theirs, bit)] === (cell ^ taps(forward, ours));
    theirs = next.values[index(theirs, bit)];
    ours = (cell << 2) | (ours >> 1);
    return agrees;
  });
}

/** The constituent code, if a next-state table and a parity table spell one out. */
export function findTrellis(tables: Table[]): { names: string; polynomials: Polynomials } | undefined {
  const eachTimes = (values: number[], range: number): boolean =>
    values.length === TRELLIS_LENGTH &&
    values.toSorted((a, b) => a - b).every((value, i) => value === Math.floor((i * range) / TRELLIS_LENGTH));
  const states = tables.filter(({ values }) => eachTimes(values, 8));
  const parities = tables.filter(({ values }) => eachTimes(values, 2));
  for (const polynomials of POLYNOMIAL_PAIRS) {
    for (const next of states) {
      const parity = parities.find((table) =>
        [BY_STATE, BY_INPUT].some((index) => encodesAs(next, table, index, polynomials)),
      );
      if (parity) return { names: `${next.name} and ${parity.name}`, polynomials };
    }
  }
  return undefined;
}
