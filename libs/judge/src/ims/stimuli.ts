import type { Action, Role } from '#catalog';
import type { Trace } from '#endpoints';
import { asksForMsd } from '#ng-ecall';
import { answeredCalls, type CallView } from '../call-view';
import { eachCall } from '../judge';
import { type Focus, type Judgement, needsPerson, pass, PENDING } from '../judgement';
import { endedFirst } from '../readiness';
import { infosFrom, requestsIn, type Sip, spoiltInfoFrom } from './messages';

export type InfoAction = Action & {
  do: 'request-msd' | 'request-unknown' | 'send-msd' | 'send-foreign-info';
};

export const senderOf = (action: InfoAction): Role =>
  action.do === 'send-foreign-info' ? action.side : action.do === 'send-msd' ? 'IVS' : 'PSAP';

/** Less than a frame, which is the step of a trace's clock. */
const A_MOMENT = 0.01;

function infoFor(view: CallView, action: InfoAction): Sip | undefined {
  // The INFO of the stimulus before is not that of this one.
  const from = view.since > view.answeredAt ? view.since + A_MOMENT : view.since;
  return infosFrom(view, senderOf(action), from).find((info) => {
    if (action.do === 'send-foreign-info') return info.data.infoPackage === 'other';
    if (action.do === 'send-msd') return info.data.msd;
    return requestsIn(info).some(({ request }) => asksForMsd(request) === (action.do === 'request-msd'));
  });
}

/** Has a real device sent the INFO that a stimulus asks for? A wait for a person to act has no deadline. */
export function confirmInfo(trace: Trace, focus: Focus, action: InfoAction, expected: string): Judgement {
  return eachCall((view) => {
    const info = infoFor(view, action);
    if (info) return pass(expected, 'an INFO', info.at);
    const spoilt = action.do !== 'send-foreign-info' && spoiltInfoFrom(view, senderOf(action));
    if (spoilt) return needsPerson(expected, spoilt.seen);
    return view.call.endedAt === null ? PENDING : endedFirst(view, expected);
  })(trace, focus);
}

/** When the first of those was sent, on the run's clock. */
export const infoSentAt = (trace: Trace, focus: Focus, action: InfoAction): number =>
  Math.min(
    trace.now,
    ...answeredCalls(trace, focus).map(
      (view) => view.call.startedAt + (infoFor(view, action)?.at ?? Infinity),
    ),
  );
