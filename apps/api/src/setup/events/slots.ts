import { DateTime, IANAZone } from 'luxon';
import type { DayPlan, EventSettings } from '#contract';
import { InputError } from '#errors';

export interface Period {
  startsAt: Date;
  endsAt: Date;
}

const MAX_DAYS = 31;
const MAX_SLOTS = 200;

const minutesOf = (time: string): number => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));

/** Minutes after midnight at which slots start. A slot that would run into a break waits for its end. */
function dailyStarts({ opens, closes, slotMinutes, breaks }: DayPlan): number[] {
  const backwards = breaks.find(({ from, to }) => from >= to);
  if (backwards)
    throw new InputError(`The break from ${backwards.from} to ${backwards.to} does not end after it starts.`);
  const starts: number[] = [];
  let start = minutesOf(opens);
  while (start + slotMinutes <= minutesOf(closes)) {
    const inTheWay = breaks.find(
      ({ from, to }) => minutesOf(from) < start + slotMinutes && minutesOf(to) > start,
    );
    if (!inTheWay) starts.push(start);
    start = inTheWay ? minutesOf(inTheWay.to) : start + slotMinutes;
  }
  if (starts.length === 0)
    throw new InputError(`No slot of ${slotMinutes} minutes fits between ${opens} and ${closes}.`);
  return starts;
}

export const daysBetween = (from: string, to: string): number =>
  (Date.parse(to) - Date.parse(from)) / 86_400_000;

export const addDays = (date: string, days: number): string =>
  new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);

/** By the wall clock, so that 09:00 stays 09:00 across a daylight-saving change. */
export function cutSlots({
  startsOn,
  endsOn,
  timeZone,
  day,
}: Pick<EventSettings, 'startsOn' | 'endsOn' | 'timeZone' | 'day'>): Period[] {
  if (!IANAZone.isValidZone(timeZone))
    throw new InputError(`"${timeZone}" is not a time zone. Give a name such as Europe/Berlin.`);
  const days = daysBetween(startsOn, endsOn) + 1;
  if (days < 1) throw new InputError('The event ends before it starts.');
  if (days > MAX_DAYS) throw new InputError(`An event lasts at most ${MAX_DAYS} days.`);
  const starts = dailyStarts(day);
  if (days * starts.length > MAX_SLOTS)
    throw new InputError(`That makes ${days * starts.length} slots; the limit is ${MAX_SLOTS}.`);

  const slots: Period[] = [];
  for (let n = 0; n < days; n++) {
    const midnight = DateTime.fromISO(addDays(startsOn, n), { zone: timeZone });
    const at = (minutes: number): Date =>
      midnight.set({ hour: Math.floor(minutes / 60), minute: minutes % 60 }).toJSDate();
    for (const start of starts) {
      const slot = { startsAt: at(start), endsAt: at(start + day.slotMinutes) };
      // The hour that a change to summer time skips holds no slot.
      if (slot.endsAt > slot.startsAt && slot.startsAt >= (slots.at(-1)?.endsAt ?? slot.startsAt))
        slots.push(slot);
    }
  }
  return slots;
}
