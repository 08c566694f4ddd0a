import { currentCatalog, fullIfs } from '#catalog';
import { simulateTest } from '#simulation';

export const forms = { ivs: fullIfs(currentCatalog, 'IVS'), psap: fullIfs(currentCatalog, 'PSAP') };

/** One round between full-featured simulators, over the cheapest channel. */
export const simulate = (testId, settings = {}) =>
  simulateTest({ testId, ...forms, channel: 'g711', calls: 1, parallel: 2, ...settings });

export const failures = ({ entries }) => entries.filter(({ result }) => result === 'fail');

/** For a call that is meant to fail: it then costs a third as much audio. */
export const SHORT_TIMERS = { T7: 6, T8: 6 };
