export { compile } from './machine';
export { advance, passRemaining, replay, TestRun } from './run';
export * from './types';
