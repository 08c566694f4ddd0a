// RFC 2046, 5.1.1. A body is Latin-1 text, so a binary part keeps every byte.
import { parameters, splitOutside } from './fields';
import { type Content, header } from './message';
import { parseHeaders } from './parse';

const DEEPEST_NESTING = 3;
const MOST_PARTS = 16;

/** How a multipart departs from the rules. With `bare-lf` and `unclosed`, its parts are still read. */
export type MultipartFlaw = 'bare-lf' | 'unclosed' | 'no-boundary' | 'unreadable-part' | 'too-many-parts';

/** A header's value in lower case, and its parameters. */
export function typed(content: Content, name: string): [string, Map<string, string>] {
  const [value, ...params] = splitOutside(header(content, name) ?? '', ';');
  return [value.toLowerCase().replace(/\s/g, ''), parameters(params)];
}

export const isMultipart = (content: Content): boolean =>
  typed(content, 'content-type')[0].startsWith('multipart/');

function readPart(piece: string, flaws: Set<MultipartFlaw>): Content[] {
  const [opening] = /^[ \t]*\r?\n/.exec(piece) ?? [''];
  const gap = /\n\r?\n/.exec(piece);
  try {
    if (opening && gap) {
      const head = piece.slice(opening.length, gap.index).replace(/\r$/, '');
      const isStrict = opening.endsWith('\r\n');
      const rest = piece.slice(gap.index + gap[0].length);
      if (/(?<!\r)\n/.test(piece.slice(0, gap.index + gap[0].length))) flaws.add('bare-lf');
      // Where lines end in LF alone, a last byte of 0x0D is the part's own.
      return [{ headers: head ? parseHeaders(head) : [], body: isStrict ? rest.replace(/\r$/, '') : rest }];
    }
  } catch {
    // Its headers are not headers.
  }
  flaws.add('unreadable-part');
  return [];
}

/** Every part that is not itself a multipart, in order. Any other body is its own one part. */
export function partsOf(content: Content, flaws = new Set<MultipartFlaw>(), depth = 0): Content[] {
  if (!isMultipart(content)) return content.body ? [content] : [];
  const boundary = typed(content, 'content-type')[1].get('boundary');
  const pieces = boundary ? `\n${content.body}`.split(`\n--${boundary}`).slice(1) : [];
  const closing = pieces.findIndex((piece) => piece.startsWith('--'));
  const enclosed = closing < 0 ? pieces : pieces.slice(0, closing);
  if (pieces.length === 0) flaws.add('no-boundary');
  else if (closing < 0) flaws.add('unclosed');
  if (depth < DEEPEST_NESTING && enclosed.length <= MOST_PARTS)
    return enclosed
      .flatMap((piece) => readPart(piece, flaws))
      .flatMap((part) => partsOf(part, flaws, depth + 1));
  flaws.add('too-many-parts');
  return [];
}

const enclose = (boundary: string, { headers, body }: Content, end: string): string =>
  [`--${boundary}`, ...headers.map(([name, value]) => `${name}: ${value}`), '', body, ''].join(end);

/** @param lineEnd Anything but the default is a fault. */
export function multipart(parts: readonly Content[], lineEnd = '\r\n'): Content {
  let boundary = 'part-boundary';
  for (let n = 1; parts.some(({ body }) => body.includes(boundary)); n++) boundary = `part${n}-boundary`;
  return {
    headers: [['Content-Type', `multipart/mixed;boundary=${boundary}`]],
    body: `${parts.map((part) => enclose(boundary, part, lineEnd)).join('')}--${boundary}--${lineEnd}`,
  };
}

/** Headers and a body that is empty or a multipart, with an offer or answer put in as the first part. */
export function withSdp(content: Content, sdp: string): Content {
  const boundary = typed(content, 'content-type')[1].get('boundary');
  if (!sdp) return content;
  if (!boundary) return { headers: content.headers, body: sdp };
  const part: Content = { headers: [['Content-Type', 'application/sdp']], body: sdp };
  const lineEnd = content.body.endsWith('\r\n') ? '\r\n' : '\n';
  return { headers: content.headers, body: enclose(boundary, part, lineEnd) + content.body };
}
