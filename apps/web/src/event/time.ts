import { useEffect, useState } from 'react';
import type { Slot } from '#contract';
import { clockSkew } from '../api/connection';
import { useStore } from '../api/store';

const DIGITS = {
  year: 'numeric',
  month: '2-digit',
  day: '2-digit',
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
} as const;
const WORDS = { weekday: 'short', day: 'numeric', month: 'short', timeZoneName: 'short' } as const;

/** Formats in the event's zone, whatever the browser's. */
export function timesIn(zone: string) {
  const partsBy = (options: Intl.DateTimeFormatOptions) => {
    const format = new Intl.DateTimeFormat('en-GB', { ...options, timeZone: zone, hourCycle: 'h23' });
    return (instant: string, between: string, ...wanted: Intl.DateTimeFormatPartTypes[]) => {
      const parts = format.formatToParts(new Date(instant));
      return wanted.map((name) => parts.find(({ type }) => type === name)?.value).join(between);
    };
  };
  const [digits, words] = [partsBy(DIGITS), partsBy(WORDS)];
  const clock = (instant: string) => digits(instant, ':', 'hour', 'minute');
  const day = (instant: string) => words(instant, ' ', 'weekday', 'day', 'month');
  const zoneAt = (instant: string) => words(instant, '', 'timeZoneName');
  const hours = (slot: Slot) => `${clock(slot.startsAt)}–${clock(slot.endsAt)}`;
  return {
    zone,
    day,
    hours,
    shortDay: (instant: string) => words(instant, ' ', 'weekday', 'day'),
    date: (instant: string) => digits(instant, '-', 'year', 'month', 'day'),
    second: (instant: string) => `${digits(instant, ':', 'hour', 'minute', 'second')} ${zoneAt(instant)}`,
    moment: (instant: string) => `${day(instant)}, ${clock(instant)} ${zoneAt(instant)}`,
    slot: (slot: Slot) => `${day(slot.startsAt)}, ${hours(slot)} ${zoneAt(slot.endsAt)}`,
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
