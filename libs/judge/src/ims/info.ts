// What the INFO requests of a call, and their responses, show.
import type { Role } from '#catalog';
import { opposite } from '#endpoints';
import { ackIn, acksIn, asksForMsd, quote, REFUSAL_REASONS } from '#ng-ecall';
import type { CallView } from '../call-view';
import {
  excused,
  fail,
  type Judgement,
  needsPerson,
  pass,
  PENDING,
  seconds,
  unobservable,
  withFinding,
} from '../judgement';
import {
  hasAnnounced,
  infosFrom,
  isLegacy,
  isOk,
  openingOf,
  reactionDeadline,
  remarking,
  requestsIn,
  responseTo,
  type Sip,
  spoiltInfoFrom,
  unlessCutShort,
  unlessRewritten,
} from './messages';

/** Our own INFO is on the line by then. */
const SENT_WITHIN = 2;
/** How long we watch for an ack that must not come. */
const NO_ACK_FOR = 3;
/** A call that ends so soon after an INFO was hardly ended by a person. */
const AT_ONCE = 1.5;
/** What a proxy says when it gets no response, or cannot pass a request on. */
const NOT_DELIVERED = [408, 480, 482, 483, 502, 503, 504];
const IN_RESPONSE = 'the ack is in the response to the INFO, not in an INFO of its own';

function lacking(view: CallView, side: Role, after: Sip, expected: string, seen: string): Judgement {
  const deadline = reactionDeadline(view, side, after.at);
  return unlessCutShort(view, deadline, view.missing(deadline, expected, seen));
}

/** For an INFO that the IVS owes. If one came without its part, that may have been lost on the way. */
function lackingInfo(view: CallView, request: Sip, expected: string, seen: string): Judgement {
  const spoilt = spoiltInfoFrom(view, 'IVS');
  const judgement = lacking(view, 'IVS', request, expected, spoilt?.seen ?? seen);
  return spoilt ? unlessRewritten(view, 'IVS', judgement) : judgement;
}

function withResponse(
  view: CallView,
  info: Sip,
  expected: string,
  judge: (response: Sip) => Judgement,
): Judgement {
  const response = responseTo(view.call, info);
  if (response) return judge(response);
  const side = opposite(info.side);
  return excused(
    lacking(view, side, info, expected, 'no response to the INFO'),
    view.hasRealSide ? 'it may not have got through' : undefined,
  );
}

/** A proxy that does not know INFO answers in the device's place. */
const turnedDown = (view: CallView, expected: string, { side, status = 0, at }: Sip): Judgement => {
  const failure = fail(expected, `the INFO was answered with ${status}`, at);
  if (view.hasRealSide && [481, 500].includes(status))
    return excused(failure, 'messages may have overtaken each other');
  return [400, 415, 469].includes(status) && hasAnnounced(view, side)
    ? failure
    : unlessRewritten(view, side, failure);
};

function withRequest(view: CallView, expected: string, judge: (request: Sip) => Judgement): Judgement {
  const request = infosFrom(view, 'PSAP').find((info) => requestsIn(info).length > 0);
  if (request) return judge(request);
  if (!view.isPast(view.since + SENT_WITHIN)) return PENDING;
  const { invite, final } = openingOf(view.call);
  const silent = [invite, final].find((sip) => sip && !sip.data.receivesInfo);
  if (!silent && !isLegacy(view)) return needsPerson(expected, 'the PSAP has sent no request');
  const why = silent
    ? `the ${silent.side} has not announced the INFO package`
    : 'the call is not in NG-eCall operation';
  const failure = fail(expected, `${why}, so no request was sent`, view.since);
  return unlessRewritten(view, view.simulated('IVS') ? 'PSAP' : 'IVS', failure);
}

export function requestAccepted(view: CallView): Judgement {
  const expected = 'a 200 to the request';
  return withRequest(view, expected, (request) =>
    withResponse(view, request, expected, (response) =>
      isOk(response)
        ? remarking(view, request, pass(expected, `${response.status}`, response.at))
        : turnedDown(view, expected, response),
    ),
  );
}

export const updateOf = (view: CallView): Sip | undefined =>
  infosFrom(view, 'IVS').find(({ data }) => data.msd);

export function msdInInfo(view: CallView): Judgement {
  const expected = 'an MSD in an INFO of the eCall package';
  const update = updateOf(view);
  if (update) {
    const arrived = pass(expected, `${seconds(update.at - view.since)} after the request`, update.at);
    return update.data.infoPackage === 'ecall'
      ? remarking(view, update, arrived)
      : view.breaksOurRule(
          'IVS',
          'Info-Package does not name the eCall package',
          expected,
          'an MSD in an INFO',
          update.at,
        );
  }
  return withRequest(view, expected, (request) => {
    const response = responseTo(view.call, request);
    if (!response) return withResponse(view, request, expected, () => PENDING);
    if (!isOk(response)) return turnedDown(view, expected, response);
    if (response.data.msd)
      return fail(expected, 'the MSD is in the 200 to the request, as in an early draft', response.at);
    const [refusal] = infosFrom(view, 'IVS').flatMap(({ at, data }) =>
      acksIn(data).flatMap(({ results = [] }) =>
        results.filter(({ success }) => !success).map((result) => ({ ...result, at })),
      ),
    );
    if (refusal)
      return fail(expected, `the IVS refused, with the reason ${quote(refusal.reason ?? '')}`, refusal.at);
    return lackingInfo(view, request, expected, 'the IVS accepted the request and sent no MSD');
  });
}

/** The 200 says nothing of the content (RFC 8147, 9), which the judges of the MSD look at. */
export function updateAccepted(view: CallView): Judgement {
  const expected = 'a new MSD at the PSAP';
  const update = updateOf(view);
  if (!update) return msdInInfo(view);
  return withResponse(view, update, expected, (response) =>
    isOk(response)
      ? pass(expected, 'its INFO was accepted', response.at)
      : turnedDown(view, expected, response),
  );
}

/** Wherever the PSAP has put it. An IVS may give each of its MSDs the same Content-ID. */
function ackOf(view: CallView, update: Sip): Sip | undefined {
  const id = update.data.msd?.id;
  const messages = view.all('SIP', update.at);
  const later = messages.slice(messages.indexOf(update) + 1);
  const next = later.findIndex(({ side, data }) => side === 'IVS' && data.msd?.id === id);
  return later
    .slice(0, next < 0 ? undefined : next)
    .find(({ side, data }) => side === 'PSAP' && ackIn(data, id));
}

export function updateNotAcknowledged(view: CallView): Judgement {
  const expected = 'no ack of the requested MSD';
  const update = updateOf(view);
  if (!update) return msdInInfo(view);
  const ack = ackOf(view, update);
  if (ack) return fail(expected, 'the PSAP sent one', ack.at);
  // An ack in an INFO follows the response, however late that is.
  return withResponse(view, update, expected, ({ at }) => {
    if (!view.isPast(at + NO_ACK_FOR)) return PENDING;
    const clear = view.first('CLEAR');
    return view.hasRealSide && clear && clear.side !== 'PSAP' && clear.at < at + NO_ACK_FOR
      ? unobservable(expected, `the ${clear.side} ended the call too soon to tell`, clear.at)
      : pass(expected, 'none', update.at);
  });
}

export function unrequestedAcknowledged(view: CallView): Judgement {
  const expected = 'an ack of the unrequested MSD';
  const update = updateOf(view);
  if (!update)
    return view.isPast(view.since + SENT_WITHIN) ? needsPerson(expected, 'the IVS has sent none') : PENDING;
  const ack = ackOf(view, update);
  const { id, error } = update.data.msd ?? {};
  if (ack) {
    const findings = [
      ack.status && IN_RESPONSE,
      !error && !ackIn(ack.data, id)?.received && 'the ack does not say received="true"',
    ];
    return withFinding(
      remarking(view, ack, pass(expected, ack.status ? `in the ${ack.status}` : 'in an INFO', ack.at)),
      findings.filter(Boolean).join('; ') || undefined,
    );
  }
  const accepted = updateAccepted(view);
  if (accepted.outcome !== 'pass') return accepted;
  if (!id || !hasAnnounced(view, 'IVS')) {
    const why = id ? 'the IVS has not announced the INFO package' : 'the MSD has no Content-ID';
    return unlessRewritten(view, 'IVS', fail(expected, `${why}, so none can be sent`, update.at));
  }
  // A PSAP that has just asked takes this MSD for the answer.
  const asked =
    view.hasRealSide && infosFrom(view, 'PSAP', update.at - 5).some((info) => requestsIn(info).length > 0);
  return excused(
    lacking(view, 'PSAP', update, expected, 'none'),
    asked ? 'the PSAP had asked for an MSD just then' : undefined,
  );
}

export function requestRefused(view: CallView): Judgement {
  const expected = 'an ack of the request with success="false" and a reason';
  return withRequest(view, expected, (request) => {
    const requests = requestsIn(request);
    const { id } = requests.find((one) => !asksForMsd(one.request)) ?? requests[0];
    if (!id)
      return unlessRewritten(view, 'PSAP', fail(expected, 'the request has no Content-ID', request.at));
    const answers = view
      .all('SIP', request.at)
      .filter(({ side, data }) => side === 'IVS' && acksIn(data).length > 0);
    const refusalIn = ({ data }: Sip) => ackIn(data, id)?.results?.find(({ success }) => !success);
    // An IVS may first say that it has the request, and refuse it later.
    const answer = answers.find(refusalIn);
    const result = answer && refusalIn(answer);
    if (!answer || !result) {
      const instead = answers.some(({ data }) => ackIn(data, id))
        ? 'no actionResult says success="false"'
        : answers.length > 0 && 'the ack names another part than the request';
      const seen = instead || (updateOf(view) ? 'the IVS sent an MSD instead' : 'none');
      return lackingInfo(view, request, expected, seen);
    }
    if (!result.reason) return fail(expected, 'it gives no reason', answer.at);
    const refused = remarking(
      view,
      answer,
      pass(expected, `the reason is ${quote(result.reason)}`, answer.at),
    );
    if (answer.status) return withFinding(refused, IN_RESPONSE);
    return REFUSAL_REASONS.includes(result.reason)
      ? refused
      : withFinding(refused, `${quote(result.reason)} is not a registered reason`);
  });
}

const foreignInfoFrom = (view: CallView, side: Role): Sip | undefined =>
  infosFrom(view, side).find(({ data }) => data.infoPackage === 'other');

export function packageRefused(view: CallView, side: Role): Judgement {
  const expected = '469 to the unknown package';
  const info = foreignInfoFrom(view, opposite(side));
  if (!info)
    return view.isPast(view.since + SENT_WITHIN) ? needsPerson(expected, 'no such INFO was sent') : PENDING;
  return withResponse(view, info, expected, ({ status = 0, at }) => {
    if (status === 469) return pass(expected, '469', at);
    return view.hasRealSide && NOT_DELIVERED.includes(status)
      ? needsPerson(expected, `the ${status} may be a proxy's, for an INFO that did not get through`)
      : view.breaksOurRule(side, 'RFC 6086 asks for 469', expected, `it answered ${status}`, at);
  });
}

export function staysUp(view: CallView, side: Role, needed = 5): Judgement {
  const expected = `the ${side} keeps the call up for ${needed} s`;
  const info = foreignInfoFrom(view, opposite(side));
  // A device that is slow to answer the INFO is as slow to hang up on it.
  const until = ((info && responseTo(view.call, info)?.at) ?? view.since) + needed;
  const clear = view.first('CLEAR', 0);
  if (!clear || clear.at >= until) return view.now >= until ? pass(expected, 'it did', until) : PENDING;
  const seen = `the ${clear.side} ended it after ${seconds(clear.at - view.since)}`;
  if (clear.side !== side) return (view.hasRealSide ? unobservable : fail)(expected, seen, clear.at);
  const provoked = info !== undefined && clear.at < info.at + AT_ONCE;
  const failure = fail(expected, seen, clear.at);
  return provoked ? failure : view.unlessSetUp(side, failure, 'nobody hung up there');
}
