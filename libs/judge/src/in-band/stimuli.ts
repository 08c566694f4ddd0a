import type { Action } from '#catalog';
import type { Trace } from '#endpoints';
import { answeredCalls, type CallView } from '../call-view';
import { answered, fate } from '../dialling';
import { eachCall, eachTransfer } from '../judge';
import {
  assumed,
  attempts,
  type Decision,
  excused,
  type Focus,
  type Judgement,
  pass,
  PENDING,
  unobservable,
} from '../judgement';
import { endedFirst } from '../readiness';
import { isHeard, speechDeadline } from '../speech';
import { inBand } from './bearer';
import { clearDownExcuse } from './coding-profile';
import { acksOf, nextRequest, transferDeadline } from './signals';
import { ackDeadline } from './transfer';

const LONGEST_QUEUE = 60;
/** How far the first START of a request may lie before the one that makes it certain. */
const REQUEST_SECONDS = 1.7;

/** At a real PSAP a person gives the stimulus, and may not have. That is no fault of the device. */
const ifOrdered = (view: CallView, judgement: Judgement): Judgement =>
  view.unlessSetUp('PSAP', judgement, 'it was told to');

function alAckSent(view: CallView, value: number): Judgement {
  const expected = `AL-ACK ${value}`;
  const values = acksOf(view).flatMap((ack) => (ack.type === 'HLACK' ? [ack] : []));
  const sent = values.find((ack) => ack.value === value);
  if (sent) return pass(expected, expected, sent.at);
  const seen = values.length > 0 ? `AL-ACK ${values[0].value}` : 'no AL-ACK';
  return ifOrdered(view, excused(view.missing(ackDeadline(view), expected, seen), clearDownExcuse(view)));
}

function queued(view: CallView): Judgement {
  const expected = 'the call is routed';
  return view.simulated('PSAP') ? atWorkstation(view, 'ROUTED', expected) : assumed(view.focus, expected);
}

function pickedUp(view: CallView): Judgement {
  const expected = 'an operator picks up';
  if (view.simulated('PSAP')) return atWorkstation(view, 'OPERATOR', expected);
  if (!view.focus.unattended) return assumed(view.focus, expected);
  if (isHeard(inBand, view, 'downlink'))
    return view.passIfWatched(['PSAP'], expected, 'speech from the PSAP');
  return view.isPast(speechDeadline(inBand, view))
    ? unobservable(expected, 'nobody spoke at the PSAP')
    : PENDING;
}

/** A vehicle that gets through on a redial hides that a real PSAP did not take the calls together. */
function turnedAway(trace: Trace, focus: Focus): Decision | undefined {
  const refused = attempts(trace, focus).find(
    ({ answeredAt, endedAt }) => answeredAt === null && endedAt !== null,
  );
  if (!refused || focus.lines === 1 || trace.simulated.includes('PSAP')) return undefined;
  return unobservable(
    'each call is picked up',
    `${fate(refused)}: the PSAP or its trunk may have too few lines`,
  );
}

function atWorkstation(view: CallView, type: 'ROUTED' | 'OPERATOR', expected: string): Judgement {
  const event = view.first(type);
  return event
    ? pass(expected, 'done', event.at)
    : view.missing(view.answeredAt + LONGEST_QUEUE, expected, 'not done');
}

function clearDown(view: CallView, by: 'network' | 'al-ack'): Judgement {
  const expected = by === 'al-ack' ? 'the PSAP sends AL-ACK 2' : 'the PSAP ends the call';
  const [ack, clear] = [view.all('HLACK').find(({ value }) => value === 2), view.first('CLEAR')];
  if (ack) return pass(expected, 'AL-ACK 2', ack.at);
  if (!clear) return PENDING;
  return clear.side === 'PSAP' && by === 'network'
    ? pass(expected, 'cleared', clear.at)
    : endedFirst(view, expected);
}

/** The first START of a new request. On an eCall, the first run of STARTs is the first request. */
function newRequest(view: CallView): number | undefined {
  if (view.call.from === 'PSAP' && view.since === view.answeredAt) return view.first('START')?.at;
  const acknowledgedAt = acksOf(view).at(0)?.at;
  if (acknowledgedAt === undefined) return view.first('START', transferDeadline(view))?.at;
  return view.first('START', Math.max(acknowledgedAt, nextRequest(view) - REQUEST_SECONDS))?.at;
}

function requested(view: CallView): Judgement {
  const expected = 'the PSAP asks for an MSD';
  const at = newRequest(view);
  if (at !== undefined) return pass(expected, 'START', at);
  return view.call.endedAt === null ? PENDING : endedFirst(view, expected);
}

/** When a real PSAP asked for a new MSD or the call ended, on the run's clock; undefined until then, on every call. */
export function requestedAt(trace: Trace, focus: Focus): number | undefined {
  const times = answeredCalls(trace, focus).map(
    (view) => view.call.startedAt + (newRequest(view) ?? view.call.endedAt ?? Infinity),
  );
  return times.every(Number.isFinite) ? Math.min(trace.now, ...times) : undefined;
}

/**
 * Has a stimulus taken place? For those that a device does in its own time, and those of a real device.
 * A wait for a person to act has no deadline.
 */
export function confirm(trace: Trace, focus: Focus, action: Action): Judgement {
  switch (action.do) {
    case 'trigger':
    case 'call-back': {
      const from = action.do === 'trigger' ? 'IVS' : 'PSAP';
      return attempts(trace, { ...focus, from }).length >= focus.lines
        ? pass('a call is dialled', 'dialled', 0)
        : PENDING;
    }
    case 'answer':
      return answered(trace, focus);
    case 'acknowledge':
      return eachTransfer(inBand, (view) => alAckSent(view, action.value))(trace, focus);
    case 'request-msd':
      return eachCall(requested)(trace, focus);
    case 'queue':
      return eachCall(queued)(trace, focus);
    case 'operator-answers':
      return turnedAway(trace, focus) ?? eachCall(pickedUp)(trace, focus);
    case 'clear-down':
      return eachCall((view) => clearDown(view, action.by))(trace, focus);
    default:
      return assumed(focus, 'the step is carried out at the device');
  }
}
