import type { TimerName, TimerValues } from '#catalog';

export type TimerState = 'started' | 'stopped' | 'expired';

/** The timers as XState's named delays, in milliseconds. */
export function delaysOf(timers: TimerValues): Record<TimerName, number> {
  const delays = Object.entries(timers).map(([name, seconds]) => [name, 1000 * seconds]);
  return Object.fromEntries(delays) as Record<TimerName, number>;
}

/** Entry and exit actions that report a timer which runs for as long as a state lasts. */
export function reporting(report: (name: TimerName, state: TimerState) => void) {
  return (name: TimerName): { entry: () => void; exit: (args: { event: { type: string } }) => void } => ({
    entry: () => report(name, 'started'),
    exit: ({ event }) => report(name, event.type.startsWith(`xstate.after.${name}.`) ? 'expired' : 'stopped'),
  });
}
