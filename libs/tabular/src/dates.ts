import { parseDecimal } from './numbers';

export type DateOrder = 'dmy' | 'mdy';

/** A date, a time of day or both, as written. */
export interface Moment {
  /** Midnight of the day in ms since 1970, under each order; null where that order gives no date. */
  day: Record<DateOrder, number | null> | null;
  /** Milliseconds since midnight. */
  clock: number | null;
  /** Milliseconds ahead of UTC; null where no zone is given. */
  offset: number | null;
}

export const DAY_MS = 86_400_000;
const HOUR_MS = 3_600_000;

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt', 'sv'];
const ZONE_HOURS: Record<string, number> = {
  z: 0,
  utc: 0,
  gmt: 0,
  wet: 0,
  west: 1,
  bst: 1,
  cet: 1,
  cest: 2,
  mez: 1,
  mesz: 2,
  eet: 2,
  eest: 3,
};

const CLOCK =
  /(?:^|[\st,_])(\d{1,2})[:.](\d\d)(?:[:.](\d\d)(?:[.,](\d{1,9}))?)?\s*(?:([ap])\.?m\.?)?\s*([a-z]{1,4})?\s*(?:([+-])(\d\d?):?(\d\d)?)?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[t _-]?(\d\d)(\d\d)(\d\d)(.*))?$/;
const YEAR_FIRST = /^(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?$/;

let monthNames: Map<string, number> | undefined;

function monthOf(word: string): number | undefined {
  monthNames ??= new Map(
    LANGUAGES.flatMap((language) => {
      const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
      return Array.from({ length: 12 }, (_, month) =>
        format.format(Date.UTC(2000, month)).toLowerCase(),
      ).flatMap((name, month) =>
        [name, name.slice(0, 3), name.slice(0, 4)].map((form) => [form, month + 1] as const),
      );
    }).filter(([form]) => form !== 'jui'),
  );
  return monthNames.get(word);
}

function midnight(year: number, month: number, day: number): number | null {
  const ms = Date.UTC(year < 100 ? year + 2000 : year, month - 1, day);
  return month >= 1 && month <= 12 && day <= 31 && new Date(ms).getUTCDate() === day ? ms : null;
}

const eitherOrder = (ms: number | null): Moment['day'] => (ms === null ? null : { dmy: ms, mdy: ms });

function parseDay(text: string): Moment['day'] {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return eitherOrder(midnight(+iso[1], +iso[2], +iso[3]));

  const numeric = YEAR_LAST.exec(text);
  if (numeric) {
    const [, first, mark, second, year] = numeric;
    const dmy = midnight(+year, +second, +first);
    // Nobody writes the month first with dots.
    if (mark === '.') return eitherOrder(dmy);
    const mdy = midnight(+year, +first, +second);
    return dmy === null && mdy === null ? null : { dmy, mdy };
  }

  // The last such word, as a weekday before it can look like a month: "mar. 13 oct. 2026".
  const month = (text.match(/\p{L}+/gu) ?? []).map(monthOf).findLast(Boolean);
  const numbers = text.match(/\d+/g) ?? [];
  if (!month || numbers.length !== 2) return null;
  const [day, year] = numbers[0].length === 4 ? numbers.reverse() : numbers;
  return eitherOrder(midnight(+year, month, +day));
}

/** A spreadsheet's count of days as milliseconds since 1970. */
export function serialToMs(days: number, date1904 = false): number {
  return Math.round((days - (date1904 ? 24_107 : 25_569)) * DAY_MS);
}

/** Unix time in seconds or milliseconds, or a spreadsheet's day count, for the years 2001 to 2099. */
function fromNumber(value: number): Moment | null {
  const readings = [value * 1000, value, serialToMs(value)].map(Math.round);
  const which = readings.findIndex((ms) => ms > 1e12 && ms < 4.1e12);
  if (which < 0) return null;
  const clock = readings[which] % DAY_MS;
  return { day: eitherOrder(readings[which] - clock), clock, offset: which < 2 ? 0 : null };
}

function parseClock(match: RegExpExecArray): Omit<Moment, 'day'> | null {
  const [, hours, minutes, seconds = '0', fraction = '0', half, zone, sign, zoneHours, zoneMinutes = '0'] =
    match;
  if (+hours > (half ? 12 : 23) || +minutes > 59 || +seconds > 60) return null;
  const named = zone && zone !== 'uhr';
  if (named && !Object.hasOwn(ZONE_HOURS, zone)) return null;

  const hour = half ? (+hours % 12) + (half === 'p' ? 12 : 0) : +hours;
  const clock = hour * HOUR_MS + (+minutes * 60 + +seconds) * 1000 + Number(`0.${fraction}`) * 1000;
  if (sign) return { clock, offset: Number(`${sign}1`) * (+zoneHours * HOUR_MS + +zoneMinutes * 60_000) };
  return { clock, offset: named ? ZONE_HOURS[zone] * HOUR_MS : null };
}

/** Reads the spellings that logs and spreadsheets use. It never picks between day-first and month-first. */
export function parseMoment(written: string): Moment | null {
  if (written.length > 80) return null;
  let text = written.toLowerCase().replace(/^'/, '');
  const compact = text.startsWith('20') && COMPACT.exec(text);
  if (compact) text = text.replace(COMPACT, compact[4] ? '$1-$2-$3 $4:$5:$6$7' : '$1-$2-$3');

  // Without a colon, "13.10.26" is a day, and "7.25" a number.
  if (!text.includes(':')) {
    const number = parseDecimal(text);
    if (number !== null) return fromNumber(number);
    const day = parseDay(text);
    if (day) return { day, clock: null, offset: null };
  }
  const match = CLOCK.exec(text);
  const time = match && parseClock(match);
  if (!time) return null;
  const before = text.slice(0, match.index).replace(/[\s,]+$/, '');
  const day = before ? parseDay(before) : null;
  return before && !day ? null : { day, clock: time.clock, offset: time.offset };
}
