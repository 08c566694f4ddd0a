import { randomInt } from 'node:crypto';
import type { ClearCause } from '#endpoints';
import {
  type Content,
  type Credentials,
  cseqOf,
  type Envelope,
  type Header,
  header,
  isSuccess,
  Malformed,
  NO_ENVELOPE,
  parseNameAddress,
  pick,
  type Request,
  type Response,
  sdpOf,
  tagOf,
} from '#sip-message';
import type { Peer } from '../address';
import { namesEmergencyNumber } from '../dialling/target';
import type { RtpStream } from '../media/rtp-stream';
import type { Tap } from '../tap';
import { ALLOW, CAPABILITIES, notAcceptable, type Refusal, SUPPORTED } from './capabilities';
import { type Ending, endingOfRequest, statusLine, TEMPORARY_FAILURE } from './causes';
import type { Dialog } from './dialog';
import { type InfoListener, InfoQueue, takeInfo } from './info';
import type { MessageLog } from './message-log';
import type { Path } from './path';
import type { ServerTransaction } from './server-transactions';
import { intervalTooSmall, SessionTimer } from './session-timer';
import type { Draft, Stack } from './stack';
import type { Cancel } from './timers';

/** After so many frames without a packet, we ask whether the far side is still there. */
const QUIET_FRAMES = 1500;

export interface CallListener {
  ringing?(): void;
  answered?(response: Response): void;
  /** Must call `respond`, at once or soon. Without it, an INFO with any content is refused. */
  info?: InfoListener;
  /** The far side or the network ended the call. Not called after `hangUp`. */
  ended?(ending: Ending): void;
}

export const NO_SUCH_CALL: Refusal = { status: 481, why: 'it belongs to no call that is up' };
export const OFFER_PENDING: Refusal = { status: 491, why: 'our own offer is still to be answered' };
export const tooEarly = (): Refusal => ({
  status: 500,
  why: 'the first INVITE is still to be answered',
  headers: [['Retry-After', String(randomInt(11))]],
});

/** What incoming and outgoing calls do alike, once there is a dialog. */
export abstract class Call {
  listener: CallListener = {};
  /** Settles when the signalling is over: true if the far side is known to have let go. */
  readonly released: Promise<boolean>;
  protected state: 'early' | 'up' | 'over' = 'early';
  protected credentials?: Credentials;
  protected release!: (confirmed: boolean) => void;
  protected readonly timer: SessionTimer;
  /** We have made an offer, and its answer has not come. */
  protected offering = false;
  protected readonly infos = new InfoQueue((envelope, onFinal) =>
    this.ask(this.dialog, 'INFO', envelope, onFinal),
  );
  private stopWatching?: Cancel;

  constructor(
    protected readonly stack: Stack,
    public dialog: Dialog,
    readonly path: Path,
    readonly media: RtpStream,
    protected readonly contact: Header,
    readonly log: MessageLog,
    isCaller: boolean,
  ) {
    this.released = new Promise((resolve) => (this.release = resolve));
    media.farEnd.onBarred = (host, instead) =>
      stack.notices.tell(
        `The far side asks for audio at ${host}, which is not a listed peer. It goes to ${instead}.`,
      );
    media.onUnreadable = ({ octetAligned }) =>
      stack.notices.tell(
        `The far side's AMR is not ${octetAligned ? 'octet-aligned' : 'bandwidth-efficient'} as agreed, and cannot be played.`,
      );
    this.timer = new SessionTimer(stack.timers, {
      isCaller,
      refresh: (headers, onFinal) => this.refresh(headers, onFinal),
      fail: (trouble) => this.fail(trouble),
    });
  }

  get peer(): Peer {
    return this.path.peer;
  }

  get isOver(): boolean {
    return this.state === 'over';
  }

  /** Gives every SIP message of the call, once and before the listener hears of it. Earlier ones come at once. */
  tap(listener: Tap): void {
    this.log.tap(listener);
  }

  /** Gives every RTP packet from now on. */
  tapMedia(listener: Tap): void {
    this.media.tap(listener);
  }

  /**
   * Sends an INFO once the dialog is confirmed and earlier ones are answered. `onFinal` is called once: if no response
   * comes, with a 408 or 503 of our own, and if the call ends before the INFO's turn, with a 487.
   */
  info(envelope: Envelope, onFinal: (response: Response) => void): void {
    this.infos.add(envelope, onFinal);
  }

  /** Ends, refuses or cancels the call, as its state requires. */
  hangUp(cause: ClearCause = 'normal'): void {
    const { state } = this;
    if (state === 'over') return;
    this.stop();
    if (state === 'early') this.abandon(cause);
    else this.bye();
  }

  /** A request with our tag. */
  receive(transaction: ServerTransaction): void {
    const { request } = transaction;
    const dialog = this.dialogWith(tagOf(header(request, 'from')));
    if (!dialog || dialog.callId !== header(request, 'call-id')) return transaction.refuse(NO_SUCH_CALL);
    const { number, method } = cseqOf(request);
    if (number < dialog.farSequence) return transaction.refuse({ status: 500, why: 'it is out of order' });
    dialog.farSequence = number;
    if (method === 'BYE') {
      transaction.respond(200);
      this.withdrawn(endingOfRequest(request));
    } else if (this.state === 'over') transaction.refuse(NO_SUCH_CALL);
    else if (method === 'OPTIONS') transaction.respond(200, { headers: CAPABILITIES });
    else if (method === 'PRACK') this.prack(transaction);
    else if (method === 'INFO')
      takeInfo(transaction, this.stack.timers, this.listener.info?.bind(this.listener));
    else this.renegotiate(transaction, dialog);
  }

  protected abstract abandon(cause: ClearCause): void;

  /** Why a re-INVITE, or an UPDATE with an offer, cannot be taken before the call is answered. */
  protected abstract refusalWhileEarly(request: Request, dialog: Dialog): Refusal | undefined;

  protected dialogWith(farTag: string): Dialog | undefined {
    return farTag === tagOf(this.dialog.remote) ? this.dialog : undefined;
  }

  protected prack(transaction: ServerTransaction): void {
    transaction.refuse({ status: 481, why: 'no response of ours awaits it' });
  }

  /** The far side has hung up. */
  protected withdrawn(ending: Ending): void {
    if (this.state === 'early') this.abandon('normal');
    this.end(ending);
    this.release(true);
  }

  protected established(): void {
    this.state = 'up';
    this.watch();
  }

  protected end(ending: Ending): void {
    if (this.state === 'over') return;
    this.stop();
    this.listener.ended?.(ending);
  }

  protected fail(trouble: string): void {
    if (this.state !== 'up') return;
    this.end({ cause: 'failure', trouble });
    this.bye([TEMPORARY_FAILURE]);
  }

  protected bye(headers: readonly Header[] = []): void {
    this.ask(this.dialog, 'BYE', { headers, body: '' }, (response) => this.release(isSuccess(response)));
  }

  /** Sends the 200 to an INVITE. If we are offering, the ACK brings the answer. */
  protected accept(invite: ServerTransaction, { headers, body }: Content): void {
    const { offering } = this;
    invite.onAck = (ack) => {
      if (!ack) this.fail('our 200 OK was never acknowledged');
      else if (offering) this.takeAnswer(sdpOf(ack));
    };
    const timing = this.timer.accept(invite.request);
    invite.respond(200, { headers: [...headers, this.contact, ALLOW, SUPPORTED, ...timing], body });
  }

  protected takeAnswer(sdp: string): void {
    this.offering = false;
    // Some gateways leave the answer out when nothing has changed.
    if (!sdp && this.media.codec) return;
    try {
      this.media.sdp.accept(sdp);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      this.fail('no audio that we can speak was agreed');
    }
  }

  /** Sends a request within a dialog. */
  protected ask(
    dialog: Dialog,
    method: string,
    { headers, body }: Content = NO_ENVELOPE,
    onFinal?: (response: Response) => void,
  ): void {
    this.stack.send(this.draft(dialog, method, headers, body), (response) => {
      if (response.status >= 200) onFinal?.(response);
    });
  }

  /** Acknowledges the 2xx to an INVITE of ours. Returns the way to do so again. */
  protected acknowledge(dialog: Dialog, invite: Request): () => void {
    const proofs = pick(invite, 'authorization', 'proxy-authorization');
    const ack = dialog.request('ACK', proofs, '', cseqOf(invite).number);
    return this.stack.acknowledge(ack, this.path.nextHop(dialog), this.log);
  }

  private draft(dialog: Dialog, method: string, headers: readonly Header[], body?: string): Draft {
    const peer = this.path.nextHop(dialog);
    return {
      peer,
      log: this.log,
      // The password is for the trunk alone.
      credentials: peer.host === this.peer.host ? this.credentials : undefined,
      build: () => dialog.request(method, headers, body),
    };
  }

  /** A re-INVITE (RFC 3261, 14.2) or an UPDATE (RFC 3311, 5.2). A refusal changes nothing. */
  private renegotiate(transaction: ServerTransaction, dialog: Dialog): void {
    const { request } = transaction;
    const offer = sdpOf(request);
    const isInvite = request.method === 'INVITE';
    const isEarly = this.state === 'early';
    const clash = isEarly ? this.refusalWhileEarly(request, dialog) : this.offering && OFFER_PENDING;
    const refusal = ((isInvite || offer) && clash) || intervalTooSmall(request);
    if (refusal) return transaction.refuse(refusal);
    let answer = '';
    try {
      if (offer) answer = this.media.sdp.answer(offer);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      return transaction.refuse(notAcceptable(error.message));
    }
    dialog.refreshTarget(request);
    if (isInvite) {
      this.offering = !offer;
      return this.accept(transaction, { headers: [], body: answer || this.media.sdp.offer() });
    }
    const timing = isEarly ? [] : this.timer.accept(request);
    transaction.respond(200, { headers: [this.contact, ...timing], body: answer });
  }

  /** For the session timer. An exchange could take an INVITE for a new call, so none ever names an emergency number. */
  private refresh(timing: readonly Header[], onFinal: (response: Response) => void): void {
    const { dialog } = this;
    const headers = [this.contact, ALLOW, ...timing];
    const uris = [
      dialog.target,
      ...[dialog.remote, ...dialog.routes].map((one) => parseNameAddress(one).uri),
    ];
    if (!dialog.allowsUpdate && !this.offering && !uris.some(namesEmergencyNumber))
      return this.reinvite(headers, onFinal);
    this.ask(dialog, 'UPDATE', { headers, body: '' }, (response) => {
      if (isSuccess(response)) dialog.refreshTarget(response);
      if (response.status === 405 || response.status === 501) dialog.allowsUpdate = false;
      onFinal(response);
    });
  }

  private reinvite(headers: readonly Header[], onFinal: (response: Response) => void): void {
    const { dialog } = this;
    let invite: Request;
    let ackAgain: (() => void) | undefined;
    this.offering = true;
    const draft: Draft = {
      ...this.draft(dialog, 'INVITE', headers, this.media.sdp.unchangedOffer()),
      isWithdrawn: () => this.isOver,
      onSent: (request, _, limit) => {
        invite = request;
        limit();
      },
    };
    this.stack.send(draft, (response) => {
      if (response.status < 200) return;
      if (ackAgain) return ackAgain();
      this.offering = false;
      if (isSuccess(response)) {
        dialog.refreshTarget(response);
        ackAgain = this.acknowledge(dialog, invite);
        this.takeAnswer(sdpOf(response));
      }
      onFinal(response);
    });
  }

  /** A far side that vanished without a BYE would hold its line for ever. */
  private watch(): void {
    this.stopWatching = this.stack.timers.onTimeout(() => {
      this.watch();
      if (this.media.quiet.frames < QUIET_FRAMES) return;
      this.ask(this.dialog, 'OPTIONS', NO_ENVELOPE, (response) => {
        if ([408, 481, 503].includes(response.status))
          this.fail(`the far side is gone (${statusLine(response)})`);
      });
    });
  }

  private stop(): void {
    this.state = 'over';
    this.stopWatching?.();
    this.timer.stop();
    this.infos.close();
    this.media.close();
  }
}
