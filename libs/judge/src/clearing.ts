import type { CallView } from './call-view';
import { clearDownExcuse } from './coding-profile';
import { excused, fail, type Judgement, pass, PENDING, seconds, unobservable } from './judgement';
import { ackDeadline } from './transfer';

const CLEAR_WITHIN = 5;
/** The time that five AL-ACKs take. */
const AL_ACK_RUN = 2;

const clearDownAck = (view: CallView) => view.all('HLACK').find(({ value }) => value === 2);

export const clearedOnAlAck = (view: CallView): Judgement => excused(hungUp(view), clearDownExcuse(view));

function hungUp(view: CallView): Judgement {
  const expected = `the IVS hangs up within ${CLEAR_WITHIN} s of AL-ACK 2`;
  const [ack, clear] = [clearDownAck(view), view.first('CLEAR')];
  if (!ack) return view.missing(ackDeadline(view), expected, 'no AL-ACK 2');
  if (!clear) return view.missing(ack.end + CLEAR_WITHIN, expected, 'the call is still up');
  const delay = clear.at - ack.end;
  if (clear.side === 'IVS')
    return (delay <= CLEAR_WITHIN ? pass : fail)(
      expected,
      `it hung up after ${seconds(Math.max(0, delay))}`,
      clear.at,
    );
  const seen = `the ${clear.side} cleared the call first`;
  return (delay < AL_ACK_RUN && !view.simulated('PSAP') ? unobservable : fail)(expected, seen, clear.at);
}

export function cleared(view: CallView): Judgement {
  const expected = `the IVS releases the call within ${CLEAR_WITHIN} s of the clear-down`;
  const clear = view.first('CLEAR');
  if (clear?.side !== 'PSAP' && clearDownAck(view)) return clearedOnAlAck(view);
  if (!clear) return PENDING;
  if (clear.side !== 'PSAP')
    return fail(expected, `the ${clear.side} ended the call before any clear-down`, clear.at);
  const release = view.all('RELEASE').find(({ side, at }) => side === 'IVS' && at <= clear.at + CLEAR_WITHIN);
  // On a real line, it may be a trunk that confirms the release.
  if (release)
    return view.passIfWatched(
      ['IVS'],
      expected,
      `released after ${seconds(release.at - clear.at)}`,
      release.at,
    );
  return view.now < clear.at + CLEAR_WITHIN ? PENDING : fail(expected, 'no release', clear.at + CLEAR_WITHIN);
}
