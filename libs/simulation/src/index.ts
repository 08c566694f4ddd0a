export { CHANNEL_NAMES, DEFAULT_CHANNEL } from '#channel';
export { FAULTS } from '#endpoints';
export type { ObservedRecord } from './call-log';
export { type PoolOptions, simulateTests } from './pool';
export { checkRequest, MAX_CALLS, MAX_PARALLEL, type SimulationRequest } from './request';
export { type SimulatedCall, simulateTest, type SimulationHooks, type SimulationResult } from './simulate';
export { type Question, TestScript, type TestScriptOptions } from './test-script';
