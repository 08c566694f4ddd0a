import type { Content } from './message';
import { partsOf, typed } from './multipart';

function isSessionDescription(part: Content): boolean {
  const [[type], [disposition]] = [typed(part, 'content-type'), typed(part, 'content-disposition')];
  const isSdp = type ? type === 'application/sdp' : part.body.startsWith('v=0');
  return isSdp && (disposition === '' || disposition === 'session');
}

/** The offer or answer in a message, or '' if it has none. Any other body, such as ISUP, is neither (RFC 3261, 13.2.1). */
export const sdpOf = (content: Content): string =>
  partsOf(content).find(isSessionDescription)?.body.trim() ?? '';
