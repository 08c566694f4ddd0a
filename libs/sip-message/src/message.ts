import { randomBytes } from 'node:crypto';
import { parseCSeq, parseVia, splitOutside, tagOf, type Via } from './fields';

export type Header = readonly [name: string, value: string];

/** Text is held as Latin-1, one character a byte, so that what we echo is unchanged. */
export interface Content {
  headers: readonly Header[];
  body: string;
}

export interface Request extends Content {
  method: string;
  uri: string;
}

export interface Response extends Content {
  status: number;
  reason: string;
}

export type Message = Request | Response;

export const isRequest = (message: Message): message is Request => 'method' in message;
export const isSuccess = ({ status }: Response): boolean => status >= 200 && status < 300;
export const newToken = (): string => randomBytes(12).toString('hex');

/** The headers with any of these lower-case names, in their order. */
export const pick = ({ headers }: Content, ...names: string[]): Header[] =>
  headers.filter(([name]) => names.includes(name.toLowerCase()));

export const header = (message: Content, name: string): string | undefined => pick(message, name).at(0)?.[1];

/** The items of a header that is a list, however they are spread over lines. */
export const headerList = (message: Content, name: string): string[] =>
  pick(message, name).flatMap(([, value]) => splitOutside(value, ',').filter(Boolean));

/** The extensions that Supported or Require names. */
export const optionTags = (message: Content, ...names: string[]): string[] =>
  names.flatMap((name) => headerList(message, name)).map((tag) => tag.toLowerCase());

export const topVia = (message: Content): Via => parseVia(headerList(message, 'via').at(0) ?? '');
export const cseqOf = (message: Content): ReturnType<typeof parseCSeq> =>
  parseCSeq(header(message, 'cseq') ?? '');

const REASONS: Record<number, string> = {
  100: 'Trying',
  180: 'Ringing',
  183: 'Session Progress',
  200: 'OK',
  400: 'Bad Request',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  408: 'Request Timeout',
  415: 'Unsupported Media Type',
  416: 'Unsupported URI Scheme',
  420: 'Bad Extension',
  422: 'Session Interval Too Small',
  469: 'Bad Info Package',
  480: 'Temporarily Unavailable',
  481: 'Call/Transaction Does Not Exist',
  482: 'Loop Detected',
  486: 'Busy Here',
  487: 'Request Terminated',
  488: 'Not Acceptable Here',
  491: 'Request Pending',
  500: 'Server Internal Error',
  503: 'Service Unavailable',
  513: 'Message Too Large',
  580: 'Precondition Failure',
  600: 'Busy Everywhere',
  603: 'Decline',
};

export interface Reply {
  /** Our side of the dialog, if the request names none. */
  tag?: string;
  headers?: readonly Header[];
  body?: string;
}

export const reasonFor = (status: number): string => REASONS[status] ?? 'Refused';

export function responseTo(request: Request, status: number, reply: Reply = {}): Response {
  const { tag = newToken(), headers = [], body = '' } = reply;
  const echoed = pick(request, 'via', 'from', 'to', 'call-id', 'cseq').map(([name, value]): Header => {
    const needsTag = name.toLowerCase() === 'to' && status > 100 && !tagOf(value);
    return [name, needsTag ? `${value};tag=${tag}` : value];
  });
  return { status, reason: reasonFor(status), headers: [...echoed, ...headers], body };
}

export function serialise(message: Message): Buffer {
  const { headers, body } = message;
  const lines = [
    isRequest(message)
      ? `${message.method} ${message.uri} SIP/2.0`
      : `SIP/2.0 ${message.status} ${message.reason}`,
    ...headers.map(([name, value]) => `${name}: ${value}`),
    ...(body && !header(message, 'content-type') ? ['Content-Type: application/sdp'] : []),
    `Content-Length: ${body.length}`,
  ];
  // No value may start a line of its own.
  const safe = lines.map((line) => line.replace(/[^\t -~\x80-\xff]/g, ' '));
  return Buffer.from(`${safe.join('\r\n')}\r\n\r\n${body}`, 'latin1');
}
