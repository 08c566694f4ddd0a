import { parameters, splitOutside } from './fields';
import { type Content, header } from './message';
import { parseHeaders } from './parse';

const DEEPEST_NESTING = 3;

/** A header's value in lower case, and its parameters. */
function typed(content: Content, name: string): [string, Map<string, string>] {
  const [value, ...params] = splitOutside(header(content, name) ?? '', ';');
  return [value.toLowerCase().replace(/\s/g, ''), parameters(params)];
}

/** RFC 2046, 5.1.1. A part that cannot be read is left out. */
function partsOf(body: string, boundary: string): Content[] {
  const pieces = `\n${body}`.split(`\n--${boundary}`).slice(1);
  const closing = pieces.findIndex((piece) => piece.startsWith('--'));
  return pieces.slice(0, closing < 0 ? undefined : closing).flatMap((piece) => {
    const [, head, rest] = /^[ \t]*\r?\n([^]*?)\r?\n\r?\n([^]*)$/.exec(piece) ?? [];
    try {
      return head ? [{ headers: parseHeaders(head), body: rest }] : [];
    } catch {
      return [];
    }
  });
}

/** The offer or answer in a message, or '' if it has none. Any other body, such as ISUP, is neither (RFC 3261, 13.2.1). */
export function sdpOf(content: Content, depth = 0): string {
  const [type, params] = typed(content, 'content-type');
  const [disposition] = typed(content, 'content-disposition');
  const boundary = params.get('boundary');
  if (type.startsWith('multipart/') && boundary && depth < DEEPEST_NESTING) {
    const found = partsOf(content.body, boundary).map((part) => sdpOf(part, depth + 1));
    return found.find(Boolean) ?? '';
  }
  const isSdp = type ? type === 'application/sdp' : content.body.startsWith('v=0');
  return isSdp && (disposition === '' || disposition === 'session') ? content.body.trim() : '';
}
