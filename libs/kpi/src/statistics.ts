import type { Interval, Rate } from './types';

/** The normal distribution's 97.5 % point. */
const Z = 1.959963984540054;

/** Student's 97.5 % point for 1 to 4 degrees of freedom, where the series below is too coarse. */
const T_FOR_FEW = [12.7062, 4.3027, 3.1824, 2.7764];

/** Beyond the table, the Cornish-Fisher series in 1/df: good to 0.001. */
function studentT(df: number): number {
  const terms = [
    (Z ** 3 + Z) / 4,
    (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / 96,
    (3 * Z ** 7 + 19 * Z ** 5 + 17 * Z ** 3 - 15 * Z) / 384,
    (79 * Z ** 9 + 776 * Z ** 7 + 1482 * Z ** 5 - 1920 * Z ** 3 - 945 * Z) / 92160,
  ];
  return T_FOR_FEW[df - 1] ?? terms.reduce((sum, term, i) => sum + term / df ** (i + 1), Z);
}

/** The 95 % Wilson score interval, in %. */
export function wilson(successes: number, n: number): Interval {
  const centre = successes + Z ** 2 / 2;
  const half = Z * Math.sqrt((successes * (n - successes)) / n + Z ** 2 / 4);
  const percent = (count: number): number => (100 * count) / (n + Z ** 2);
  return {
    low: successes === 0 ? 0 : percent(centre - half),
    high: successes === n ? 100 : percent(centre + half),
  };
}

export function rate(successes: number, n: number): Rate {
  return { value: percentage(successes, n), successes, n, interval: n === 0 ? null : wilson(successes, n) };
}

export interface Moments {
  n: number;
  mean: number;
  /** The sum of squared distances from the mean. */
  squares: number;
}

/** Student's 95 % interval for a mean duration. One value gives none. */
export function meanInterval({ n, mean, squares }: Moments): Interval | null {
  if (n < 2) return null;
  const half = studentT(n - 1) * Math.sqrt(squares / (n - 1) / n);
  return { low: Math.max(0, mean - half), high: mean + half };
}

/** The moments after `count` more values of `value`. */
export function withMore({ n, mean, squares }: Moments, count: number, value: number): Moments {
  const share = count / (n + count);
  return {
    n: n + count,
    mean: mean + (value - mean) * share,
    squares: squares + (value - mean) ** 2 * n * share,
  };
}

/** The least count that is enough, or null if a billion is not. */
export function leastCount(isEnough: (count: number) => boolean): number | null {
  if (isEnough(0)) return 0;
  let enough = 1;
  while (!isEnough(enough)) if ((enough *= 2) > 2 ** 30) return null;
  let tooFew = Math.floor(enough / 2);
  while (enough - tooFew > 1) {
    const middle = Math.floor((enough + tooFew) / 2);
    if (isEnough(middle)) enough = middle;
    else tooFew = middle;
  }
  return enough;
}

export const percentage = (part: number, n: number): number | null => (n === 0 ? null : (100 * part) / n);
