export { compile } from './machine';
export * from './remarks';
export { isGrade } from './rules';
export { advance, passRemaining, replay, TestRun } from './run';
export * from './types';
export { takenBack, undoneFailures } from './undone';
