import type { Action } from '#catalog';
import type { Trace } from '#endpoints';
import { asksForMsd } from '#ng-ecall';
import { answeredCalls, type CallView } from '../call-view';
import { eachCall } from '../judge';
import { type Focus, type Judgement, pass, PENDING } from '../judgement';
import { endedFirst } from '../readiness';
import { foreignInfoFrom, updateOf } from './info';
import { infosFrom, requestsIn, type Sip } from './messages';

export type InfoAction = Action & {
  do: 'request-msd' | 'request-unknown' | 'send-msd' | 'send-foreign-info';
};

function infoFor(view: CallView, action: InfoAction): Sip | undefined {
  if (action.do === 'send-foreign-info') return foreignInfoFrom(view, action.side);
  if (action.do === 'send-msd') return updateOf(view);
  return infosFrom(view, 'PSAP').find((info) =>
    requestsIn(info).some(({ request }) => asksForMsd(request) === (action.do === 'request-msd')),
  );
}

/** Has a real device sent the INFO that a stimulus asks for? A wait for a person to act has no deadline. */
export function confirmInfo(trace: Trace, focus: Focus, action: InfoAction, expected: string): Judgement {
  return eachCall((view) => {
    const info = infoFor(view, action);
    if (info) return pass(expected, 'an INFO', info.at);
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
