import { type DateOrder, DAY_MS, type Moment, parseDecimal, parseMoment, quote } from '#tabular';
import { BadCell, type CellOf, type Column } from './call-log-layout';
import { minutesAndSeconds, stopwatchSpan } from './durations';
import { isBlank } from './words';

const DATED_COLUMNS = ['time', 'date', 'connectedAt', 'voiceAt'] as const;
const ORDER_NAMES = { dmy: 'day first', mdy: 'month first' };

/** A date such as 01/02/2026, met before anything has shown the log's order. */
export class OpenOrder extends BadCell {}

function orderShownBy(day?: Moment['day']): DateOrder | undefined {
  if (day?.dmy === null) return 'mdy';
  return day?.mdy === null ? 'dmy' : undefined;
}

/** The order that a row's dates prove, as 13/10/2026 does. */
export function orderShownIn(cell: CellOf): DateOrder | undefined {
  return DATED_COLUMNS.map((column) => orderShownBy(parseMoment(cell(column))?.day)).find(Boolean);
}

/** Reads the times of one log, whose dates all have one order. */
export class CallTimes {
  constructor(public order?: DateOrder) {}

  /** When the call began, in ISO 8601: in UTC if the log gives a zone, else as written. Null if the log does not say. */
  startOf(cell: CellOf): string | null {
    const time = parseMoment(cell('time'));
    const date = parseMoment(cell('date'));
    const timed = [time, date].find(hasClock) ?? parseMoment(cell('connectedAt'));
    const column = time?.day ? 'time' : date?.day ? 'date' : 'connectedAt';
    const written = time?.day ?? date?.day ?? timed?.day;
    const day = written ? this.dayOf(written, column, cell) : undefined;
    const clock = timed?.clock ?? null;
    if (day === undefined && clock === null) return null;

    const offset = timed?.offset ?? null;
    const text = new Date((day ?? 0) + Math.round(clock ?? 0) - (offset ?? 0)).toISOString();
    const whole = text.replace(/(\.000)?Z$/, offset === null ? '' : 'Z');
    if (day === undefined) return whole.slice(11);
    return clock === null ? whole.slice(0, 10) : whole;
  }

  /** Seconds from `connected_at` to `voice_at`. Null unless voice opened. */
  blockedSeconds(cell: CellOf): number | null {
    if (isBlank(cell('voiceAt'))) return null;
    if (isBlank(cell('connectedAt')))
      throw new BadCell('connectedAt', 'it is empty, though voice_at is given');
    const ms = stopwatchSpan(cell('connectedAt'), cell('voiceAt')) ?? this.clockSpan(cell);
    if (ms < 0) throw new BadCell('voiceAt', `${quote(cell('voiceAt'))} is before connected_at`);
    return Math.round(ms * 1000) / 1e6;
  }

  private clockSpan(cell: CellOf): number {
    const from = clockIn(cell, 'connectedAt');
    const to = clockIn(cell, 'voiceAt');
    if ((from.offset === null) !== (to.offset === null)) {
      throw new BadCell('voiceAt', 'only one of connected_at and voice_at has a time zone');
    }
    const ms = to.clock - (to.offset ?? 0) - (from.clock - (from.offset ?? 0));
    // Times without a day that are far apart lie on either side of midnight.
    if (!from.day || !to.day) return ms < -DAY_MS / 2 ? ms + DAY_MS : ms;
    // On one day the order does not matter, so it is not asked for.
    if (from.day.dmy === to.day.dmy && from.day.mdy === to.day.mdy) return ms;
    return ms - this.dayOf(from.day, 'connectedAt', cell) + this.dayOf(to.day, 'voiceAt', cell);
  }

  private dayOf(day: NonNullable<Moment['day']>, column: Column, cell: CellOf): number {
    if (day.dmy !== null && day.dmy === day.mdy) return day.dmy;
    this.order ??= orderShownBy(day);
    if (!this.order)
      throw new OpenOrder(column, `${quote(cell(column))} can be read day first or month first`);
    const ms = day[this.order];
    if (ms !== null) return ms;
    throw new BadCell(
      column,
      `${quote(cell(column))} is no date in a log that is ${ORDER_NAMES[this.order]}`,
    );
  }
}

const hasClock = (moment: Moment | null): moment is Moment & { clock: number } =>
  typeof moment?.clock === 'number';

function clockIn(cell: CellOf, column: Column): Moment & { clock: number } {
  const text = cell(column);
  const moment = parseMoment(text);
  if (!hasClock(moment) || minutesAndSeconds(text) !== null)
    throw new BadCell(column, `${quote(text)} is not a time such as 2026-10-13 09:00:06.5`);
  // A spreadsheet drops the seconds when it saves CSV, and every call would then seem to block for no time.
  if (
    parseDecimal(text) === null &&
    !/\d[:.]\d\d[:.]\d\d|\d{6}/.test(text.replace(/^\d+\.\d+\.\d+\.? /, ''))
  ) {
    throw new BadCell(column, `${quote(text)} has no seconds; give the column a format that shows them`);
  }
  return moment;
}
