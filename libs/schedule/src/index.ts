export { conflicts } from './conflicts';
export { reasonText, unpaired, unpairedByIvs, whyUnpaired } from './reasons';
export { parseScheduleRequest } from './request';
export { schedule } from './schedule';
export type {
  Booking,
  Changes,
  Conflict,
  Pair,
  PlannedSession,
  Schedule,
  ScheduleDevice,
  ScheduleOptions,
  ScheduleProgress,
  ScheduleRequest,
  Session,
  SimulatorOffer,
  Unpaired,
  UnpairedReason,
} from './types';
