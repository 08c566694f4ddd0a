import { Malformed, UnreadableBody } from './malformed';
import { cseqOf, type Header, header, isRequest, type Message, topVia } from './message';

export const MAX_MESSAGE_BYTES = 16_384;

/** RFC 3261, 7.3.3, and RFC 4028, 4. */
const COMPACT = new Map(
  Object.entries({
    c: 'Content-Type',
    e: 'Content-Encoding',
    f: 'From',
    i: 'Call-ID',
    k: 'Supported',
    l: 'Content-Length',
    m: 'Contact',
    s: 'Subject',
    t: 'To',
    v: 'Via',
    x: 'Session-Expires',
  }),
);

function parseHeader(line: string): Header {
  const [, name, value] = /^([\w.!%*+`'~-]+)[ \t]*:(.*)$/.exec(line) ?? [];
  if (!name) throw new Malformed('A line is not a header.');
  return [COMPACT.get(name.toLowerCase()) ?? name, value.trim()];
}

/** Reads lines of headers, which may be folded. */
export const parseHeaders = (text: string): Header[] =>
  text
    .replace(/\r?\n[ \t]/g, ' ')
    .split(/\r?\n/)
    .map(parseHeader);

function parseHead(head: string): Message {
  const [first] = head.split(/\r?\n/, 1);
  const lines = head.slice(first.length).replace(/^\r?\n/, '');
  const content = { headers: lines ? parseHeaders(lines) : [], body: '' };
  const [, status, reason = ''] = /^SIP\/2\.0 ([1-6]\d\d)(?: (.*))?$/i.exec(first) ?? [];
  if (status) return { status: Number(status), reason, ...content };
  const [, method, uri] = /^([\w.!%*+`'~-]+) (\S+) SIP\/2\.0$/i.exec(first) ?? [];
  if (method) return { method, uri, ...content };
  throw new Malformed('The first line is neither a SIP request nor a response.');
}

/**
 * Takes the first message off `text`. On a stream, the message is undefined until all of it is there.
 * Empty lines before it are keep-alives.
 */
export function takeMessage(text: string, stream: boolean): { message?: Message; rest: string } {
  const rest = text.replace(/^[\r\n]+/, '');
  if (!rest) return { rest };
  const gap = /\r?\n\r?\n/.exec(rest.slice(0, MAX_MESSAGE_BYTES));
  const tooLong = `A message is longer than ${MAX_MESSAGE_BYTES} bytes.`;
  if (!gap) {
    if (rest.length >= MAX_MESSAGE_BYTES) throw new Malformed(tooLong);
    if (stream) return { rest };
    throw new Malformed('The headers have no end.');
  }
  const message = parseHead(rest.slice(0, gap.index));
  const start = gap.index + gap[0].length;
  const length = header(message, 'content-length') ?? String(stream ? 0 : rest.length - start);
  if (!/^\d+$/.test(length)) throw new UnreadableBody('Content-Length is not a number.', message);
  const end = start + Number(length);
  if (end > MAX_MESSAGE_BYTES) throw new UnreadableBody(tooLong, message, 513);
  if (end <= rest.length)
    return { message: { ...message, body: rest.slice(start, end) }, rest: rest.slice(end) };
  if (stream) return { rest };
  throw new UnreadableBody('The body is shorter than its Content-Length.', message);
}

/** Throws unless the message has the headers that transactions and dialogs are told apart by. */
export function checkMessage(message: Message): void {
  topVia(message);
  for (const name of ['From', 'To', 'Call-ID'])
    if (!header(message, name.toLowerCase())) throw new Malformed(`The ${name} header is missing.`);
  const { method } = cseqOf(message);
  if (isRequest(message) && method !== message.method) throw new Malformed('CSeq names another method.');
}
