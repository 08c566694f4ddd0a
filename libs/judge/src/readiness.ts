// Whether there is still a call for a stimulus to act on.
import type { Trace } from '#endpoints';
import { answeredCalls, type CallView } from './call-view';
import { answered } from './dialling';
import { type Decision, type Focus, type Judgement, needsPerson, unobservable } from './judgement';

export function endedFirst(view: CallView, expected: string): Decision {
  const clear = view.first('CLEAR');
  return unobservable(expected, `the ${clear?.side ?? 'network'} ended the call before that`, clear?.at);
}

/** Why our side cannot act on the calls: a real device or its line has ended one. Undefined if it can. */
export function tooLateFor(trace: Trace, focus: Focus, expected: string): Decision | undefined {
  const over = answeredCalls(trace, focus).find((view) => view.hasRealSide && view.call.endedAt !== null);
  return over && endedFirst(over, expected);
}

/** As `tooLateFor`, and also for calls that are not answered yet, or that two simulators have all ended. */
export function noCallFor(trace: Trace, focus: Focus, expected: string): Judgement | undefined {
  const setUp = answered(trace, focus);
  if (setUp.outcome === 'pending') return setUp;
  const calls = answeredCalls(trace, focus);
  const tooLate = tooLateFor(trace, focus, expected);
  if (tooLate || calls.some(({ call }) => call.endedAt === null)) return tooLate;
  // Between two simulators nothing but a device can have ended a call, or left it unanswered.
  if (calls.length > 0) return { ...endedFirst(calls[0], expected), outcome: 'fail' };
  return trace.simulated.length === 2 && trace.calls.length > focus.firstCall
    ? setUp
    : needsPerson(expected, 'no call is up');
}
