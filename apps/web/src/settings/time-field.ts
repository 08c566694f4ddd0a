import { DateTime } from 'luxon';

/** An instant as a `datetime-local` field holds it, in the event's zone. */
export const toField = (instant: string | null, zone: string) =>
  instant ? DateTime.fromISO(instant, { zone, locale: 'en-GB' }).toFormat("yyyy-MM-dd'T'HH:mm") : '';

export const fromField = (text: string, zone: string) =>
  text ? DateTime.fromISO(text, { zone }).toISO() : null;
