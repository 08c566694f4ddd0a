import type { Role } from '#catalog';
import type { IncomingCall } from '../agent/incoming-call';
import { sameNumber } from '../dialling/target';

/** Which incoming calls belong to a session. */
export interface Reach {
  /** The session. */
  owner: string;
  /** A number of this session alone: any caller reaches it. */
  direct: string;
  /** The simulator's number, which other sessions share. */
  longNumber?: string;
  /** The numbers of the session's real devices. */
  callers: readonly string[];
}

/** How surely a call is for this session; 0 if it is not. */
export function fit(reach: Reach, role: Role, call: Pick<IncomingCall, 'called' | 'caller'>): number {
  const dialled = (number = ''): boolean => call.called.some((called) => sameNumber(called, number));
  if (dialled(reach.direct)) return 3;
  if (!dialled(reach.longNumber)) return 0;
  if (reach.callers.some((number) => sameNumber(number, call.caller))) return 2;
  // A PSAP often calls back from another number than its own, or withholds it.
  return role === 'IVS' ? 1 : 0;
}
