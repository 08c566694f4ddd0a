import type { CallView } from '../call-view';
import {
  type Decision,
  excused,
  fail,
  type Judgement,
  needsPerson,
  pass,
  PENDING,
  seconds,
  unobservable,
  withFinding,
} from '../judgement';
import { clearDownExcuse } from './coding-profile';
import { ackDeadline } from './transfer';

const CLEAR_WITHIN = 5;
/** The time that five AL-ACKs take. */
const AL_ACK_RUN = 2;

const clearDownAck = (view: CallView) => view.all('HLACK').find(({ value }) => value === 2);

export const clearedOnAlAck = (view: CallView): Judgement => excused(hungUp(view), clearDownExcuse(view));

/** Passes a release, with a finding if it was slow. */
function released(view: CallView, passed: Decision, delay: number): Judgement {
  if (delay <= CLEAR_WITHIN) return passed;
  const late = `it took ${seconds(delay)}, and we allow ${CLEAR_WITHIN} s`;
  const { expected, at } = passed.evidence;
  return view.simulated('IVS') ? fail(expected, late, at) : withFinding(passed, late);
}

function hungUp(view: CallView): Judgement {
  const expected = 'the IVS hangs up on AL-ACK 2';
  const [ack, clear] = [clearDownAck(view), view.first('CLEAR')];
  if (!ack)
    return excused(
      view.missing(ackDeadline(view), expected, 'no AL-ACK 2'),
      view.hasRealSide ? 'the IVS was never told to hang up' : undefined,
    );
  const deadline = ack.end + CLEAR_WITHIN + view.patienceWith('IVS');
  if (!clear) return view.missing(deadline, expected, 'the call is still up');
  const delay = clear.at - ack.end;
  if (clear.at > deadline) return fail(expected, `the call stayed up for ${seconds(delay)}`, clear.at);
  if (clear.side === 'IVS')
    return released(view, pass(expected, `it hung up after ${seconds(Math.max(0, delay))}`, clear.at), delay);
  const hadNoTime = view.hasRealSide && (delay < AL_ACK_RUN || !view.simulated('IVS'));
  return (hadNoTime ? unobservable : fail)(expected, `the ${clear.side} cleared the call first`, clear.at);
}

export function cleared(view: CallView): Judgement {
  const expected = 'the IVS releases the call on the clear-down';
  const clear = view.first('CLEAR');
  if (clear?.side !== 'PSAP' && clearDownAck(view)) return clearedOnAlAck(view);
  // A person may take any time over a clear-down. Our own PSAP's is on the line by the end of one transfer.
  if (!clear)
    return !view.hasRealSide && view.isPast(ackDeadline(view) + AL_ACK_RUN)
      ? needsPerson(expected, 'no step has cleared the call down')
      : PENDING;
  if (clear.side !== 'PSAP')
    return (view.hasRealSide ? unobservable : fail)(
      expected,
      `the ${clear.side} ended the call before any clear-down`,
      clear.at,
    );
  const deadline = clear.at + CLEAR_WITHIN + view.patienceWith('IVS');
  const release = view.all('RELEASE').find(({ side, at }) => side === 'IVS' && at <= deadline);
  // On a real line, it may be a trunk that confirms the release, or fails to.
  if (release) {
    const delay = release.at - clear.at;
    return released(
      view,
      view.passIfWatched(['IVS'], expected, `released after ${seconds(delay)}`, release.at),
      delay,
    );
  }
  if (view.now < deadline) return PENDING;
  return excused(
    fail(expected, 'no release', deadline),
    view.simulated('IVS') ? undefined : 'the network may not have passed it on',
  );
}
