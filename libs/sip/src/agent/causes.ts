import type { ClearCause } from '#endpoints';
import {
  type Header,
  headerList,
  type Message,
  parameters,
  type Request,
  type Response,
  splitOutside,
} from '#sip-message';

export interface Ending {
  cause: ClearCause;
  /** What happened, where the network may be the reason and not the far device. */
  trouble?: string;
  /** The refusal of our INVITE. A 408 or 503 may be our own, for want of any. */
  response?: Response;
}

const BY_STATUS = new Map<number, ClearCause>([
  [404, 'unreachable'],
  [410, 'unreachable'],
  [480, 'unreachable'],
  [486, 'busy'],
  [600, 'busy'],
  [603, 'rejected'],
  [604, 'unreachable'],
]);

/** By the telephone network's cause (ITU-T Q.850). Any other is the network's own failure. */
const BY_Q850 = new Map<number, ClearCause>([
  [1, 'unreachable'],
  [17, 'busy'],
  [18, 'unreachable'],
  [19, 'no-answer'],
  [20, 'unreachable'],
  [21, 'rejected'],
  [22, 'unreachable'],
  [27, 'unreachable'],
]);

/** An ordinary hang-up. Q.850 has no cause 0: gateways send it when they were given none. */
const ORDINARY = [0, 16, 31];

const reason = (cause: number): Header => ['Reason', `Q.850;cause=${cause}`];

/** For the BYE of a call that broke down, so that the far side does not take it for a hang-up. */
export const TEMPORARY_FAILURE = reason(41);

/** How we refuse a call. 480 stands for several causes, so it says which. */
export const REFUSALS: Record<ClearCause, { status: number; headers?: Header[] }> = {
  normal: { status: 480 },
  busy: { status: 486 },
  'no-answer': { status: 480, headers: [reason(19)] },
  rejected: { status: 603 },
  unreachable: { status: 480, headers: [reason(20)] },
  failure: { status: 503 },
};

export const statusLine = ({ status, reason }: Response): string =>
  `${status} ${reason.replace(/[^ -~]/g, '').slice(0, 60)}`.trim();

/** From the Reason header (RFC 3326), which may hold one cause for each protocol. */
function causeIn(message: Message, protocol: 'Q.850' | 'SIP'): number | undefined {
  for (const item of headerList(message, 'reason')) {
    const [name, ...params] = splitOutside(item, ';');
    const cause = parameters(params).get('cause') ?? '';
    if (name.toUpperCase() === protocol && /^\d{1,3}$/.test(cause)) return Number(cause);
  }
  return undefined;
}

function telephoneCause(message: Message): number | undefined {
  const cause = causeIn(message, 'Q.850');
  return cause === undefined || ORDINARY.includes(cause) ? undefined : cause;
}

/** Of a BYE or a CANCEL. */
export function endingOfRequest(request: Request): Ending {
  const [q850, sip = 200] = [telephoneCause(request), causeIn(request, 'SIP')];
  const sipFailed = sip === 408 || sip === 481 || (sip >= 500 && sip < 600);
  if (q850 === undefined && !sipFailed) return { cause: 'normal' };
  const named = q850 === undefined ? `SIP cause ${sip}` : `Q.850 cause ${q850}`;
  return { cause: 'failure', trouble: `the network dropped the call (${named})` };
}

/**
 * Of a final response to our INVITE. A redirect is not followed: it could lead anywhere, an emergency number included.
 * @param alerted A 180 has come. A 183 does not count: it also brings the announcement that a phone is switched off.
 */
export function endingOfResponse(response: Response, alerted: boolean): Ending {
  const { status } = response;
  const isVague = status === 408 || status === 480;
  // A gateway also puts a cause on its own refusals, such as 21 on a 403 for a wrong password.
  const q850 = isVague || BY_STATUS.has(status) ? telephoneCause(response) : undefined;
  const byStatus = isVague && alerted ? 'no-answer' : BY_STATUS.get(status);
  const cause = (q850 === undefined ? byStatus : BY_Q850.get(q850)) ?? 'failure';
  if (cause !== 'unreachable' && cause !== 'failure') return { cause };
  const what = status < 400 ? 'redirected, which is never followed' : 'not put through';
  const named = q850 === undefined ? '' : `, Q.850 cause ${q850}`;
  return { cause, trouble: `the call was ${what} (${statusLine(response)}${named})` };
}
