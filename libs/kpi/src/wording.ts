import { levelsOf } from './grading';
import type { KpiResult } from './types';

/** The value with its unit, to two decimals, or more where two would round it onto or across a threshold. */
export function formatKpiValue({ value, unit, thresholds, national }: KpiResult): string {
  if (value === null) return 'no data';
  const marks = [thresholds, ...national.map((set) => set.thresholds)].flatMap(levelsOf);
  if (unit === '%') marks.push(100);
  const misleads = (shown: number): boolean =>
    marks.some((mark) => Math.sign(shown - mark) !== Math.sign(value - mark));
  let decimals = 2;
  while (decimals < 12 && misleads(Number(value.toFixed(decimals)))) decimals++;
  return `${Number(value.toFixed(decimals))} ${unit}`;
}

/** To one decimal, and never rounded to 0 or 100. */
export function percent(value: number | null): string {
  if (value === null) return '–';
  const shown = value > 0 && value < 100 ? Math.min(Math.max(value, 0.1), 99.9) : value;
  return `${Number(shown.toFixed(1))} %`;
}

/** One sentence on whether there were enough calls for the grade. */
export function describeSupport({
  grade,
  n,
  supported,
  callsNeeded,
}: Pick<KpiResult, 'grade' | 'n' | 'supported' | 'callsNeeded'>): string {
  if (grade === null) return 'No calls, so no grade.';
  const calls = n === 1 ? '1 call does' : `${n} calls do`;
  if (supported) return `${n} ${n === 1 ? 'call supports' : 'calls support'} ${grade}.`;
  if (callsNeeded === null) return `${calls} not establish ${grade}.`;
  return `${calls} not establish ${grade}; ${callsNeeded} more clean ${callsNeeded === 1 ? 'call' : 'calls'} would.`;
}

/** Two sentences on the part of KPI 5 that the simulator caused. Null where no call states one. */
export function describeOwnSeconds({ n, ownSeconds }: Pick<KpiResult, 'n' | 'ownSeconds'>): string | null {
  if (!ownSeconds) return null;
  const { acknowledgements, jitterBuffer, n: stating = n } = ownSeconds;
  const seconds = (value: number): string => `${Number(value.toFixed(2))} s`;
  const over = stating < n ? ` over the ${stating} of ${n} calls that state it` : '';
  return `The simulator itself caused ${seconds(acknowledgements + jitterBuffer)} of the blocked time, on average${over}: ${seconds(acknowledgements)} by its acknowledgements and ${seconds(jitterBuffer)} in its jitter buffer. The grade is for the whole time.`;
}
