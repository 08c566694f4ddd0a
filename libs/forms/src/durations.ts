import { DAY_MS, parseDecimal, quote } from '#tabular';
import { BadCell, type CellOf, type Column } from './call-log-layout';
import { isBlank } from './words';

/** No call blocks for less, so two readings that are closer are a spreadsheet's days. */
const LEAST_GAP = 0.05;
const HOUR_SECONDS = 3600;

const clockSeconds = (minutes: string, seconds: string): number =>
  60 * Number(minutes) + Number(seconds.replace(',', '.'));

/** `01:06.5` in seconds. Without the fraction it could as well be hours and minutes. */
export function minutesAndSeconds(text: string): number | null {
  const [, minutes, seconds] = /^(\d\d?):([0-5]\d[.,]\d+)$/.exec(text) ?? [];
  return seconds ? clockSeconds(minutes, seconds) : null;
}

function withUnit(text: string): number | null {
  const [, minutes, seconds] = /^0?0:(\d\d):(\d\d(?:[.,]\d+)?)$/.exec(text) ?? [];
  if (seconds) return clockSeconds(minutes, seconds);
  const [, digits = '', unit = ''] = /^'?([\d.,]+)\s?(ms|s|secs?|seconds?)?$/i.exec(text) ?? [];
  if (unit.toLowerCase() !== 'ms') return parseDecimal(digits);
  // Before "ms" a mark is more likely to group thousands.
  return /^\d+$/.test(digits) ? Number(digits) / 1000 : null;
}

/** A formula on two dates is off by up to a microsecond, which is enough to miss a threshold. */
function withoutNoise(seconds: number): number {
  const rounded = Math.round(seconds * 1000) / 1000;
  return Math.abs(seconds - rounded) < 2e-6 ? rounded : seconds;
}

/** `6.5`, `6,5 s`, `6500 ms` or a stopwatch's `00:00:06.5`. */
export function secondsIn(cell: CellOf, column: Column): number | null {
  const text = cell(column);
  const plain = parseDecimal(text);
  if (plain !== null) return /[.,]\d{10}/.test(text) ? withoutNoise(plain) : plain;
  if (isBlank(text) || text === 'None') return null;
  const value = minutesAndSeconds(text) ?? withUnit(text);
  if (value === null) throw new BadCell(column, `${quote(text)} is not a number of seconds`);
  return value;
}

/** The milliseconds between two readings of a stopwatch. Null if they are something else, such as times of day. */
export function stopwatchSpan(first: string, second: string): number | null {
  const [start, stop] = [minutesAndSeconds(first), minutesAndSeconds(second)];
  if (start !== null && stop !== null) {
    // Excel shows a time with fractions like this by default, and leaves its hour out.
    return 1000 * (stop - start + (stop - start < -HOUR_SECONDS / 2 ? HOUR_SECONDS : 0));
  }
  const [from, to] = [parseDecimal(first), parseDecimal(second)];
  if (from === null || to === null || from > 1e9) return null;
  const inDays = to !== from && Math.abs(to - from) < LEAST_GAP;
  return inDays ? Math.round((to - from) * DAY_MS) : (to - from) * 1000;
}
