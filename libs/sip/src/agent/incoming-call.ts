import type { ClearCause } from '#endpoints';
import { isNgEcall, readEcallData } from '#ng-ecall';
import {
  cseqOf,
  type Envelope,
  type Header,
  header,
  headerList,
  Malformed,
  NO_ENVELOPE,
  parseNameAddress,
  pick,
  type Request,
  sdpOf,
  sealed,
} from '#sip-message';
import type { Peer } from '../address';
import type { Permit } from '../dialling/permit';
import { userOf } from '../dialling/target';
import type { RtpStream } from '../media/rtp-stream';
import { Call, OFFER_PENDING, tooEarly } from './call';
import { ALLOW, notAcceptable, type Refusal } from './capabilities';
import { type Ending, endingOfRequest, REFUSALS } from './causes';
import { Dialog } from './dialog';
import type { MessageLog } from './message-log';
import { Path } from './path';
import { Ringing } from './ringing';
import type { ServerTransaction } from './server-transactions';
import type { Stack } from './stack';
import type { Cancel } from './timers';

const userIn = (request: Request, name: string): string =>
  userOf(parseNameAddress(headerList(request, name).at(0) ?? '').uri);

export class IncomingCall extends Call {
  /** The INVITE. */
  readonly request: Request;
  /** Why its offer cannot be taken. Only an NG-eCall gets this far with such an offer, so that its MSD is read. */
  readonly unspeakable?: string;
  /** Settles when the ACK of our final response has come or is overdue. For a refusal, that is after `released`. */
  readonly concluded: Promise<void>;
  /** As the caller or its network states it. Nothing proves it. */
  readonly caller: string;
  /** From the request line and from To: a trunk may put our account in the first. With a service URN, from Route. */
  readonly called: readonly string[];
  readonly subject?: string;
  /** Where the caller itself takes requests. */
  readonly origin: Peer;
  /** Our answer or, if the INVITE had no offer, our offer. Empty once it has gone out in a reliable 180. */
  private sdp = '';
  private readonly isLateOffer: boolean;
  private ringing?: Ringing;
  /** What goes with our 200, once the call has been picked up. */
  private pickedUp?: Envelope;
  private conclude!: () => void;
  private acknowledged = false;
  private whenAcknowledged?: () => void;
  private readonly stopExpiring?: Cancel;

  /** Throws Malformed if the offer has no audio that we can use, unless this is an NG-eCall. */
  constructor(
    stack: Stack,
    private readonly invite: ServerTransaction,
    permit: Permit,
    media: RtpStream,
    log: MessageLog,
    readonly onTrunk: boolean,
  ) {
    const { request, peer, origin, tag } = invite;
    const [callId = '', from = '', to = ''] = ['call-id', 'from', 'to'].map((name) => header(request, name));
    const dialog = new Dialog(callId, `${to};tag=${tag}`, from, parseNameAddress(from).uri);
    const contact = stack.contact(stack.account?.user ?? '', peer);
    super(stack, dialog, new Path(stack, permit, peer, origin), media, contact, log, false);
    this.request = request;
    this.concluded = new Promise((resolve) => (this.conclude = resolve));
    invite.onAck = this.conclude;
    dialog.routes = headerList(request, 'record-route');
    dialog.farSequence = cseqOf(request).number;
    dialog.refreshTarget(request);

    const offer = sdpOf(request);
    this.isLateOffer = !offer;
    const isNg = isNgEcall(readEcallData(request));
    try {
      this.sdp = offer ? media.answer(offer) : media.offer();
    } catch (error) {
      if (!isNg || !(error instanceof Malformed)) throw error;
      this.unspeakable = error.message;
    }
    this.caller = userIn(request, 'p-asserted-identity') || userIn(request, 'from') || 'anonymous';
    const routed = /^urn:/i.test(request.uri) ? userIn(request, 'route') : '';
    this.called = [...new Set([userOf(request.uri), userIn(request, 'to'), routed])].filter(Boolean);
    this.subject = header(request, 'subject');
    this.origin = origin;
    if (onTrunk) this.credentials = stack.account?.credentials;
    invite.onCancel = (cancel) => this.withdrawn(endingOfRequest(cancel));
    const seconds = Number(header(request, 'expires'));
    if (seconds > 0)
      this.stopExpiring = stack.timers.after(1000 * seconds, () =>
        this.withdrawn({ cause: 'failure', trouble: `the INVITE expired after ${seconds} s` }),
      );
  }

  ring(): void {
    if (this.state !== 'early' || this.ringing) return;
    const { invite } = this;
    const headers = [...pick(invite.request, 'record-route'), this.contact, ALLOW];
    this.ringing = new Ringing(invite, this.stack.timers, headers, () =>
      this.breakOff({ status: 500, why: 'our 180 Ringing was never acknowledged' }),
    );
    // The first reliable response must hold our offer (RFC 3262, 5).
    this.offering = this.ringing.isReliable && this.isLateOffer;
    this.ringing.send(this.offering ? this.sdp : '');
    if (this.offering) this.sdp = '';
  }

  /** Sends 200 or, if the call is `unspeakable`, 488. */
  answer(envelope = NO_ENVELOPE): void {
    this.pickedUp = envelope;
    // The 200 waits for the PRACK that answers an offer.
    if (this.state !== 'early' || this.offering) return;
    if (this.unspeakable) return this.breakOff(notAcceptable(this.unspeakable), envelope);
    const { invite, sdp } = this;
    this.stopWaiting();
    this.established();
    this.offering = this.isLateOffer && sdp !== '';
    const { headers, body } = sealed(envelope, sdp);
    this.accept(invite, { headers: [...pick(invite.request, 'record-route'), ...headers], body });
    const { onAck } = invite;
    invite.onAck = (ack) => {
      this.acknowledged = true;
      onAck?.(ack);
      this.whenAcknowledged?.();
      this.infos.open();
      this.conclude();
    };
  }

  /** Refuses the call with a status of the caller's choice. */
  refuse(status: number, envelope?: Envelope): void {
    if (this.state !== 'early') return;
    this.invite.respond(status, envelope);
    this.hangUp();
  }

  protected abandon(cause: ClearCause): void {
    const { status, headers } = REFUSALS[cause];
    this.stopWaiting();
    this.invite.respond(status, { headers });
    this.release(true);
  }

  protected refusalWhileEarly({ method }: Request): Refusal | undefined {
    if (method === 'INVITE' || this.sdp) return tooEarly();
    return this.offering ? OFFER_PENDING : undefined;
  }

  protected override prack(transaction: ServerTransaction): void {
    if (!this.ringing?.acknowledge(transaction.request)) return super.prack(transaction);
    transaction.respond(200);
    if (this.state !== 'early' || !this.offering) return;
    this.takeAnswer(sdpOf(transaction.request));
    if (!this.media.codec) this.breakOff({ status: 488, why: 'no G.711 audio was agreed' });
    else if (this.pickedUp) this.answer(this.pickedUp);
  }

  protected override withdrawn(ending: Ending): void {
    this.invite.respond(487);
    super.withdrawn(ending);
  }

  /** A BYE must not overtake the 200 (RFC 3261, 15). */
  protected override bye(headers?: readonly Header[]): void {
    if (this.acknowledged) super.bye(headers);
    else this.whenAcknowledged = () => super.bye(headers);
  }

  private breakOff({ status, why, headers = [] }: Refusal, envelope = NO_ENVELOPE): void {
    this.invite.respond(status, { headers: [...headers, ...envelope.headers], body: envelope.body });
    super.withdrawn({ cause: 'failure', trouble: why });
  }

  private stopWaiting(): void {
    this.ringing?.stop();
    this.stopExpiring?.();
  }
}
