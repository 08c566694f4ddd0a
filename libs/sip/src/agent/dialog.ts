import {
  type Header,
  headerList,
  type Message,
  parseNameAddress,
  parseSipUri,
  type Request,
  requestUri,
} from '#sip-message';
import { SUPPORTED } from './capabilities';

/** What identifies a call, and how requests within it are addressed (RFC 3261, 12). */
export class Dialog {
  routes: readonly string[] = [];
  sequence = 0;
  farSequence = -1;
  /** The far side has said that it takes UPDATE. */
  allowsUpdate = false;
  private contact?: string;

  constructor(
    readonly callId: string,
    /** The From and To of our requests. */
    readonly local: string,
    readonly remote: string,
    /** What requests are addressed to until the far side gives a Contact. */
    private readonly firstTarget: string,
  ) {}

  get target(): string {
    return this.contact ?? this.firstTarget;
  }

  /** Where the far side wants our requests sent, if it has said. */
  get nextUri(): string | undefined {
    return this.routes.length > 0 ? parseNameAddress(this.routes[0]).uri : this.contact;
  }

  /** Learns where the far side is, and what it can do. */
  refreshTarget(message: Message): void {
    this.contact =
      requestUri(parseNameAddress(headerList(message, 'contact').at(0) ?? '').uri) ?? this.contact;
    const allowed = headerList(message, 'allow');
    if (allowed.length > 0) this.allowsUpdate = allowed.includes('UPDATE');
  }

  request(method: string, extra: readonly Header[] = [], body = '', sequence = ++this.sequence): Request {
    const { uri, routes } = this.addressing();
    const headers: Header[] = [
      ...routes.map((route): Header => ['Route', route]),
      ['From', this.local],
      ['To', this.remote],
      ['Call-ID', this.callId],
      ['CSeq', `${sequence} ${method}`],
      ...(method === 'ACK' ? [] : [SUPPORTED]),
      ...extra,
    ];
    return { method, uri, headers, body };
  }

  /** A strict router wants its own URI in the request line, and the target as the last route (12.2.1.1). */
  private addressing(): { uri: string; routes: readonly string[] } {
    const { routes, target } = this;
    const first = parseNameAddress(routes.at(0) ?? '').uri;
    const strict = parseSipUri(first)?.params.has('lr') === false && requestUri(first);
    return strict ? { uri: strict, routes: [...routes.slice(1), `<${target}>`] } : { uri: target, routes };
  }
}
