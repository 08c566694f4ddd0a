export { seedHalfRunEvent } from './half-run-event';
export { runWholeEvent } from './whole-event';
