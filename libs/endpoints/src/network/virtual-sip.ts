import type { Role } from '#catalog';
import {
  type Envelope,
  type Header,
  type Message,
  type Request,
  NO_ENVELOPE,
  responseTo,
  sealed,
} from '#sip-message';
import { sipEventOf } from '../trace/sip-event';
import type { CallTrace, ClearCause, SipEvent } from '../trace/types';
import { type Invite, opposite, type Reply } from './line';

/** Addresses that are kept for examples (RFC 5737). */
export const VIRTUAL_HOSTS: Record<Role, string> = { IVS: '192.0.2.1', PSAP: '192.0.2.2' };

const STATUS: Record<ClearCause, number> = {
  normal: 480,
  busy: 486,
  'no-answer': 408,
  rejected: 603,
  unreachable: 480,
  failure: 503,
};

const FORMATS = {
  efficient: ['96', 'a=rtpmap:96 AMR/8000'],
  aligned: ['97', 'a=rtpmap:97 AMR/8000', 'a=fmtp:97 octet-align=1'],
  g711: ['8', 'a=rtpmap:8 PCMA/8000'],
};

function sdpOf(side: Role, formats: readonly string[][]): string {
  const address = `IN IP4 ${VIRTUAL_HOSTS[side]}`;
  const media = `m=audio 20000 RTP/AVP ${formats.map(([type]) => type).join(' ')}`;
  const attributes = formats.flatMap((format) => format.slice(1));
  return ['v=0', `o=- 1 1 ${address}`, 's=-', `c=${address}`, 't=0 0', media, ...attributes, ''].join('\r\n');
}

/** Writes the messages that a call over IMS would have had on a line, around what the stations put into them. */
export class VirtualSip {
  private readonly invite: Request;
  private readonly sequence = { IVS: 0, PSAP: 0 };
  private bye?: { side: Role; request: Request };

  constructor(
    private readonly call: CallTrace,
    private readonly offered: Invite,
    private readonly witness: (event: SipEvent) => void,
  ) {
    const formats = offered.octetAligned ? [FORMATS.aligned] : Object.values(FORMATS);
    this.invite = this.request(call.from, 'INVITE', this.withMedia(call.from, offered, formats));
  }

  ring(): void {
    this.respond(this.call.from, this.invite, { ...NO_ENVELOPE, status: 180 });
  }

  answer(reply = NO_ENVELOPE): void {
    const { from, channel } = this.call;
    const format = this.offered.octetAligned
      ? FORMATS.aligned
      : channel === 'g711'
        ? FORMATS.g711
        : FORMATS.efficient;
    this.respond(from, this.invite, { ...this.withMedia(opposite(from), reply, [format]), status: 200 });
    this.request(from, 'ACK');
  }

  /** Returns the way to write its response. */
  info(side: Role, envelope: Envelope): (reply: Reply) => void {
    const request = this.request(side, 'INFO', envelope);
    return (reply) => this.respond(side, request, reply);
  }

  clear(
    side: Role | 'network',
    cause: ClearCause,
    reply: Reply = { ...NO_ENVELOPE, status: STATUS[cause] },
  ): void {
    const { from, answeredAt } = this.call;
    if (answeredAt !== null) {
      if (side !== 'network') this.bye = { side, request: this.request(side, 'BYE') };
      return;
    }
    if (side === from) this.respond(from, this.request(from, 'CANCEL'), { ...NO_ENVELOPE, status: 200 });
    this.respond(from, this.invite, side === from ? { ...NO_ENVELOPE, status: 487 } : reply);
    this.request(from, 'ACK');
  }

  release(side: Role): void {
    if (this.bye && this.bye.side !== side)
      this.respond(this.bye.side, this.bye.request, { ...NO_ENVELOPE, status: 200 });
  }

  private uriOf(side: Role): string {
    return `sip:${side === this.call.from ? this.call.caller : this.call.called}@${VIRTUAL_HOSTS[side]}`;
  }

  private withMedia(side: Role, envelope: Envelope, formats: readonly string[][]): Envelope {
    const { headers, body } = sealed(envelope, sdpOf(side, formats));
    return { headers: [['Contact', `<${this.uriOf(side)}>`], ...headers], body };
  }

  private request(side: Role, method: string, { headers, body } = NO_ENVELOPE): Request {
    const { id, from, answeredAt } = this.call;
    const far = opposite(side);
    const named = (who: Role): string => (who === from ? undefined : this.offered.uri) ?? this.uriOf(who);
    const number = method === 'ACK' || method === 'CANCEL' ? 1 : ++this.sequence[side];
    const inDialog = answeredAt !== null;
    const tagged = inDialog || method === 'ACK';
    const own: Header[] = [
      [
        'Via',
        `SIP/2.0/UDP ${VIRTUAL_HOSTS[side]};branch=z9hG4bK-${id}-${side}-${number}${inDialog ? method : ''}`,
      ],
      ['Max-Forwards', '70'],
      ['From', `<${named(side)}>;tag=${side}`],
      ['To', `<${named(far)}>${tagged ? `;tag=${far}` : ''}`],
      ['Call-ID', `call-${id}@simulator.invalid`],
      ['CSeq', `${number} ${method}`],
    ];
    return this.send(side, {
      method,
      uri: inDialog ? this.uriOf(far) : named(far),
      headers: [...own, ...headers],
      body,
    });
  }

  private respond(requester: Role, request: Request, { status, headers, body }: Reply): void {
    const side = opposite(requester);
    this.send(side, responseTo(request, status, { tag: side, headers, body }));
  }

  private send<Sent extends Message>(side: Role, message: Sent): Sent {
    const isSdp = message.body.startsWith('v=0');
    this.witness(
      sipEventOf(
        isSdp ? { ...message, headers: [...message.headers, ['Content-Type', 'application/sdp']] } : message,
        side,
      ),
    );
    return message;
  }
}
