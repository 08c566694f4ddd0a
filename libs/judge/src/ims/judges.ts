import { established } from '../dialling';
import { cleared } from '../in-band/clearing';
import { eachCall, judgesFor } from '../judge';
import { ims, msdInBand } from './bearer';
import * as info from './info';
import * as invite from './invite';
import { dialsAgain, noRedial, refused } from './refusal';

export const imsJudges = judgesFor(ims, {
  established(trace, focus) {
    const up = established(trace, focus);
    if (up.outcome !== 'pass') return up;
    const inSip = eachCall((view) => invite.withOpening(view, up.evidence.expected, () => up))(trace, focus);
    return inSip.outcome === 'pass' ? up : inSip;
  },
  'service-urn': eachCall((view, { service }) => invite.serviceUrn(view, service)),
  'msd-in-invite': eachCall(invite.msdInInvite),
  acknowledged: eachCall(invite.acknowledged),
  'msd-rejected': eachCall(invite.msdRejected),
  'not-acknowledged': eachCall(invite.notAcknowledged),
  'no-modem': eachCall(invite.noModem),
  'msd-in-band': eachCall(msdInBand),
  'well-formed': eachCall((view, { side }) => invite.wellFormed(view, side)),
  'call-back-marked': eachCall(invite.callBackMarked),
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
