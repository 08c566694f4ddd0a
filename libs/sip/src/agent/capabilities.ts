import { CONTROL_TYPE, MSD_TYPE } from '#ng-ecall';
import { type Header, header, headerList, optionTags, type Request } from '#sip-message';

const METHODS = ['INVITE', 'ACK', 'CANCEL', 'BYE', 'OPTIONS', 'PRACK', 'UPDATE', 'INFO'];
const ADVERTISED = ['100rel', 'timer'];
const EXTENSIONS = [...ADVERTISED, 'precondition'];

export const ALLOW: Header = ['Allow', METHODS.join(', ')];
export const SUPPORTED: Header = ['Supported', ADVERTISED.join(', ')];
/** Left out of a G.711 call of ours, where it would only invite a gateway to use them. */
export const SUPPORTS_PRECONDITIONS: Header = ['Supported', 'precondition'];
export const ACCEPT: Header = ['Accept', `application/sdp, multipart/mixed, ${MSD_TYPE}, ${CONTROL_TYPE}`];
/** What OPTIONS asks for. */
export const CAPABILITIES: readonly Header[] = [ALLOW, ['Supported', EXTENSIONS.join(', ')], ACCEPT];

export interface Refusal {
  status: number;
  /** For the operator; it ends the sentence "… was refused: ". */
  why: string;
  headers?: readonly Header[];
}

/** Why we cannot serve a request, whatever call it is for (RFC 3261, 8.2). */
export function unsupported(request: Request): Refusal | undefined {
  // REFER among others: nobody can make us dial.
  if (!METHODS.includes(request.method))
    return { status: 405, why: 'the method is not supported', headers: [ALLOW] };
  if (!/^(sips?|tel|urn):/i.test(request.uri))
    return { status: 416, why: 'it is not addressed to a sip:, tel: or urn: URI' };
  const unknown = optionTags(request, 'require')
    .filter((tag) => !EXTENSIONS.includes(tag))
    .join(', ');
  if (unknown)
    return {
      status: 420,
      why: `it requires ${unknown}, which is not supported`,
      headers: [['Unsupported', unknown]],
    };
  if (
    request.body &&
    headerList(request, 'content-encoding').some((name) => name.toLowerCase() !== 'identity')
  )
    return {
      status: 415,
      why: `its body is encoded as ${header(request, 'content-encoding')}`,
      headers: [['Accept-Encoding', 'identity']],
    };
  return undefined;
}

/** For an offer that we cannot take (13.3.1.3). */
export function notAcceptable(message: string): Required<Refusal> {
  return { status: 488, why: message, headers: [['Warning', `305 ecall-interop "${message}"`]] };
}
