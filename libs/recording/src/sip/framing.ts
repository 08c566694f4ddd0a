// Where a SIP message begins and ends, in a datagram or in a stream (RFC 3261, 18.3).
import { checkMessage, header, Malformed, MAX_MESSAGE_BYTES, type Message, takeMessage } from '#sip-message';

export interface Framed {
  message: Message;
  /** Its bytes, as Latin-1. */
  text: string;
  /** What its Content-Length says, and how long the body in the datagram is, where they disagree. */
  misstated?: { stated: number; actual: number };
}

const METHODS =
  'INVITE|ACK|BYE|CANCEL|INFO|PRACK|UPDATE|OPTIONS|REGISTER|SUBSCRIBE|NOTIFY|MESSAGE|REFER|PUBLISH';
/** The body before it need not end with a line, so only a known method shows where a request begins. */
const START_LINE = `SIP/2\\.0 [1-6]\\d\\d[ \\r\\n]|(?:${METHODS}) \\S{1,1000} SIP/2\\.0\\r?\\n`;
const OPENING = new RegExp(`^[\\r\\n]{0,8}(?:${START_LINE})`);

export const beginsAsSip = (text: string): boolean => OPENING.test(text);

function taken(text: string, stream: boolean): Framed | undefined {
  try {
    const { message, rest } = takeMessage(text, stream);
    if (message) checkMessage(message);
    return message && { message, text: text.slice(0, text.length - rest.length) };
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}

/** Undefined if it cannot be read. A body that is shorter than it claims is read all the same, since that is worth a diagnosis. */
export function messageInDatagram(datagram: string): Framed | undefined {
  const text = datagram.replace(/^[\r\n]+/, '');
  const framed = taken(text, false) ?? taken(text.padEnd(MAX_MESSAGE_BYTES), false);
  if (!framed) return undefined;
  const { message } = framed;
  const rest = text.slice(framed.text.length - message.body.length);
  const stated = Number(header(message, 'content-length') ?? rest.length);
  const agrees = stated <= rest.length && /^[\0\r\n]*$/.test(rest.slice(stated));
  return {
    message: { ...message, body: rest.slice(0, stated) },
    text,
    misstated: agrees ? undefined : { stated, actual: rest.length },
  };
}

/** Each message with the place where it ends; `framed` is undefined for one that cannot be read. The text may begin anywhere. */
export function* messagesInStream(text: string): Generator<{ framed?: Framed; end: number }> {
  const start = new RegExp(START_LINE, 'g');
  for (let found = start.exec(text); found; found = start.exec(text)) {
    const framed = taken(text.slice(found.index, found.index + MAX_MESSAGE_BYTES), true);
    if (framed) start.lastIndex = found.index + framed.text.length;
    yield { framed, end: start.lastIndex };
  }
}
