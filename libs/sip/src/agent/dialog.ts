import { parseNameAddress } from '../message/fields';
import { type Header, header, type Message, type Request } from '../message/message';

/** What identifies a call, and how requests within it are addressed (RFC 3261, 12). */
export class Dialog {
  routes: string[] = [];
  sequence = 0;
  farSequence = -1;

  constructor(
    readonly callId: string,
    /** The From and To of our requests. */
    readonly local: string,
    public remote: string,
    private target: string,
  ) {}

  /** The far side says where it is. That names it in our requests; it never changes where they are sent. */
  refreshTarget(message: Message): void {
    const { uri } = parseNameAddress(header(message, 'contact') ?? '');
    if (/^sips?:[!-~]+$/i.test(uri)) this.target = uri;
  }

  request(method: string, extra: readonly Header[] = [], body = '', sequence = ++this.sequence): Request {
    const headers: Header[] = [
      ...this.routes.map((route): Header => ['Route', route]),
      ['From', this.local],
      ['To', this.remote],
      ['Call-ID', this.callId],
      ['CSeq', `${sequence} ${method}`],
      ...extra,
    ];
    return { method, uri: this.target, headers, body };
  }
}
