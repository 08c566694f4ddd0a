// What the INVITE and its final response show.
import type { Role } from '#catalog';
import { messageOfEvent } from '#endpoints';
import { decodeMsd, parseHex } from '#msd';
import { ackIn, acksIn, quote, SERVICE_URNS } from '#ng-ecall';
import { header, parseNameAddress, sdpOf } from '#sip-message';
import { type CallView, DETECTION_LAG } from '../call-view';
import {
  excused,
  fail,
  type Judgement,
  needsPerson,
  pass,
  PENDING,
  unobservable,
  withFinding,
} from '../judgement';
import {
  findingsOf,
  isOk,
  lackOfAck,
  openingOf,
  ownPsapExcuse,
  reactionDeadline,
  remarking,
  responsesTo,
  type Sip,
  unlessRewritten,
} from './messages';

/** An IVS starts its modem within T3 of the answer. */
const MODEM_STARTS_WITHIN = 3;

/** On a line, a call counts as answered when we pick up. Our 200 may wait for a PRACK, or lose a race with a CANCEL. */
export function withOpening(
  view: CallView,
  expected: string,
  judge: (invite: Sip, final: Sip) => Judgement,
): Judgement {
  const { invite, final } = openingOf(view.call);
  if (invite && final)
    return isOk(final) || view.call.answeredAt === null
      ? judge(invite, final)
      : needsPerson(expected, `the INVITE ended in a ${final.status}`);
  return view.now < reactionDeadline(view, view.call.from, view.answeredAt)
    ? PENDING
    : needsPerson(expected, 'the trace lacks the INVITE or its response');
}

/** An emergency call of any other kind than an eCall. */
function emergencyIn(invite: Sip): string | undefined {
  const message = messageOfEvent(invite);
  const to = parseNameAddress((message && header(message, 'to')) ?? '').uri;
  return [invite.uri ?? '', to].find((uri) =>
    /^(sips?:)?urn:service:sos\b|^(sips?|tel):(112|911)([@;]|$)/i.test(uri),
  );
}

export function serviceUrn(view: CallView, service: 'automatic' | 'manual' | 'test'): Judgement {
  const expected = service === 'test' ? 'no emergency URN' : SERVICE_URNS[service];
  return withOpening(view, expected, (invite) => {
    const {
      at,
      uri = '',
      data: { urn, msd },
    } = invite;
    const emergency = service === 'test' && !urn && emergencyIn(invite);
    if (emergency) return unlessRewritten(view, 'IVS', fail(expected, quote(emergency), at));
    const seen = urn ? SERVICE_URNS[urn.service] : quote(uri);
    if (urn?.where === 'mangled')
      return unlessRewritten(view, 'IVS', fail(expected, `${seen} inside a sip: URI`, at));
    if (urn?.service === service || (!urn && service === 'test'))
      return withFinding(
        pass(expected, seen, at),
        urn?.where === 'to' ? 'the URN is in To alone: the Request-URI was replaced' : undefined,
      );
    if (!urn && view.hasRealSide && view.simulated('IVS'))
      return unobservable(
        expected,
        `${seen}: the simulator was not allowed to send a service URN to this address`,
        at,
      );
    const wrong = fail(expected, seen, at);
    // The parent URN is a lawful one, and says nothing against either trigger.
    if (!urn || (urn.service === 'ecall' && service !== 'test')) return unlessRewritten(view, 'IVS', wrong);
    const how = service === 'test' ? 'a test call' : `${service === 'manual' ? 'a' : 'an'} ${service} eCall`;
    return msdSaysSo(msd?.hex, service)
      ? wrong
      : view.unlessSetUp('IVS', wrong, `${how} was triggered`, 'trigger');
  });
}

/** The vehicle's own MSD shows that it was triggered as the step says. */
function msdSaysSo(hex: string | undefined, service: 'automatic' | 'manual' | 'test'): boolean {
  try {
    const { testCall, automaticActivation } = decodeMsd(parseHex(hex ?? '')).control;
    return service === 'test' ? testCall : !testCall && automaticActivation === (service === 'automatic');
  } catch {
    return false;
  }
}

export function msdInInvite(view: CallView): Judgement {
  const expected = 'an MSD in the INVITE, named by Call-Info';
  return withOpening(view, expected, (invite) => {
    const { at, data } = invite;
    const broken = data.findings.find(
      ({ severity, code }) => severity === 'broken' && code !== 'urn-in-sip-uri',
    );
    if (data.msd && !broken)
      return remarking(view, invite, pass(expected, `${data.msd.hex.length / 2} bytes`, at));
    if (broken) return unlessRewritten(view, 'IVS', fail(expected, broken.message, at));
    return view.unlessSetUp(
      'IVS',
      fail(expected, 'the INVITE has none', at),
      'its cell announces eCall, and nothing on the way removed the MSD',
    );
  });
}

/** Judges the ack of the INVITE's MSD, if there is one. */
function withAck(
  view: CallView,
  expected: string,
  judge: (received: boolean | undefined, invite: Sip, final: Sip) => Judgement,
): Judgement {
  return withOpening(view, expected, (invite, final) => {
    const { msd } = invite.data;
    if (!msd?.id) {
      const seen = msd ? 'the MSD has no Content-ID to acknowledge' : 'the INVITE had no MSD';
      return unlessRewritten(view, 'IVS', fail(expected, seen, invite.at));
    }
    const ack = ackIn(final.data, msd.id);
    if (ack) return judge(ack.received, invite, final);
    const early = earlyAck(view, invite);
    if (early)
      return fail(expected, `the ack is in the ${early.status}, not in the ${final.status}`, final.at);
    const lacking = fail(expected, lackOfAck(final), final.at);
    // A border controller may pass the headers on and drop a part, in either direction.
    return final.data.controls.length > 0 ? lacking : unlessRewritten(view, 'PSAP', lacking);
  });
}

const earlyAck = ({ call }: CallView, invite: Sip): Sip | undefined =>
  responsesTo(call, invite).find(({ status = 0, data }) => status < 200 && ackIn(data, invite.data.msd?.id));

export function acknowledged(view: CallView): Judgement {
  const expected = 'an ack of the MSD with received="true"';
  return withAck(view, expected, (received, { data: { msd } }, final) => {
    if (received) return remarking(view, final, pass(expected, `in the ${final.status}`, final.at));
    const why = msd?.error ? `, and the MSD is damaged: ${msd.error}` : '';
    const seen = `the ack has ${received === false ? 'received="false"' : 'no value for received'}${why}`;
    return excused(
      fail(expected, seen, final.at),
      msd?.error ? undefined : ownPsapExcuse(view.call, view.hasRealSide),
    );
  });
}

export function msdRejected(view: CallView): Judgement {
  const expected = 'an ack of the damaged MSD with received="false"';
  return withAck(view, expected, (received, invite, final) => {
    if (!invite.data.msd?.error)
      return view.unlessSetUp(
        'IVS',
        fail(expected, 'the MSD is not damaged', invite.at),
        'the IVS was set to damage it',
      );
    if (received === undefined) return fail(expected, 'the ack has no value for received', final.at);
    return received
      ? view.breaksOurRule('PSAP', 'the bytes are no MSD', expected, 'the ack has received="true"', final.at)
      : remarking(view, final, pass(expected, `in the ${final.status}`, final.at));
  });
}

export function notAcknowledged(view: CallView): Judgement {
  const expected = 'an answer without an ack';
  return withOpening(view, expected, (_, { at, data }) =>
    acksIn(data).length === 0
      ? pass(expected, 'the 200 has none', at)
      : view.unlessSetUp(
          'PSAP',
          fail(expected, 'the 200 has one', at),
          'the PSAP was set to ignore NG-eCall',
        ),
  );
}

export function noModem(view: CallView): Judgement {
  const expected = 'no modem signal from the IVS';
  const signal = view.first('PUSH') ?? view.first('SYNC');
  const until = view.answeredAt + MODEM_STARTS_WITHIN + DETECTION_LAG;
  if (!signal) {
    if (view.hasRealSide && view.endedBefore(view.answeredAt + MODEM_STARTS_WITHIN))
      return unobservable(expected, 'the call ended too soon to tell', view.call.endedAt ?? 0);
    return view.isPast(until) ? pass(expected, 'none', until) : PENDING;
  }
  const start = view.first('START');
  if (start && start.at < signal.at)
    return withFinding(
      pass(expected, 'none until the PSAP sent START', start.at),
      'the PSAP asked for the MSD by the modem as well',
    );
  return unlessRewritten(view, 'IVS', fail(expected, 'it began its initiation signal', signal.at));
}

export function wellFormed(view: CallView, side: Role): Judgement {
  const expected = 'a message as RFC 8147 describes it';
  return withOpening(view, expected, (invite, final) => {
    const { at, data } = side === view.call.from ? invite : final;
    const broken = findingsOf(data, 'broken');
    if (broken) return unlessRewritten(view, side, fail(expected, broken, at));
    const isInvite = data === invite.data;
    if (!data.receivesInfo && !data.msd && data.controls.length === 0)
      return unlessRewritten(view, side, fail(expected, 'it has nothing of NG-eCall', at));
    const departures = [
      findingsOf(data),
      !data.receivesInfo && (isInvite || invite.data.receivesInfo) && 'Recv-Info does not name the package',
      isInvite && !data.acceptsControl && 'Accept does not name the control block',
      !isInvite && earlyAck(view, invite) && 'a provisional response has an ack',
    ].filter(Boolean);
    if (departures.length === 0) return pass(expected, 'no departure', at);
    return view.breaksOurRule(side, departures.join('; '), expected, 'it can be read', at);
  });
}

export function callBackMarked(view: CallView): Judgement {
  const expected = 'Priority: psap-callback and Recv-Info';
  if (view.call.from !== 'PSAP') return needsPerson(expected, 'no step has called the vehicle back');
  return withOpening(view, expected, (invite) => {
    const { callBack, receivesInfo, acceptsControl } = invite.data;
    const lacking = [!callBack && 'Priority', !receivesInfo && 'Recv-Info'].filter(Boolean);
    if (lacking.length > 0)
      return unlessRewritten(view, 'PSAP', fail(expected, `no ${lacking.join(' and no ')}`, invite.at));
    const marked = remarking(view, invite, pass(expected, 'both', invite.at));
    return acceptsControl ? marked : withFinding(marked, 'Accept does not name the control block');
  });
}

function sdpIn(sip: Sip): string {
  const message = messageOfEvent(sip);
  return message ? sdpOf(message) : '';
}

/** For each AMR payload type of a message's SDP, whether it is octet-aligned. */
function packings(sip: Sip): Map<string, boolean> {
  const sdp = sdpIn(sip);
  const isAligned = (type: string): boolean =>
    new RegExp(`^a=fmtp:${type}\\s.*octet-align\\s*=\\s*1`, 'im').test(sdp);
  return new Map(
    [...sdp.matchAll(/^a=rtpmap:(\d+)\s+AMR(?:-WB)?\//gim)].map(([, type]) => [type, isAligned(type)]),
  );
}

/** `octetAligned`: the step is about that packing. */
export function answerMatchesOffer(view: CallView, octetAligned = false): Judgement {
  const expected = 'AMR in the packing that was offered';
  return withOpening(view, expected, (invite, final) => {
    const offer = packings(invite);
    // The answer may have come early, in a 183.
    const early = responsesTo(view.call, invite).filter(({ status = 0 }) => status < 200);
    const answer = [...early, final].findLast(sdpIn);
    const [type, aligned] = (answer && [...packings(answer)].at(0)) ?? [];
    if (offer.size === 0 || type === undefined)
      return needsPerson(expected, `the ${offer.size === 0 ? 'offer' : 'answer'} has no AMR`);
    const seen = aligned ? 'octet-aligned' : 'bandwidth-efficient';
    const fits = offer.has(type) ? offer.get(type) === aligned : [...offer.values()].includes(!!aligned);
    if (fits && octetAligned && !aligned)
      return needsPerson(expected, 'the offer was not of octet-aligned AMR alone');
    return fits
      ? pass(expected, seen, final.at)
      : fail(expected, `the answer makes payload type ${type} ${seen}, and the offer did not`, final.at);
  });
}
