import type { ClearCause } from '#endpoints';
import { type Peer, SIP_PORT } from '../address';
import { userOf } from '../dialling/target';
import type { RtpStream } from '../media/rtp-stream';
import { parseNameAddress } from '../message/fields';
import { cseqOf, header, headerList, pick, type Request, topVia } from '../message/message';
import { Call } from './call';
import { Dialog } from './dialog';
import type { ServerTransaction } from './server-transactions';
import type { Stack } from './stack';

const STATUS: Record<ClearCause, number> = {
  normal: 480,
  busy: 486,
  'no-answer': 480,
  rejected: 603,
  unreachable: 480,
  failure: 503,
};

const userIn = (request: Request, name: string): string =>
  userOf(parseNameAddress(headerList(request, name).at(0) ?? '').uri);

export class IncomingCall extends Call {
  /** As the caller or its network states it. Nothing proves it. */
  readonly caller: string;
  /** From the request line and from To: a trunk may put our account in the first. */
  readonly called: readonly string[];
  readonly subject?: string;
  /** Where the caller itself takes requests. */
  readonly origin: Peer;
  private readonly sdp: string;
  private acknowledged = false;
  private whenAcknowledged?: () => void;

  /** Throws Malformed if the offer has no audio that we can use. */
  constructor(
    stack: Stack,
    private readonly invite: ServerTransaction,
    media: RtpStream,
    readonly onTrunk: boolean,
  ) {
    const { request, peer, tag } = invite;
    const [callId = '', from = '', to = ''] = ['call-id', 'from', 'to'].map((name) => header(request, name));
    const dialog = new Dialog(callId, `${to};tag=${tag}`, from, parseNameAddress(from).uri);
    super(stack, dialog, peer, media, stack.contact(stack.account?.user ?? '', peer));
    dialog.routes = headerList(request, 'record-route');
    dialog.farSequence = cseqOf(request).number;
    dialog.refreshTarget(request);

    this.sdp = request.body ? media.answer(request.body) : media.offer();
    this.caller = userIn(request, 'p-asserted-identity') || userIn(request, 'from') || 'anonymous';
    this.called = [...new Set([userOf(request.uri), userIn(request, 'to')])].filter(Boolean);
    this.subject = header(request, 'subject');
    this.origin = peer.transport === 'udp' ? peer : { ...peer, port: topVia(request).port ?? SIP_PORT };
    if (onTrunk) this.credentials = stack.account?.credentials;
    invite.onCancel = () => {
      this.refuse(487);
      this.listener.ended?.({ cause: 'normal' });
    };
  }

  ring(): void {
    this.invite.respond(180, { headers: [...pick(this.invite.request, 'record-route'), this.contact] });
  }

  answer(): void {
    if (this.state !== 'early') return;
    const { invite } = this;
    this.established();
    this.accept(invite, this.sdp, pick(invite.request, 'record-route'));
    const { onAck } = invite;
    invite.onAck = (ack) => {
      this.acknowledged = true;
      onAck?.(ack);
      this.whenAcknowledged?.();
    };
  }

  /** Refuses the call with a status of the caller's choice. */
  refuse(status: number): void {
    if (this.state !== 'early') return;
    this.invite.respond(status);
    this.hangUp();
  }

  protected override get nextHop(): Peer {
    return this.stack.transport.isConnected(this.peer) ? this.peer : this.origin;
  }

  protected abandon(cause: ClearCause): void {
    this.invite.respond(STATUS[cause]);
    this.release(true);
  }

  /** A BYE must not overtake the 200 (RFC 3261, 15). */
  protected override bye(): void {
    if (this.acknowledged) super.bye();
    else this.whenAcknowledged = () => super.bye();
  }
}
