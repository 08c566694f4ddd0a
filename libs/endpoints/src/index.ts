export { faultIn, FAULTS, IMS_FAULTS, parseFaultName, sideOfFault } from './faults/list';
export type { Fault, FaultName } from './faults/types';
export type { ImsIvsOptions } from './ims/invite';
export type { ImsPsapOptions } from './ims/psap-dialog';
export { Ivs, type IvsOptions, vehicleNumber } from './ivs/ivs';
export {
  type Dialling,
  type Invite,
  NO_INFO,
  NOBODY,
  opposite,
  type Reply,
  type Leg,
  type Party,
  PSAP_ADDRESS,
  type Signal,
  type Station,
  THIRD_PARTY_ADDRESS,
} from './network/line';
export { Network, type NetworkOptions } from './network/network';
export { Telephone } from './network/telephone';
export { ACK_LIMITS, type AckCounts, acksWith, DEFAULT_ACKS } from './psap/acks';
export { Psap, type PsapOptions } from './psap/psap';
export { SpeechDetector } from './speech/detector';
export { type CapturedPacket, virtualCapture, writeCapture } from './trace/capture';
export { categoryOf } from './trace/category';
export { CallRecorder } from './trace/recorder';
export { toMilliseconds } from './trace/time';
export type * from './trace/types';
export { messageOfEvent, sipEventOf } from './trace/sip-event';
