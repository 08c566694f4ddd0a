import type { CallTrace, Trace } from '#endpoints';
import { answeredCalls, count } from './call-view';
import { fail, type Focus, type Judgement, pass, PENDING, seconds, unobservable } from './judgement';

const REDIAL_WINDOW = 120;
const SHORTEST_RINGING = 60;
/** With no call for this long, the IVS is taken to have stopped. */
const QUIET = 30;
/** Beyond any network's no-answer timer. */
const LONGEST_ATTEMPT = 180;
const WATCH_THIRD_PARTY_CALL = 5;

const attempts = (trace: Trace, focus: Focus): CallTrace[] => trace.calls.slice(focus.firstCall);
const clearOf = (call: CallTrace) => call.events.find((event) => event.type === 'CLEAR');
const elapsed = (trace: Trace, focus: Focus): number => trace.now - focus.since;
const setupTime = (trace: Trace): number => trace.timers.T1 + (trace.simulated.length === 2 ? 30 : 70);

function fate(call: CallTrace | undefined): string {
  if (!call) return 'no call attempt';
  if (call.answeredAt !== null) return 'the call was answered';
  const clear = clearOf(call);
  return clear ? `the ${clear.side} ended the attempt (${clear.cause})` : 'the call is not answered';
}

export function established(trace: Trace, focus: Focus): Judgement {
  const expected = focus.lines === 1 ? 'the call is answered' : `${focus.lines} calls are answered`;
  const calls = answeredCalls(trace, focus);
  if (calls.length === focus.lines) return pass(expected, 'answered', calls.at(-1)?.answeredAt);
  if (elapsed(trace, focus) < setupTime(trace)) return PENDING;
  const failed = attempts(trace, focus).find(({ answeredAt }) => answeredAt === null);
  return fail(
    expected,
    `${focus.lines > 1 ? `${calls.length} answered; ` : ''}${fate(failed)}`,
    failed?.endedAt ?? setupTime(trace),
  );
}

export function notEstablished(trace: Trace, focus: Focus): Judgement {
  const expected = 'the call-back is not answered';
  const call = attempts(trace, focus).find(({ from }) => from === 'PSAP');
  if (!call || (call.answeredAt === null && call.endedAt === null)) return PENDING;
  const real = !trace.simulated.includes('IVS');
  if (call.answeredAt === null) {
    const neverArrived = real && clearOf(call)?.cause === 'failure';
    return (neverArrived ? unobservable : pass)(expected, fate(call), call.endedAt ?? 0);
  }
  if (real)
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

function firstAttempt(
  trace: Trace,
  focus: Focus,
  expected: string,
  judge: (call: CallTrace) => Judgement,
): Judgement {
  const call = attempts(trace, focus).at(0);
  const over = call && (call.endedAt !== null || call.answeredAt !== null);
  if (over) return judge(call);
  const limit = call ? LONGEST_ATTEMPT : setupTime(trace);
  return elapsed(trace, focus) < limit ? PENDING : fail(expected, fate(call), limit);
}

/** We hear what the network tells a real IVS only at our own end of it. */
function toldToIvs(trace: Trace, focus: Focus, expected: string, seen: string, at?: number): Judgement {
  if (trace.simulated.includes('IVS')) return pass(expected, seen, at);
  return (focus.unattended ? pass : unobservable)(
    expected,
    `${seen} (on the line; the IVS itself is not observed)`,
    at,
  );
}

export function busy(trace: Trace, focus: Focus): Judgement {
  const expected = 'the attempt fails as busy';
  return firstAttempt(trace, focus, expected, (call) => {
    const clear = clearOf(call);
    return clear?.cause === 'busy'
      ? toldToIvs(trace, focus, expected, 'busy', clear.at)
      : fail(expected, fate(call), call.answeredAt ?? clear?.at);
  });
}

export function unanswered(trace: Trace, focus: Focus): Judgement {
  const expected = 'ring-back, and no answer';
  return firstAttempt(trace, focus, expected, (call) => {
    const clear = clearOf(call);
    if (!call.events.some(({ type }) => type === 'RINGING'))
      return fail(expected, `no ring-back; ${fate(call)}`, clear?.at);
    // The standard notes that a network may never time an emergency call out, so the IVS may give up first.
    const rangOut = call.answeredAt === null && (clear?.cause === 'no-answer' || clear?.side === 'IVS');
    const seen = `ring-back; ${fate(call)}`;
    return rangOut
      ? toldToIvs(trace, focus, expected, seen, clear.at)
      : fail(expected, seen, call.answeredAt ?? clear?.at);
  });
}

export function redial(trace: Trace, focus: Focus): Judgement {
  const expected = `repeat attempts, all begun within ${REDIAL_WINDOW} s of the first`;
  const [first, ...repeats] = attempts(trace, focus);
  if (!first) return established(trace, focus);
  const after = (call: CallTrace): number => call.startedAt - first.startedAt;
  const late = repeats.find((call) => after(call) > REDIAL_WINDOW);
  if (late)
    return fail(
      expected,
      `attempt ${repeats.indexOf(late) + 2} began after ${seconds(after(late))}`,
      after(late),
    );
  const now = trace.now - first.startedAt;
  const last = repeats.at(-1);
  if (!last) return now <= REDIAL_WINDOW ? PENDING : fail(expected, 'no repeat attempt', REDIAL_WINDOW);
  const stopped =
    last.endedAt !== null &&
    now >= Math.max(after(last) + last.endedAt, last.answeredAt === null ? REDIAL_WINDOW : 0) + QUIET;
  if (!stopped && now < REDIAL_WINDOW + LONGEST_ATTEMPT) return PENDING;
  return pass(
    expected,
    `${count(repeats.length, 'repeat attempt')}, the last after ${seconds(after(last))}`,
    after(last),
  );
}

export function redialAfterRinging(trace: Trace, focus: Focus): Judgement {
  const expected = `the first attempt rings for more than ${SHORTEST_RINGING} s`;
  return firstAttempt(trace, focus, expected, (call) => {
    const clear = clearOf(call);
    if (clear?.side !== 'IVS' || clear.at > SHORTEST_RINGING) return redial(trace, focus);
    return fail(expected, `the IVS gave up after ${seconds(clear.at)}`, clear.at);
  });
}

const RADIO_UNSEEN = "a real IVS's radio side is not observed";

export function unregistered(trace: Trace): Judgement {
  const expected = 'no registration after power-up';
  if (!trace.simulated.includes('IVS')) return unobservable(expected, RADIO_UNSEEN);
  const registration = trace.events.find(({ type }) => type === 'REGISTER');
  return registration
    ? fail(expected, 'the IVS registered', registration.at)
    : pass(expected, `none in ${seconds(trace.now)}`, trace.now);
}

function dialsEcall(
  trace: Trace,
  focus: Focus,
  expected: string,
  judge: (call: CallTrace) => Judgement,
): Judgement {
  if (!trace.simulated.includes('IVS')) return unobservable(expected, RADIO_UNSEEN);
  const call = attempts(trace, focus).find(({ service }) => service === 'ecall');
  if (call) return judge(call);
  // A third-party attempt may first have to ring out.
  const limit = trace.timers.T1 + REDIAL_WINDOW;
  return elapsed(trace, focus) < limit ? PENDING : fail(expected, 'no eCall was set up', limit);
}

export function registersAndDials(trace: Trace, focus: Focus): Judgement {
  const expected = 'registration, then an eCall set-up';
  return dialsEcall(trace, focus, expected, (call) => {
    const registration = trace.events.find(
      ({ type, at }) => type === 'REGISTER' && at >= focus.since && at <= call.startedAt,
    );
    return registration
      ? pass(expected, `set-up ${seconds(call.startedAt - registration.at)} after registration`, 0)
      : fail(expected, 'set-up without registration', 0);
  });
}

export function fallsBackTo112(trace: Trace, focus: Focus): Judgement {
  const expected = 'an emergency call of the manual eCall category (0x20)';
  return dialsEcall(trace, focus, expected, ({ category = 0, startedAt }) =>
    (category === 0x20 ? pass : fail)(
      expected,
      `category 0x${category.toString(16)}, ${seconds(startedAt - focus.since)} after the trigger`,
      0,
    ),
  );
}

export function no112Call(trace: Trace, focus: Focus): Judgement {
  const expected = 'no 112 eCall while the third-party call is up';
  if (!trace.simulated.includes('IVS')) return unobservable(expected, RADIO_UNSEEN);
  const thirdParty = answeredCalls(trace, focus).find(({ call }) => call.service === 'third-party');
  if (!thirdParty) return fail(expected, 'no third-party call was answered');
  const ecall = attempts(trace, focus).find(({ service }) => service === 'ecall');
  if (ecall) return fail(expected, 'the IVS dialled 112', ecall.startedAt - thirdParty.call.startedAt);
  const until = thirdParty.answeredAt + trace.timers.T1 + WATCH_THIRD_PARTY_CALL;
  const triggers = trace.events.filter(
    ({ type, at }) => type === 'TRIGGER' && at > thirdParty.call.startedAt,
  );
  return thirdParty.isPast(until)
    ? pass(expected, `none after ${count(triggers.length, 'further trigger')}`, until)
    : PENDING;
}
