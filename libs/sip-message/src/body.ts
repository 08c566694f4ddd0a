import type { Content } from './message';
import { partsOf, typed, withSdp } from './multipart';

/** Extra headers, and a body that is empty or a multipart without SDP. */
export interface Envelope extends Content {
  /** Changes the offer or answer on its way out, as a simulator's fault. */
  editSdp?: (sdp: string) => string;
}

export const NO_ENVELOPE: Envelope = { headers: [], body: '' };

/** The envelope with our offer or answer in it, if there is one. */
export const sealed = (envelope: Envelope, sdp: string): Content =>
  withSdp(envelope, sdp && envelope.editSdp ? envelope.editSdp(sdp) : sdp);

function isSessionDescription(part: Content): boolean {
  const [[type], [disposition]] = [typed(part, 'content-type'), typed(part, 'content-disposition')];
  const isSdp = type ? type === 'application/sdp' : part.body.startsWith('v=0');
  return isSdp && (disposition === '' || disposition === 'session');
}

/** The offer or answer in a message, or '' if it has none. Any other body, such as ISUP, is neither (RFC 3261, 13.2.1). */
export const sdpOf = (content: Content): string =>
  partsOf(content).find(isSessionDescription)?.body.trim() ?? '';
