export { addressFilter, formatHostPort, type HostPort, parseListenAddress, parsePortRange } from './address';
export type { AgentOptions, Trunk } from './agent/stack';
export { isAllowed, normaliseAllowed } from './dialling/allow-list';
export { parseTarget, userOf } from './dialling/target';
export { AnsweringPoint, type AnsweringPointOptions } from './line/answering-point';
export type { LineCall } from './line/bridge';
export {
  checkOwnFaults,
  LineTest,
  type LineTestHooks,
  type LineTestOrder,
  whyNotOnLine,
} from './line/line-test';
export type { LineReport } from './line/link';
export { parseRtp } from './media/rtp';
export { prepareForRealTime } from './line/real-time';
export { Switchboard } from './line/switchboard';
export { Vehicle, type VehicleOptions } from './line/vehicle';
export { endingOfRequest, endingOfResponse } from './agent/causes';
export { type AmrPacking, isUndamaged, packAmr, unpackAmr } from './media/amr-payload';
export { type SdpFormat, streamsOf } from './media/sdp-streams';
