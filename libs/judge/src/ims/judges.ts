import { CallView } from '../call-view';
import { established } from '../dialling';
import { cleared } from '../in-band/clearing';
import { eachCall, judgesFor } from '../judge';
import { attempts, currentCalls } from '../judgement';
import { ims, msdInBand } from './bearer';
import * as info from './info';
import * as invite from './invite';
import { openingOf } from './messages';
import { dialsAgain, noRedial, refused } from './refusal';

/** An INVITE says what it says even if it is refused. */
const eachInvite: typeof eachCall = (judgeCall) => (trace, focus, what) => {
  const refusal = attempts(trace, focus).find((call) => call.answeredAt === null && openingOf(call).final);
  return refusal && focus.lines === 1 && currentCalls(trace, focus).length === 0
    ? judgeCall(new CallView(trace, refusal, focus), what)
    : eachCall(judgeCall)(trace, focus, what);
};

export const imsJudges = judgesFor(ims, {
  established(trace, focus) {
    const up = established(trace, focus);
    if (up.outcome !== 'pass') return up;
    const inSip = eachCall((view) => invite.withOpening(view, up.evidence.expected, () => up))(trace, focus);
    return inSip.outcome === 'pass' ? up : inSip;
  },
  'service-urn': eachInvite((view, { service }) => invite.serviceUrn(view, service)),
  'msd-in-invite': eachInvite(invite.msdInInvite),
  acknowledged: eachCall(invite.acknowledged),
  'msd-rejected': eachCall(invite.msdRejected),
  'not-acknowledged': eachCall(invite.notAcknowledged),
  'no-modem': eachCall(invite.noModem),
  'msd-in-band': eachCall(msdInBand),
  'well-formed': (trace, focus, { side }) =>
    (side === (focus.from ?? 'IVS') ? eachInvite : eachCall)((view) => invite.wellFormed(view, side))(
      trace,
      focus,
    ),
  'call-back-marked': eachInvite(invite.callBackMarked),
  'answer-matches-offer': eachCall((view, { octetAligned }) => invite.answerMatchesOffer(view, octetAligned)),
  'request-accepted': eachCall(info.requestAccepted),
  'msd-in-info': eachCall(info.msdInInfo),
  'request-refused': eachCall(info.requestRefused),
  'update-not-acknowledged': eachCall(info.updateNotAcknowledged),
  'unrequested-acknowledged': eachCall(info.unrequestedAcknowledged),
  'package-refused': eachCall((view, { side }) => info.packageRefused(view, side)),
  'stays-up': eachCall((view, { side, seconds }) => info.staysUp(view, side, seconds)),
  refused,
  'no-redial': noRedial,
  'dials-again': dialsAgain,
  cleared: eachCall(cleared),
});
