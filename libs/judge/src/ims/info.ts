// What the INFO requests of a call, and their responses, show.
import type { Role } from '#catalog';
import { opposite } from '#endpoints';
import { ackIn, acksIn, quote, REFUSAL_REASONS } from '#ng-ecall';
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
  infosFrom,
  isLegacy,
  openingOf,
  reactionDeadline,
  remarking,
  requestsIn,
  responseTo,
  type Sip,
  unlessCutShort,
  unlessRewritten,
} from './messages';

/** Our own INFO is on the line by then. */
const SENT_WITHIN = 2;
/** How long we watch for an ack that must not come. */
const NO_ACK_FOR = 3;
/** A call that ends so soon after an INFO was hardly ended by a person. */
const AT_ONCE = 1.5;

const isOk = ({ status = 0 }: Sip): boolean => status >= 200 && status < 300;

function lacking(view: CallView, side: Role, after: Sip, expected: string, seen: string): Judgement {
  const deadline = reactionDeadline(view, side, after.at);
  return unlessCutShort(view, deadline, view.missing(deadline, expected, seen));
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
  return [400, 415, 469].includes(status) ? failure : unlessRewritten(view, side, failure);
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
    return lacking(view, 'IVS', request, expected, 'the IVS accepted the request and sent no MSD');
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

/** Wherever the PSAP has put it. */
const ackOf = (view: CallView, { at, data }: Sip): Sip | undefined =>
  view.all('SIP', at).find((sip) => sip.side === 'PSAP' && ackIn(sip.data, data.msd?.id));

export function updateNotAcknowledged(view: CallView): Judgement {
  const expected = 'no ack of the requested MSD';
  const update = updateOf(view);
  if (!update) return msdInInfo(view);
  const ack = ackOf(view, update);
  if (ack) return fail(expected, 'the PSAP sent one', ack.at);
  return view.isPast(update.at + NO_ACK_FOR) ? pass(expected, 'none', update.at) : PENDING;
}

export function unrequestedAcknowledged(view: CallView): Judgement {
  const expected = 'an ack of the unrequested MSD';
  const update = updateOf(view);
  if (!update)
    return view.isPast(view.since + SENT_WITHIN) ? needsPerson(expected, 'the IVS has sent none') : PENDING;
  const ack = ackOf(view, update);
  if (ack)
    return withFinding(
      remarking(view, ack, pass(expected, ack.status ? `in the ${ack.status}` : 'in an INFO', ack.at)),
      ack.status ? 'the ack is in the response to the INFO, not in an INFO of its own' : undefined,
    );
  const accepted = updateAccepted(view);
  if (accepted.outcome !== 'pass') return accepted;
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
    const [{ id }] = requestsIn(request);
    const answer = view
      .all('SIP', request.at)
      .find(({ side, data }) => side === 'IVS' && acksIn(data).length > 0);
    if (!answer)
      return lacking(view, 'IVS', request, expected, updateOf(view) ? 'the IVS sent an MSD instead' : 'none');
    const ack = ackIn(answer.data, id);
    const result = ack?.results?.find(({ success }) => !success);
    if (!ack) return fail(expected, 'the ack names another part than the request', answer.at);
    if (!result?.reason)
      return fail(
        expected,
        result ? 'it gives no reason' : 'no actionResult says success="false"',
        answer.at,
      );
    const refused = remarking(
      view,
      answer,
      pass(expected, `the reason is ${quote(result.reason)}`, answer.at),
    );
    if (answer.status)
      return withFinding(refused, 'the ack is in the response to the INFO, not in an INFO of its own');
    return REFUSAL_REASONS.includes(result.reason)
      ? refused
      : withFinding(refused, `${quote(result.reason)} is not a registered reason`);
  });
}

export const foreignInfoFrom = (view: CallView, side: Role): Sip | undefined =>
  infosFrom(view, side).find(({ data }) => data.infoPackage === 'other');

export function packageRefused(view: CallView, side: Role): Judgement {
  const expected = '469 to the unknown package';
  const info = foreignInfoFrom(view, opposite(side));
  if (!info)
    return view.isPast(view.since + SENT_WITHIN) ? needsPerson(expected, 'no such INFO was sent') : PENDING;
  return withResponse(view, info, expected, ({ status, at }) =>
    status === 469
      ? pass(expected, '469', at)
      : view.breaksOurRule(side, 'RFC 6086 asks for 469', expected, `it answered ${status}`, at),
  );
}

export function staysUp(view: CallView, side: Role, needed = 5): Judgement {
  const expected = `the ${side} keeps the call up for ${needed} s`;
  const until = view.since + needed;
  const clear = view.first('CLEAR');
  if (!clear || clear.at >= until) return view.now >= until ? pass(expected, 'it did', until) : PENDING;
  const seen = `the ${clear.side} ended it after ${seconds(clear.at - view.since)}`;
  if (clear.side !== side) return (view.hasRealSide ? unobservable : fail)(expected, seen, clear.at);
  const info = foreignInfoFrom(view, opposite(side));
  const provoked = info !== undefined && clear.at < info.at + AT_ONCE;
  const failure = fail(expected, seen, clear.at);
  return provoked ? failure : view.unlessSetUp(side, failure, 'nobody hung up there');
}
