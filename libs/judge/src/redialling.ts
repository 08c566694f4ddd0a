import type { CallTrace, Trace } from '#endpoints';
import { answered, clearOf, elapsed, fate, setupTime } from './dialling';
import {
  attempts,
  breaksOurRule,
  count,
  excused,
  fail,
  type Focus,
  type Judgement,
  pass,
  passIfWatched,
  PENDING,
  seconds,
  unlessSetUp,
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

/** What the network tells a real IVS cannot be judged on a call that the IVS dropped before it was told. */
const gaveUpFirst = (trace: Trace, call: CallTrace, judgement: Judgement): Judgement =>
  excused(
    judgement,
    !trace.simulated.includes('IVS') && clearOf(call)?.side === 'IVS'
      ? 'it was too brief to tell'
      : undefined,
  );

export function busy(trace: Trace, focus: Focus): Judgement {
  const expected = 'the attempt fails as busy';
  return firstAttempt(trace, focus, expected, (call) => {
    const clear = clearOf(call);
    if (clear?.cause === 'busy') return passIfWatched(trace, focus, ['IVS'])(expected, 'busy', clear.at);
    const free = fail(expected, fate(call), call.answeredAt ?? clear?.at);
    return unlessSetUp(
      trace,
      focus,
      'PSAP',
      gaveUpFirst(trace, call, free),
      'the telephone was off the hook',
      'go-busy',
    );
  });
}

export function unanswered(trace: Trace, focus: Focus): Judgement {
  const expected = 'ring-back, and no answer';
  return firstAttempt(trace, focus, expected, (call) => {
    const clear = clearOf(call);
    const rang = call.events.some(({ type }) => type === 'RINGING');
    const seen = `${rang ? '' : 'no '}ring-back; ${fate(call)}`;
    // The standard notes that a network may never time an emergency call out, so the IVS may give up first.
    if (rang && call.answeredAt === null && (clear?.cause === 'no-answer' || clear?.side === 'IVS'))
      return passIfWatched(trace, focus, ['IVS'])(expected, seen, clear.at);
    const failure = gaveUpFirst(trace, call, fail(expected, seen, call.answeredAt ?? clear?.at));
    return unlessSetUp(trace, focus, 'PSAP', failure, 'the telephone was left to ring', 'let-ring');
  });
}

/** `limited`: the step itself sets the two minutes. It does not say from when, so only the last reading can fail. */
function repeatAttempts(trace: Trace, focus: Focus, limited: boolean): Judgement {
  const expected = `repeat attempts${limited ? `, all within ${REDIAL_WINDOW} s` : ''}`;
  const [first, ...later] = attempts(trace, focus);
  if (!first) return answered(trace, focus);
  // Another vehicle's first call is no repeat attempt.
  const repeats = later.filter(({ caller }) => focus.lines === 1 || caller === first.caller);
  const after = (call: CallTrace): number => call.startedAt - first.startedAt;
  const describe = (call: CallTrace): string =>
    `attempt ${repeats.indexOf(call) + 2} began after ${seconds(after(call))}`;
  const latest = REDIAL_WINDOW + (trace.simulated.includes('IVS') ? 0 : (first.endedAt ?? 0) + UNSEEN_SET_UP);
  const [late, tooLate] = [REDIAL_WINDOW, latest].map((limit) => repeats.find((call) => after(call) > limit));
  if (limited && tooLate) return fail(expected, describe(tooLate), after(tooLate));

  const now = trace.now - first.startedAt;
  const last = repeats.at(-1);
  if (!last) return now <= latest ? PENDING : fail(expected, 'no repeat attempt', latest);
  const stopped =
    last.endedAt !== null &&
    now >= Math.max(after(last) + last.endedAt, last.answeredAt === null ? REDIAL_WINDOW : 0) + QUIET;
  if (!stopped && !tooLate && now < latest + LONGEST_ATTEMPT) return PENDING;
  if (late) {
    const rule = `we allow ${REDIAL_WINDOW} s from the first attempt`;
    return breaksOurRule(trace, 'IVS', rule)(expected, describe(late), after(late));
  }
  const seen = `${count(repeats.length, 'repeat attempt')}, the last after ${seconds(after(last))}`;
  return pass(expected, seen, after(last));
}

export const redial = (trace: Trace, focus: Focus): Judgement => repeatAttempts(trace, focus, false);

export function redialAfterRinging(trace: Trace, focus: Focus): Judgement {
  const expected = `the first attempt rings for more than ${SHORTEST_RINGING} s`;
  return firstAttempt(trace, focus, expected, (call) => {
    const clear = clearOf(call);
    if (clear?.side !== 'IVS' || clear.at > SHORTEST_RINGING) return repeatAttempts(trace, focus, true);
    const close = !trace.simulated.includes('IVS') && clear.at > SHORTEST_RINGING - UNSEEN_SET_UP;
    return excused(
      fail(expected, `the IVS gave up after ${seconds(clear.at)}`, clear.at),
      close ? 'the time that its call took to reach us is not observed' : undefined,
    );
  });
}
