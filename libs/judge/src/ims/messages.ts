// The SIP messages of a call, as the judges ask for them.
import type { Role } from '#catalog';
import type { CallTrace } from '#endpoints';
import { ackIn, acksIn, type ControlRequest, type EcallData, quote } from '#ng-ecall';
import type { CallView, EventOf } from '../call-view';
import { type Decision, excused, type Judgement, withFinding } from '../judgement';

export type Sip = EventOf<'SIP'>;

/** SIP repeats a request over UDP for so long (RFC 3261, 17.1.2.2). */
const TRANSACTION_SECONDS = 32;
const SIMULATOR_SECONDS = 3;

/** When a side must have reacted to what happened `at`. */
export const reactionDeadline = (view: CallView, side: Role, at: number): number =>
  at + (view.simulated(side) && !view.hasRealSide ? SIMULATOR_SECONDS : TRANSACTION_SECONDS);

export const messagesOf = ({ events }: CallTrace): Sip[] => events.filter((event) => event.type === 'SIP');

export const isOk = ({ status = 0 }: Sip): boolean => status >= 200 && status < 300;

/** The provisional ones too. */
export const responsesTo = (call: CallTrace, request: Sip): Sip[] =>
  messagesOf(call).filter(
    ({ side, method, cseq, status }) =>
      side !== request.side && method === request.method && cseq === request.cseq && status,
  );

/** Where a proxy has forked the request, one branch's success counts. */
export function responseTo(call: CallTrace, request: Sip): Sip | undefined {
  const finals = responsesTo(call, request).filter(({ status = 0 }) => status >= 200);
  return finals.find(isOk) ?? finals.at(0);
}

/** The INVITE that opened the call, and its final response. A challenge, a 421 or a 422 leads to a second INVITE. */
export function openingOf(call: CallTrace): { invite?: Sip; final?: Sip } {
  const invites = messagesOf(call).filter(
    ({ side, method, status }) => side === call.from && method === 'INVITE' && !status,
  );
  const invite = invites.find((one) => responsesTo(call, one).some(isOk)) ?? invites.at(-1);
  return { invite, final: invite && responseTo(call, invite) };
}

/** Whether a side's INVITE or answer has the package in Recv-Info. Without that, it need take no INFO. */
export function hasAnnounced({ call }: CallView, side: Role): boolean {
  const { invite, final } = openingOf(call);
  return (side === call.from ? invite : final)?.data.receivesInfo ?? false;
}

/** The INFO requests of one side, from the latest stimulus on. One that has overtaken the 200 is not among them. */
export function infosFrom(view: CallView, side: Role, from = view.since): Sip[] {
  const { final } = openingOf(view.call);
  const messages = view.all('SIP', from);
  return messages
    .slice(final ? messages.indexOf(final) + 1 : 0)
    .filter((sip) => sip.side === side && sip.method === 'INFO' && !sip.status);
}

/** An INFO whose MSD or control block is lost or cannot be read, and what is wrong with it. */
export function spoiltInfoFrom(view: CallView, side: Role): { at: number; seen: string } | undefined {
  const info = infosFrom(view, side).find(
    ({ data }) => data.infoPackage === 'ecall' && !data.msd && data.controls.length === 0,
  );
  const why = info && (findingsOf(info.data, 'broken') ?? 'it has no MSD and no control block');
  return info && { at: info.at, seen: `the ${side} sent an INFO, but ${why}` };
}

export const requestsIn = ({ data }: Sip): { id?: string; request: ControlRequest }[] =>
  data.controls.flatMap(({ id, requests = [] }) => requests.map((request) => ({ id, request })));

/** Whether the steps are about an MSD that was asked for, and not the INVITE's. */
export const isUpdate = ({ call, focus }: CallView): boolean =>
  call.from === 'PSAP' || focus.since > call.startedAt;

/** Whether MSDs are left to the modem: SIP has brought none, or the answer did not acknowledge it (RFC 8147, 9). */
export function isLegacy({ call }: CallView): boolean {
  const { invite, final } = openingOf(call);
  if (!invite || !final) return false;
  if (call.from === 'PSAP') return !invite.data.receivesInfo || !final.data.receivesInfo;
  return !invite.data.msd || !ackIn(final.data, invite.data.msd.id);
}

/** What a response says of an MSD that it does not acknowledge. */
export function lackOfAck({ status, data }: Sip): string {
  const other = acksIn(data).at(0);
  if (other) return `the ack in the ${status} names ${quote(other.ref)}, which is not the MSD`;
  return data.error ?? `the ${status} has no ack`;
}

/** Our PSAP may lack the version of a real IVS's good MSD. */
export function ownPsapExcuse({ events }: CallTrace, hasRealSide: boolean): string | undefined {
  const error = events.find((event) => event.type === 'MSD_SHOWN')?.error;
  return hasRealSide && error ? `our own PSAP says: ${error}` : undefined;
}

export const findingsOf = ({ findings }: EcallData, severity?: 'tolerated' | 'broken'): string | undefined =>
  findings
    .filter((finding) => finding.severity === (severity ?? finding.severity))
    .slice(0, 4)
    .map(({ message }) => message)
    .join('; ') || undefined;

/** Adds how a real device's message departs from the RFC. A simulator's is for the step about form. */
export const remarking = (view: CallView, { side, data }: Sip, decision: Decision): Decision =>
  view.simulated(side) ? decision : withFinding(decision, findingsOf(data));

/** For a header or part that is missing from a real device's message. */
export const unlessRewritten = (view: CallView, side: Role, judgement: Judgement): Judgement =>
  excused(
    judgement,
    view.simulated(side) ? undefined : 'a proxy or gateway on the way may have changed the message',
  );

/** For a wait that a real side has cut short: a person may have hung up, or the line failed. */
export const unlessCutShort = (view: CallView, deadline: number, judgement: Judgement): Judgement =>
  excused(
    judgement,
    view.hasRealSide && view.endedBefore(deadline) ? 'there may have been no time for it' : undefined,
  );
