// What only the mobile network sees, and so only a simulated IVS shows.
import type { CallTrace, Trace } from '#endpoints';
import { answeredCalls } from '../call-view';
import { elapsed } from '../dialling';
import {
  attempts,
  count,
  fail,
  type Focus,
  type Judgement,
  needsPerson,
  pass,
  PENDING,
  seconds,
  unobservable,
} from '../judgement';
import { REDIAL_WINDOW } from '../redialling';

const WATCH_THIRD_PARTY_CALL = 5;
const RADIO_UNSEEN = "a real IVS's radio side is not observed";

export function unregistered(trace: Trace): Judgement {
  const expected = 'no registration after power-up';
  if (!trace.simulated.includes('IVS')) return unobservable(expected, RADIO_UNSEEN);
  if (!trace.events.some(({ type }) => type === 'POWER_ON'))
    return needsPerson(expected, 'no IVS has been powered up');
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
  if (thirdParty.endedBefore(until)) return thirdParty.missing(until, expected, 'too short a call to tell');
  return thirdParty.isPast(until)
    ? pass(expected, `none after ${count(triggers.length, 'further trigger')}`, until)
    : PENDING;
}
