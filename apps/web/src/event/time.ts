import { DateTime } from 'luxon';
import { useEffect, useState } from 'react';
import type { Slot } from '#contract';
import { clockSkew } from '../api/connection';
import { useStore } from '../api/store';

/** Formats in the event's zone, whatever the browser's. */
export function timesIn(zone: string) {
  const at = (instant: string) => DateTime.fromISO(instant, { zone, locale: 'en-GB' });
  const clock = (instant: string) => at(instant).toFormat('HH:mm');
  const day = (instant: string) => at(instant).toFormat('ccc d LLL');
  const hours = (slot: Slot) => `${clock(slot.startsAt)}–${clock(slot.endsAt)}`;
  return {
    zone,
    day,
    hours,
    shortDay: (instant: string) => at(instant).toFormat('ccc d'),
    date: (instant: string) => at(instant).toFormat('yyyy-MM-dd'),
    second: (instant: string) => at(instant).toFormat('HH:mm:ss ZZZZ'),
    moment: (instant: string) => at(instant).toFormat('ccc d LLL, HH:mm ZZZZ'),
    slot: (slot: Slot) => `${day(slot.startsAt)}, ${hours(slot)} ${at(slot.endsAt).toFormat('ZZZZ')}`,
    /** To and from a `datetime-local` field. */
    toField: (instant: string | null) => (instant ? at(instant).toFormat("yyyy-MM-dd'T'HH:mm") : ''),
    fromField: (text: string) => (text ? at(text).toISO() : null),
  };
}

export function dateRange({ startsOn, endsOn }: { startsOn: string; endsOn: string }): string {
  const format = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
  return format.formatRange(new Date(startsOn), new Date(endsOn));
}

export function duration(milliseconds: number): string {
  const minutes = Math.ceil(milliseconds / 60_000);
  if (minutes >= 48 * 60) return `${Math.floor(minutes / 1440)} days`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** The time by the service's clock, which a bench laptop's may be far from. */
export function useNow(everyMs = 15_000): number {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return now + useStore(clockSkew);
}

export const isOver = (slot: Slot, now: number) => Date.parse(slot.endsAt) <= now;
export const hasBegun = (slot: Slot, now: number) => Date.parse(slot.startsAt) <= now;

/** Slots by the day that they begin on. */
export function slotsByDay(slots: readonly Slot[], zone: string): Map<string, Slot[]> {
  const days = new Map<string, Slot[]>();
  const times = timesIn(zone);
  for (const slot of slots) {
    const date = times.date(slot.startsAt);
    days.set(date, [...(days.get(date) ?? []), slot]);
  }
  return days;
}
