// A call that the PSAP refuses, and what the IVS does next.
import type { CallTrace, Trace } from '#endpoints';
import { ackIn, ACKNOWLEDGING_REFUSALS } from '#ng-ecall';
import { DETECTION_LAG } from '../call-view';
import { elapsed, fate, setupTime } from '../dialling';
import {
  attempts,
  excused,
  fail,
  type Focus,
  type Judgement,
  needsPerson,
  pass,
  passIfWatched,
  PENDING,
  seconds,
  unlessSetUp,
  withFinding,
} from '../judgement';
import { REDIAL_WINDOW } from '../redialling';
import { findingsOf, lackOfAck, openingOf, ownPsapExcuse } from './messages';

const QUIET_FOR = 30;

const endOf = ({ startedAt, endedAt }: CallTrace): number => startedAt + (endedAt ?? Infinity);

/** A redirect, a time-out or the caller's own CANCEL is no PSAP's refusal. */
const isRefusal = (status: number): boolean => status >= 400 && status !== 408 && status !== 487;

export function refused(
  trace: Trace,
  focus: Focus,
  what: { acknowledged: boolean; status?: number },
): Judgement {
  const { acknowledged } = what;
  const expected = acknowledged ? 'a refusal with received="true"' : 'a refusal without an ack';
  const ifSet = (seen: string, at?: number): Judgement =>
    unlessSetUp(
      trace,
      focus,
      'PSAP',
      fail(expected, seen, at),
      `the PSAP was set to refuse ${acknowledged ? 'the call itself' : 'without an ack'}`,
    );
  const call = attempts(trace, focus).at(0);
  if (call && call.answeredAt !== null) return ifSet(fate(call), call.answeredAt);
  if (!call || call.endedAt === null)
    return elapsed(trace, focus) < setupTime(trace) ? PENDING : ifSet(fate(call), setupTime(trace));
  const { invite, final } = openingOf(call);
  if (!invite || !final)
    return trace.now < endOf(call) + DETECTION_LAG ? PENDING : needsPerson(expected, fate(call));
  const { status = 0, at, data } = final;
  const ack = ackIn(data, invite.data.msd?.id);
  if (!isRefusal(status)) return ifSet(`the INVITE ended in a ${status}`, at);
  if (status !== (what.status ?? status)) return ifSet(`the status is ${status}, not ${what.status}`, at);
  if (!acknowledged) return ack ? ifSet(`the ${status} has one`, at) : pass(expected, `${status}`, at);
  if (!invite.data.msd?.id || invite.data.msd.error)
    return excused(
      fail(expected, 'the INVITE had no good MSD to acknowledge', at),
      trace.simulated.includes('IVS') ? undefined : 'something on the way may have changed it',
    );
  // A trunk or a proxy refuses without an ack too.
  if (!ack)
    return data.controls.length > 0 ? fail(expected, lackOfAck(final), at) : ifSet(lackOfAck(final), at);
  if (!ack.received)
    return excused(
      fail(expected, `the ack in the ${status} does not say received="true"`, at),
      ownPsapExcuse(call, trace.simulated.length < 2),
    );
  if (!ACKNOWLEDGING_REFUSALS.includes(status))
    return ifSet(`the status is ${status}, not 486, 600 or 603`, at);
  return withFinding(
    pass(expected, `${status}`, at),
    trace.simulated.includes('PSAP') ? undefined : findingsOf(data),
  );
}

/** RFC 8147 leaves redialling open, so it fails only two simulators. Ours does as a real PSAP's refusal tells it. */
function unlessReal({ simulated }: Trace, judgement: Judgement, why: string): Judgement {
  if (simulated.length === 2) return judgement;
  return excused(judgement, simulated.includes('IVS') ? 'our own IVS took the refusal that way' : why);
}

function withRefusal(
  trace: Trace,
  focus: Focus,
  expected: string,
  judge: (waited: number, again?: number) => Judgement,
): Judgement {
  const [first, ...later] = attempts(trace, focus);
  if (!first || first.answeredAt !== null) return needsPerson(expected, 'no call was refused');
  if (first.endedAt === null) return PENDING;
  // An emergency call's number may be withheld, or shown in another form, from one attempt to the next.
  const again = later.find(({ caller }) => focus.lines === 1 || caller === first.caller);
  return judge(trace.now - endOf(first), again && again.startedAt - endOf(first));
}

export function noRedial(trace: Trace, focus: Focus): Judgement {
  const expected = `no new attempt for ${QUIET_FOR} s`;
  return withRefusal(trace, focus, expected, (waited, again) => {
    if (again !== undefined && again < QUIET_FOR)
      return unlessReal(
        trace,
        fail(expected, `it dialled again after ${seconds(again)}`, again),
        'RFC 8147 calls that unhelpful, but does not forbid it',
      );
    // An attempt over the circuit-switched network does not come by this line.
    return waited < QUIET_FOR ? PENDING : passIfWatched(trace, focus, ['IVS'])(expected, 'none', QUIET_FOR);
  });
}

export function dialsAgain(trace: Trace, focus: Focus): Judgement {
  const expected = `a new attempt within ${REDIAL_WINDOW} s`;
  return withRefusal(trace, focus, expected, (waited, again) => {
    if (again !== undefined && again <= REDIAL_WINDOW)
      return pass(expected, `after ${seconds(again)}`, again);
    if (waited <= REDIAL_WINDOW) return PENDING;
    return unlessReal(
      trace,
      fail(expected, 'none', REDIAL_WINDOW),
      'it may have dialled over the circuit-switched network',
    );
  });
}
