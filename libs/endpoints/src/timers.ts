import type { TimerName, TimerValues } from '#catalog';

export interface TimerReport {
  name: TimerName;
  state: 'started' | 'stopped' | 'expired';
}

/** A timer as one of XState's named delays, in milliseconds. */
export const delayOf =
  (name: TimerName) =>
  ({ context }: { context: { timers: TimerValues } }): number =>
    1000 * context.timers[name];

/** Entry and exit actions that report a timer which runs for as long as a state lasts. */
export const timed = (name: TimerName) =>
  ({
    entry: { type: 'timer', params: { name, state: 'started' } },
    exit: {
      type: 'timer',
      params: ({ event }: { event: { type: string } }): TimerReport => ({
        name,
        state: event.type.startsWith(`xstate.after.${name}.`) ? 'expired' : 'stopped',
      }),
    },
  }) as const;
