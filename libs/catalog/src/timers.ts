import { InputError } from '#errors';
import type { CatalogTimer, Role } from './types';

export type TimerName = `T${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10}`;

export interface HlapTimer extends CatalogTimer {
  name: TimerName;
}

/** Seconds by timer name. */
export type TimerValues = Readonly<Record<TimerName, number>>;

const timer = (
  name: TimerName,
  side: Role,
  seconds: number,
  confirmed: boolean,
  description: string,
): HlapTimer => ({ name, side, description, seconds, confirmed });

export const HLAP_TIMERS: readonly HlapTimer[] = [
  timer('T1', 'IVS', 0, false, "Time to cancel a manual trigger before the IVS dials; the maker's choice"),
  timer('T2', 'IVS', 3600, false, 'Longest call, after which the IVS clears it'),
  timer('T3', 'IVS', 2, false, 'Longest initiation signal'),
  timer('T4', 'PSAP', 5, true, 'Wait for the initiation signal before the call goes to an operator'),
  timer('T5', 'IVS', 5, true, 'Wait for START before audio is reconnected'),
  timer('T6', 'IVS', 5, false, 'Wait for the AL-ACK, from the LL-ACK, before audio is reconnected'),
  timer('T7', 'IVS', 20, true, 'Longest MSD transmission before audio is reconnected'),
  timer('T8', 'PSAP', 20, false, 'Wait for a good MSD, from START, before the call goes to an operator'),
  timer('T9', 'IVS', 3600, true, 'Time after a call in which the IVS takes call-backs'),
  timer('T10', 'IVS', 43200, true, 'Time after a call until an eCall-only IVS leaves the network'),
];

export const defaultTimers = Object.fromEntries(HLAP_TIMERS.map((t) => [t.name, t.seconds])) as TimerValues;

export const LONGEST_TIMER = 86_400;

/** A catalogue's timers with an event's overrides, which are checked. The simulators always have T1 to T10. */
export function timersWith(
  overrides: Readonly<Record<string, number | undefined>> = {},
  definitions: readonly CatalogTimer[] = [],
): TimerValues {
  const timers: Record<string, number> = { ...defaultTimers };
  for (const { name, seconds } of definitions) timers[name] = seconds;
  const others = Object.keys(timers).filter((name) => !Object.hasOwn(defaultTimers, name));
  for (const [name, seconds] of Object.entries(overrides)) {
    if (seconds === undefined) continue;
    if (!Object.hasOwn(timers, name))
      throw new InputError(
        `There is no timer ${name}. The timers are ${['T1 to T10', ...others].join(', ')}.`,
      );
    if (!(seconds >= 0 && seconds <= LONGEST_TIMER))
      throw new InputError(`${name} must be from 0 to ${LONGEST_TIMER} seconds.`);
    timers[name] = seconds;
  }
  return timers as TimerValues;
}
