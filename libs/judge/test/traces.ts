import { defaultTimers } from '#catalog';
import { judge } from '#judge';

/** One call, answered at second 1. */
export function traceOf(events, { now = 60, simulated = ['IVS', 'PSAP'], ...call } = {}) {
  const calls = [
    { id: 1, from: 'IVS', startedAt: 0, answeredAt: 1, endedAt: null, profile: 'builtin', events, ...call },
  ];
  return { simulated, timers: defaultTimers, now, events: [], calls };
}
export const focus = { firstCall: 0, lines: 1, since: 0 };
export const outcome = (observation, events, options) =>
  judge(traceOf(events, options), focus, [observation]).outcome;
export const signal = (type, at, more = {}) => ({ type, at, end: at + 0.4, ...more });
export const speech = (where, at, end) => ({ type: 'SPEECH', where, at, end });
