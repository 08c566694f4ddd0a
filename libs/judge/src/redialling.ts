import type { CallTrace, Trace } from '#endpoints';
import { answered, clearOf, elapsed, fate, setupTime } from './dialling';
import {
  attempts,
  count,
  excused,
  fail,
  type Focus,
  type Judgement,
  pass,
  passIfWatched,
  PENDING,
  seconds,
} from './judgement';

export const REDIAL_WINDOW = 120;
const SHORTEST_RINGING = 60;
/** A real IVS has been dialling for up to this long when its call reaches our end of the line. */
const UNSEEN_SET_UP = 10;
/** With no call for this long, the IVS is taken to have stopped. */
const QUIET = 30;
/** Beyond any network's no-answer timer. */
const LONGEST_ATTEMPT = 180;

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

export function busy(trace: Trace, focus: Focus): Judgement {
  const expected = 'the attempt fails as busy';
  return firstAttempt(trace, focus, expected, (call) => {
    const clear = clearOf(call);
    return clear?.cause === 'busy'
      ? passIfWatched(trace, focus, ['IVS'])(expected, 'busy', clear.at)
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
      ? passIfWatched(trace, focus, ['IVS'])(expected, seen, clear.at)
      : fail(expected, seen, call.answeredAt ?? clear?.at);
  });
}

export function redial(trace: Trace, focus: Focus): Judgement {
  const expected = `repeat attempts, all begun within ${REDIAL_WINDOW} s of the first`;
  const [first, ...repeats] = attempts(trace, focus);
  if (!first) return answered(trace, focus);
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
    const close = !trace.simulated.includes('IVS') && clear.at > SHORTEST_RINGING - UNSEEN_SET_UP;
    return excused(
      fail(expected, `the IVS gave up after ${seconds(clear.at)}`, clear.at),
      close ? 'the time that its call took to reach us is not observed' : undefined,
    );
  });
}
