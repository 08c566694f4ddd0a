import { type CallView, DETECTION_LAG } from './call-view';
import { count, fail, type Judgement, pass, PENDING, seconds } from './judgement';

// The standard says "immediately"; these figures are our reading (see the catalogue's readings).
const AT_ONCE = 1;
const AT_ONCE_IF_UNPROMPTED = 2;
/** From the first START: three to lock on to, the way there and back, and the message in progress. */
const STOP_INITIATION = 3;
const LONGEST_TONE = 6;
/** A line can break the tone up for this long. */
const TONE_DROPOUT = 1;
/** No PSAP can recognise the initiation signal before its sync frame is over. */
const SYNC_FRAME = 0.26;

function atOnce(view: CallView, at: number, what: string, expected: string): Judgement {
  const delay = at - view.answeredAt;
  const prompted = (view.first('PUSH')?.end ?? Infinity) <= at;
  const seen = `${what} ${seconds(delay)} after the answer${prompted ? ', after the initiation signal' : ''}`;
  if (delay <= AT_ONCE) return pass(expected, seen, at);
  if (!view.isPast(at + DETECTION_LAG)) return PENDING;
  return (delay <= AT_ONCE_IF_UNPROMPTED && !prompted ? pass : fail)(expected, seen, at);
}

export function startAtOnce(view: CallView): Judgement {
  const expected = 'START at once, without waiting for the initiation signal';
  const start = view.first('START');
  const deadline = view.answeredAt + AT_ONCE_IF_UNPROMPTED + LONGEST_TONE;
  if (!start) return view.missing(deadline + DETECTION_LAG, expected, 'no START');
  if (start.at > deadline)
    return fail(expected, `START ${seconds(start.at - view.answeredAt)} after the answer`, start.at);
  // Clause 5.2 lets any PSAP put the disabling tone first.
  const tone = view.first('NEC');
  return tone && tone.at < start.at
    ? atOnce(view, tone.at, 'the disabling tone, then START,', expected)
    : atOnce(view, start.at, 'START', expected);
}

function afterInitiation(view: CallView, at: number, what: string, expected: string): Judgement {
  const push = view.first('PUSH');
  if (push && push.at + SYNC_FRAME <= at)
    return pass(expected, `${what} ${seconds(at - push.at)} after the initiation signal began`, at);
  return view.isPast(at + DETECTION_LAG)
    ? fail(expected, `${what} with no initiation message before it`, at)
    : PENDING;
}

export function startAfterInitiation(view: CallView): Judgement {
  const expected = 'START in answer to the initiation signal';
  const start = view.first('START');
  if (start) return afterInitiation(view, start.at, 'START', expected);
  return view.missing(
    view.transferDeadline,
    expected,
    `no START after ${count(view.all('PUSH').length, 'initiation message')}`,
  );
}

export function noStart(view: CallView): Judgement {
  const start = view.first('START');
  if (start) return fail('no START', 'START', start.at);
  const until = view.answeredAt + view.timers.T5;
  if (view.endedBefore(until)) return view.missing(until, 'no START while T5 runs', 'none at first');
  return view.isPast(until + 1) ? pass('no START', 'none while T5 ran', until) : PENDING;
}

export function initiationStopped(view: CallView): Judgement {
  const expected = `the initiation signal ends within ${STOP_INITIATION} s of the first START`;
  const start = view.first('START');
  if (!start) return view.missing(view.transferDeadline, expected, 'no START');
  const limit = start.at + STOP_INITIATION;
  const late = view.first('PUSH', limit);
  if (late) return fail(expected, `still sent ${seconds(late.at - start.at)} after START`, late.at);
  if (!view.first('SYNC') && view.endedBefore(limit))
    return view.missing(limit, expected, 'no sign that it heard START');
  if (!view.first('MSD') && !view.isPast(limit + DETECTION_LAG)) return PENDING;
  const pushes = view.all('PUSH');
  return pass(
    expected,
    `${count(pushes.length, 'initiation message')} in all`,
    pushes.at(-1)?.end ?? start.at,
  );
}

function withTone(view: CallView, expected: string, judge: (at: number) => Judgement): Judgement {
  const [tone, start] = [view.first('NEC'), view.first('START')];
  if (tone && !(start && start.at < tone.at)) return judge(tone.at);
  if (start)
    return view.isPast(start.at + DETECTION_LAG)
      ? fail(expected, 'START with no tone before it', start.at)
      : PENDING;
  return view.missing(view.answeredAt + view.timers.T4 + LONGEST_TONE + DETECTION_LAG, expected, 'no tone');
}

export function toneAtOnce(view: CallView): Judgement {
  const expected = 'the echo canceller disabling tone at once';
  return withTone(view, expected, (at) => atOnce(view, at, 'the tone', expected));
}

export function toneAfterInitiation(view: CallView): Judgement {
  const expected = 'the echo canceller disabling tone in answer to the initiation signal';
  return withTone(view, expected, (at) => afterInitiation(view, at, 'the tone', expected));
}

export function startAfterTone(view: CallView): Judgement {
  const expected = `START within ${AT_ONCE_IF_UNPROMPTED} s of the tone's end`;
  const tone = view.first('NEC');
  if (!tone) return view.missing(view.transferDeadline, expected, 'no tone');
  const start = view.first('START', tone.at);
  const end = view
    .all('NEC')
    .reduce((until, piece) => (piece.at <= until + TONE_DROPOUT ? piece.end : until), tone.end);
  // A piece of the tone is reported only once it is over.
  const deadline = Math.max(end + AT_ONCE_IF_UNPROMPTED, tone.at + LONGEST_TONE) + DETECTION_LAG;
  if (!start) return view.missing(deadline, expected, 'no START');
  const gap = Math.max(0, start.at - end);
  if (gap > AT_ONCE_IF_UNPROMPTED && !view.isPast(start.at + DETECTION_LAG)) return PENDING;
  return (gap <= AT_ONCE_IF_UNPROMPTED ? pass : fail)(
    expected,
    `START ${seconds(gap)} after a tone of ${seconds(end - tone.at)}`,
    start.at,
  );
}
