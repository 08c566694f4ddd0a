import type { CallTrace, Trace, TraceEvent } from '#endpoints';
import { answeredCalls } from './call-view';
import {
  attempts,
  excused,
  fail,
  type Focus,
  type Judgement,
  needsPerson,
  onLineOnly,
  pass,
  PENDING,
  seconds,
  unobservable,
} from './judgement';

export const clearOf = (call: CallTrace): Extract<TraceEvent, { type: 'CLEAR' }> | undefined =>
  call.events.find((event) => event.type === 'CLEAR');
export const elapsed = (trace: Trace, focus: Focus): number => trace.now - focus.since;
export const setupTime = (trace: Trace): number => trace.timers.T1 + (trace.simulated.length === 2 ? 30 : 70);

export function fate(call: CallTrace | undefined): string {
  if (!call) return 'no call attempt';
  if (call.answeredAt !== null) return 'the call was answered';
  const clear = clearOf(call);
  return clear ? `the ${clear.side} ended the attempt (${clear.cause})` : 'the call is not answered';
}

/** As many calls as are due have been answered, together or in turn. */
export function answered(trace: Trace, focus: Focus): Judgement {
  const expected = focus.lines === 1 ? 'the call is answered' : `${focus.lines} calls are answered`;
  const calls = answeredCalls(trace, focus);
  if (calls.length === focus.lines) return pass(expected, 'answered', calls.at(-1)?.answeredAt);
  const failed = attempts(trace, focus).find(({ answeredAt }) => answeredAt === null);
  // An IVS or a person may dial again, but our PSAP has made its last try at a call-back.
  const final =
    focus.from === 'PSAP' && trace.simulated.includes('PSAP') && failed && failed.endedAt !== null;
  if (!final && elapsed(trace, focus) < setupTime(trace)) return PENDING;
  return fail(
    expected,
    `${focus.lines > 1 ? `${calls.length} answered; ` : ''}${fate(failed)}`,
    failed?.endedAt ?? setupTime(trace),
  );
}

export function established(trace: Trace, focus: Focus): Judgement {
  const judgement = answered(trace, focus);
  if (judgement.outcome !== 'pass') return judgement;
  const calls = answeredCalls(trace, focus);
  const lastAnswer = Math.max(...calls.map(({ call, answeredAt }) => call.startedAt + answeredAt));
  const over = calls.find((view) => view.endedBefore(lastAnswer - view.call.startedAt - 0.001));
  if (!over) return judgement;
  // People start real vehicles. If no call was refused or kept waiting, the PSAP was never given two at once.
  const dialledLate =
    !trace.simulated.includes('IVS') &&
    attempts(trace, focus).every(({ answeredAt }) => answeredAt !== null) &&
    calls.some(({ call }) => over.endedBefore(call.startedAt - over.call.startedAt));
  return excused(
    fail(
      `${focus.lines} calls are up at once`,
      `call ${over.call.id} had ended before the last was answered`,
      judgement.evidence.at,
    ),
    dialledLate ? 'the calls were not dialled together' : undefined,
  );
}

/** A line that is busy or broken, or a caller who gave up, does not show that the IVS refuses a call. */
const REFUSALS = ['rejected', 'unreachable', 'no-answer'];

function refusal(trace: Trace, call: CallTrace, expected: string): Judgement {
  const [cause, seen, at] = [clearOf(call)?.cause ?? '', fate(call), call.endedAt ?? 0];
  if (trace.simulated.includes('IVS')) return (REFUSALS.includes(cause) ? pass : fail)(expected, seen, at);
  if (cause === 'rejected') return pass(expected, seen, at);
  if (cause === 'no-answer' && call.events.some(({ type }) => type === 'RINGING'))
    return onLineOnly(pass(expected, `it rang, and ${seen}`, at));
  const switchedOff = ': an IVS that is switched off, or a wrong number, gives the same';
  return unobservable(expected, seen + (REFUSALS.includes(cause) ? switchedOff : ''), at);
}

export function notEstablished(trace: Trace, focus: Focus): Judgement {
  const expected = 'the call-back is not answered';
  const call = attempts(trace, focus).find(({ from }) => from === 'PSAP');
  if (!call && trace.simulated.includes('PSAP'))
    return needsPerson(expected, 'no step has called the vehicle back');
  if (!call || (call.answeredAt === null && call.endedAt === null)) return PENDING;
  if (call.answeredAt === null) return refusal(trace, call, expected);
  if (!trace.simulated.includes('IVS'))
    return unobservable(
      expected,
      'it was answered, but the trace cannot show whether T9 had run out',
      call.answeredAt,
    );
  const [ecall, ...later] = trace.calls.filter(({ from }) => from === 'IVS');
  const since = ecall
    ? ` ${seconds(call.startedAt - ecall.startedAt - (ecall.endedAt ?? 0))} after the eCall ended`
    : '';
  const again = later.length > 0 ? `; it had dialled again by itself in between` : '';
  return fail(expected, `the IVS answered${since}${again}`, call.answeredAt);
}
