import { type CallView, DETECTION_LAG } from '../call-view';
import { stretches } from '../hearing';
import { count, excused, fail, type Judgement, pass, PENDING, seconds } from '../judgement';
import { transferDeadline } from './signals';

// The standard says "immediately"; these figures are our reading (see the catalogue's readings).
const AT_ONCE = 1;
const AT_ONCE_IF_UNPROMPTED = 2;
/** Later than this, three STARTs cannot reach the IVS before T5 runs out. */
const TOO_LATE = 3.7;
const LONGEST_TONE = 6;
/** A line can break the tone up for this long. */
const TONE_DROPOUT = 1;
/** No PSAP can recognise the initiation signal before its sync frame is over. */
const SYNC_FRAME = 0.26;

const PUSH_MODE = 'the PSAP was set to push mode';

function atOnce(view: CallView, at: number, what: string, expected: string): Judgement {
  const delay = at - view.answeredAt;
  const prompted = (view.first('PUSH')?.end ?? Infinity) <= at;
  const seen = `${what} ${seconds(delay)} after the answer${prompted ? ', after the initiation signal' : ''}`;
  if (delay <= AT_ONCE) return pass(expected, seen, at);
  if (!view.isPast(at + DETECTION_LAG)) return PENDING;
  if (!prompted && delay <= AT_ONCE_IF_UNPROMPTED) return pass(expected, seen, at);
  if (!prompted)
    return view.breaksOurRule('PSAP', `we read "at once" as ${AT_ONCE_IF_UNPROMPTED} s`, expected, seen, at);
  const waited = delay >= TOO_LATE && stretches(view, 'downlink', 0, at).length === 0;
  return excused(
    fail(expected, seen, at),
    waited || view.simulated('PSAP')
      ? undefined
      : 'it may have waited for that signal, or only have been slow',
  );
}

export function startAtOnce(view: CallView): Judgement {
  const expected = 'START at once, without waiting for the initiation signal';
  const start = view.first('START');
  const deadline = view.answeredAt + AT_ONCE_IF_UNPROMPTED + LONGEST_TONE + view.patienceWith('PSAP');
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
  if (!view.isPast(at + DETECTION_LAG)) return PENDING;
  const early = fail(expected, `${what} with no initiation message before it`, at);
  return view.unlessSetUp('PSAP', early, PUSH_MODE, 'await-initiation');
}

export function startAfterInitiation(view: CallView): Judgement {
  const expected = 'START in answer to the initiation signal';
  const start = view.first('START');
  const tone = view.first('NEC');
  // Clause 5.2 lets the disabling tone come first, but not before the initiation signal.
  if (start && tone && tone.at < start.at)
    return afterInitiation(view, tone.at, 'the disabling tone, then START,', expected);
  if (start) return afterInitiation(view, start.at, 'START', expected);
  return view.missing(
    transferDeadline(view),
    expected,
    `no START after ${count(view.all('PUSH').length, 'initiation message')}`,
  );
}

export function noStart(view: CallView): Judgement {
  const start = view.first('START');
  if (start)
    return view.unlessSetUp(
      'PSAP',
      fail('no START', 'START', start.at),
      'the PSAP was set to have no modem free',
    );
  const until = view.answeredAt + view.timers.T5;
  if (view.endedBefore(until))
    return excused(
      view.missing(until, 'no START while T5 runs', 'none at first'),
      view.hasRealSide ? 'too short a call to tell' : undefined,
    );
  return view.isPast(until + 1) ? pass('no START', 'none while T5 ran', until) : PENDING;
}

function toneMissing(view: CallView, expected: string): Judgement {
  const start = view.first('START');
  if (!start) {
    const deadline = view.answeredAt + view.timers.T4 + LONGEST_TONE + DETECTION_LAG;
    return view.missing(deadline + view.patienceWith('PSAP'), expected, 'no tone');
  }
  if (!view.isPast(start.at + DETECTION_LAG)) return PENDING;
  const toneless = fail(expected, 'START with no tone before it', start.at);
  return view.unlessSetUp('PSAP', toneless, 'the PSAP was set to send the tone');
}

function withTone(view: CallView, expected: string, judge: (at: number) => Judgement): Judgement {
  const [tone, start] = [view.first('NEC'), view.first('START')];
  return tone && !(start && start.at < tone.at) ? judge(tone.at) : toneMissing(view, expected);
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
  const expected = 'START after the tone';
  const tone = view.first('NEC');
  if (!tone) return toneMissing(view, expected);
  const start = view.first('START', tone.at);
  const end = view
    .all('NEC')
    .reduce((until, piece) => (piece.at <= until + TONE_DROPOUT ? piece.end : until), tone.end);
  // A piece of the tone is reported only once it is over.
  const deadline = Math.max(end + AT_ONCE_IF_UNPROMPTED, tone.at + LONGEST_TONE) + DETECTION_LAG;
  if (!start) return view.missing(deadline + view.patienceWith('PSAP'), expected, 'no START');
  const gap = Math.max(0, start.at - end);
  const seen = `START ${seconds(gap)} after a tone of ${seconds(end - tone.at)}`;
  if (gap <= AT_ONCE_IF_UNPROMPTED) return pass(expected, seen, start.at);
  return view.isPast(start.at + DETECTION_LAG)
    ? view.breaksOurRule('PSAP', `we allow ${AT_ONCE_IF_UNPROMPTED} s`, expected, seen, start.at)
    : PENDING;
}
