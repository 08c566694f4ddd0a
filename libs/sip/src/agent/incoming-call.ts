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
  optionTags,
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
import { Progress } from './progress';
import type { ServerTransaction } from './server-transactions';
import type { Stack } from './stack';
import type { Cancel } from './timers';

/** In T1, so 5 s. A caller whose bearer never comes about must still have its MSD read. */
const PRECONDITIONS_WAIT = 10;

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
  /** Our answer or, if the INVITE had no offer, our offer. Empty once it has gone out in a reliable 18x. */
  private sdp = '';
  private readonly isLateOffer: boolean;
  private readonly progress: Progress;
  /** While the caller's preconditions are awaited. */
  private awaited?: { ready: () => void; cancel: Cancel };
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
    if (isNg) media.sdp.style = 'ims';
    try {
      this.sdp = offer ? media.sdp.answer(offer) : media.sdp.offer();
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
    const headers = [...pick(request, 'record-route'), contact, ALLOW];
    this.progress = new Progress(invite, stack.timers, headers, (why) => this.breakOff({ status: 500, why }));
    invite.onCancel = (cancel) => this.withdrawn(endingOfRequest(cancel));
    const seconds = Number(header(request, 'expires'));
    if (seconds > 0)
      this.stopExpiring = stack.timers.after(1000 * seconds, () =>
        this.withdrawn({ cause: 'failure', trouble: `the INVITE expired after ${seconds} s` }),
      );
  }

  /**
   * Calls `ready` once the call may ring: at once, unless the caller has preconditions to meet (RFC 3312), and never
   * if it gives up first.
   */
  whenReady(ready: () => void): void {
    const isReliable = optionTags(this.request, 'supported', 'require').includes('100rel');
    if (this.preconditionsMet || !isReliable) return ready();
    const { timers, notices } = this.stack;
    this.progress.answerEarly(this.sdp);
    this.sdp = '';
    const cancel = timers.after(PRECONDITIONS_WAIT * timers.t1, () => {
      notices.tell(
        `The preconditions of a call from ${this.caller} are not met in time. It goes on without.`,
      );
      this.beReady();
    });
    this.awaited = { ready, cancel };
  }

  override receive(transaction: ServerTransaction): void {
    super.receive(transaction);
    if (this.preconditionsMet) this.beReady();
  }

  ring(): void {
    const { progress } = this;
    if (this.state !== 'early' || progress.hasRung) return;
    // The first reliable response must hold our offer (RFC 3262, 5).
    this.offering = progress.isReliable && this.isLateOffer;
    progress.ring(this.offering ? this.sdp : '');
    if (this.offering) this.sdp = '';
  }

  /** Sends 200 or, if the call is `unspeakable`, 488. */
  answer(envelope = NO_ENVELOPE): void {
    this.pickedUp = envelope;
    if (this.state !== 'early' || this.progress.holdsAnswer) return;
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

  /** It brings the answer to our offer, or may bring a new offer after our answer (RFC 3262, 5). */
  protected override prack(transaction: ServerTransaction): void {
    const { progress, offering } = this;
    if (!progress.acknowledge(transaction.request)) return super.prack(transaction);
    const sdp = sdpOf(transaction.request);
    const isEarly = this.state === 'early';
    try {
      const isOffer = isEarly && sdp && !offering && !this.sdp && !this.unspeakable;
      transaction.respond(200, { body: isOffer ? this.media.sdp.answer(sdp) : '' });
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      transaction.refuse(notAcceptable(error.message));
    }
    if (!isEarly) return;
    if (offering) this.takeAnswer(sdp);
    if (offering && !this.media.codec)
      return this.breakOff({ status: 488, why: 'no audio that we can speak was agreed' });
    if (this.pickedUp) this.answer(this.pickedUp);
    progress.resume();
  }

  protected override withdrawn(ending: Ending): void {
    if (this.awaited)
      this.stack.notices.tell(`A call from ${this.caller} ended before its preconditions were met.`);
    this.invite.respond(487);
    super.withdrawn(ending);
  }

  /** A BYE must not overtake the 200 (RFC 3261, 15). */
  protected override bye(headers?: readonly Header[]): void {
    if (this.acknowledged) super.bye(headers);
    else this.whenAcknowledged = () => super.bye(headers);
  }

  private get preconditionsMet(): boolean {
    return this.media.sdp.far?.preconditions?.met ?? true;
  }

  private beReady(): void {
    const { awaited } = this;
    this.awaited = undefined;
    awaited?.cancel();
    awaited?.ready();
  }

  private breakOff({ status, why, headers = [] }: Refusal, envelope = NO_ENVELOPE): void {
    this.invite.respond(status, { headers: [...headers, ...envelope.headers], body: envelope.body });
    super.withdrawn({ cause: 'failure', trouble: why });
  }

  private stopWaiting(): void {
    this.progress.stop();
    this.awaited?.cancel();
    this.awaited = undefined;
    this.stopExpiring?.();
  }
}
