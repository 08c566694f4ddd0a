export { CHANNEL_NAMES, DEFAULT_CHANNEL } from '#channel';
export { FAULTS } from '#endpoints';
export type { ObservedRecord } from './call-log';
export type { Kit, Stations } from './kit';
export { type PoolOptions, simulateTests } from './pool';
export { checkRequest, MAX_CALLS, MAX_PARALLEL, type SimulationRequest } from './request';
export { MAX_WINDOW_SECONDS, roundsOf } from './series-length';
export { type SimulatedCall, simulateTest, type SimulationHooks, type SimulationResult } from './simulate';
export { type Question, TestScript, type TestScriptOptions } from './test-script';
