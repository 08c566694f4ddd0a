import { DateTime } from 'luxon';

/** For messages: "Mon 12 Oct 09:00 (Europe/Berlin)". */
export function describeTime(time: Date, timeZone: string): string {
  return `${DateTime.fromJSDate(time, { zone: timeZone }).setLocale('en').toFormat('ccc d LLL HH:mm')} (${timeZone})`;
}
