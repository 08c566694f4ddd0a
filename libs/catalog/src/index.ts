export { catalogFor, currentCatalog, findTest } from './catalogs';
export { applicability, fullIfs, ifsItemsFor, validateIfs } from './ifs';
export type { Applicability, IfsValidation } from './ifs';
export type { Action, Observation, TestSetup } from './script';
export { defaultTimers, HLAP_TIMERS, timersWith } from './timers';
export type { HlapTimer, TimerName, TimerValues } from './timers';
export * from './types';
