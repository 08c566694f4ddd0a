export type Role = 'IVS' | 'PSAP';

export interface ScheduleDevice {
  id: string;
  role: Role;
  vendor: string;
  /** For messages. Default: the id. */
  name?: string;
  /** None given: it works with any. */
  technologies?: string[];
  unavailable?: string[];
  /** Sessions that it holds at once. Default: 1. */
  parallel?: number;
}

export interface Pair {
  ivs: string;
  psap: string;
}

export interface Session extends Pair {
  slot: string;
  bed?: number;
}

/** Takes up devices, and a bed unless `usesBed` is false, without counting as a pair. */
export interface Booking {
  slot: string;
  devices: string[];
  usesBed?: boolean;
  bed?: number;
}

export interface ScheduleRequest {
  /** In time order. */
  slots: string[];
  devices: ScheduleDevice[];
  /** Caps the sessions in a slot. Default: no cap. */
  testBeds?: number;
  noSharedTest?: Pair[];
  /** Pairs that need no session, having met outside this plan. */
  met?: Pair[];
  pinned?: Session[];
  bookings?: Booking[];
  /** The plan to stay close to. A `missed` session did not take place, so its pair may meet again. */
  previous?: (Session & { missed?: boolean })[];
  /** The first slot that may change. Those before it are the past. */
  from?: string;
  /** `stability` moves no session that can stay, even to gain a pair. Default: `pairs`. */
  priority?: 'pairs' | 'stability';
}

export interface PlannedSession extends Session {
  bed: number;
  fixed?: 'past' | 'pinned';
}

export interface SimulatorOffer {
  slot: string;
  device: string;
  /** The role that the simulator plays. */
  simulator: Role;
}

export type Ineligibility = 'same-vendor' | 'no-shared-technology' | 'no-shared-test';

export type UnpairedReason =
  | Ineligibility
  | 'already-met'
  | 'no-common-slot'
  | 'psap-full'
  | 'ivs-full'
  | 'never-free-together'
  | 'no-test-bed'
  | 'not-placed';

export interface Unpaired {
  ivs: string;
  reason: UnpairedReason;
  psaps: string[];
}

export interface Changes {
  kept: PlannedSession[];
  moved: (PlannedSession & { from: string })[];
  added: PlannedSession[];
  dropped: Session[];
}

export interface Schedule {
  sessions: PlannedSession[];
  /** Distinct pairs in `sessions`. */
  pairs: number;
  /** No plan has more pairs than this. */
  upperBound: number;
  /** The fewest partners of a device that could have had more; null if no device could. */
  worstServed: number | null;
  /** Which aims are proven to be at their best, each given those before it. */
  proven: { pairs: boolean; moves: boolean; fairness: boolean };
  /** All three are. */
  optimal: boolean;
  simulators: SimulatorOffer[];
  unpaired: Unpaired[];
  /** Present when the request has `previous`. */
  changes?: Changes;
}

export interface ScheduleProgress {
  stage: 'pairs' | 'moves' | 'fairness';
  pairs: number;
  upperBound: number;
  seconds: number;
}

export interface ScheduleOptions {
  /** Default: 60. */
  timeLimitSeconds?: number;
  onProgress?: (progress: ScheduleProgress) => void;
  signal?: AbortSignal;
}

export interface Conflict {
  code:
    | Ineligibility
    | 'unknown'
    | 'past'
    | 'pinned'
    | 'already-met'
    | 'unavailable'
    | 'device-busy'
    | 'no-test-bed'
    | 'bed-taken';
  message: string;
  device?: string;
}
