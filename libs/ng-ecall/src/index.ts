export * from './control';
export { describeEcallData } from './describe';
export { type NgFinding, quote } from './findings';
export * from './names';
export { ackIn, acksIn, type EcallData, isNgEcall, readEcallData } from './read';
export { CONTROL_LIMITS } from './read-control';
export * from './write';
