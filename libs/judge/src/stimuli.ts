import type { Action } from '#catalog';
import type { Trace } from '#endpoints';
import { answeredCalls, type CallView } from './call-view';
import { clearDownExcuse } from './coding-profile';
import { answered } from './dialling';
import { eachCall, eachTransfer } from './judge';
import { attempts, excused, type Focus, type Judgement, pass, PENDING, unobservable } from './judgement';
import { ackDeadline } from './transfer';

const LONGEST_QUEUE = 60;

function alAckSent(view: CallView, value: number): Judgement {
  const expected = `AL-ACK ${value}`;
  const values = view.acks.flatMap((ack) => (ack.type === 'HLACK' ? [ack] : []));
  const sent = values.find((ack) => ack.value === value);
  if (sent) return pass(expected, expected, sent.at);
  const seen = values.length > 0 ? `AL-ACK ${values[0].value}` : 'no AL-ACK';
  return excused(view.missing(ackDeadline(view), expected, seen), clearDownExcuse(view));
}

function atDesk(view: CallView, type: 'ROUTED' | 'OPERATOR'): Judgement {
  const expected = type === 'ROUTED' ? 'the call is routed' : 'an operator picks up';
  if (!view.simulated('PSAP')) return unobservable(expected, "the PSAP's desks are not observed");
  const event = view.first(type);
  return event
    ? pass(expected, 'done', event.at)
    : view.missing(view.answeredAt + LONGEST_QUEUE, expected, 'not done');
}

function clearDown(view: CallView): Judgement {
  const event = view.all('HLACK').find(({ value }) => value === 2) ?? view.first('CLEAR');
  return event
    ? pass('the call is ended', event.type === 'HLACK' ? 'AL-ACK 2' : 'cleared', event.at)
    : PENDING;
}

/** When a real PSAP asked for a new MSD, on the run's clock; undefined until it has, on every call. */
export function requestedAt(trace: Trace, focus: Focus): number | undefined {
  const times = answeredCalls(trace, focus).map((view) => {
    // On an eCall, the first run of STARTs is the first request.
    const from = view.call.from === 'IVS' ? (view.acks.at(0)?.at ?? view.transferDeadline) : view.since;
    return view.call.startedAt + (view.first('START', from)?.at ?? view.call.endedAt ?? Infinity);
  });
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
      return eachTransfer((view) => alAckSent(view, action.value))(trace, focus);
    case 'queue':
    case 'operator-answers':
      return eachCall((view) => atDesk(view, action.do === 'queue' ? 'ROUTED' : 'OPERATOR'))(trace, focus);
    case 'clear-down':
      return eachCall(clearDown)(trace, focus);
    default:
      return unobservable('the step is carried out at the device', 'the line does not show it');
  }
}
