import type { ClearCause } from '#endpoints';
import type { Peer } from '../address';
import { Malformed } from '../malformed';
import type { RtpStream } from '../media/rtp-stream';
import type { Credentials } from '../message/digest';
import { tagOf } from '../message/fields';
import { cseqOf, type Header, header, isSuccess, type Request, type Response } from '../message/message';
import type { Dialog } from './dialog';
import type { ServerTransaction } from './server-transactions';
import { ALLOW, type Stack } from './stack';
import type { Cancel } from './timers';

/** After so many frames without a packet, we ask whether the far side is still there. */
const QUIET_FRAMES = 1500;

export interface Ending {
  cause: ClearCause;
  /** What happened, where the network may be the reason and not the far device. */
  trouble?: string;
}

export interface CallListener {
  ringing?(): void;
  answered?(): void;
  /** The far side or the network ended the call. Not called after `hangUp`. */
  ended?(ending: Ending): void;
}

export const statusLine = ({ status, reason }: Response): string =>
  `${status} ${reason.replace(/[^ -~]/g, '').slice(0, 60)}`.trim();

/** A gateway names the telephone network's cause (RFC 3326). Causes 16 and 31 are an ordinary hang-up. */
function endingOfBye(bye: Request): Ending {
  const cause = /Q\.850\s*;\s*cause\s*=\s*(\d{1,3})/i.exec(header(bye, 'reason') ?? '')?.[1] ?? '16';
  if (cause === '16' || cause === '31') return { cause: 'normal' };
  return { cause: 'failure', trouble: `the network dropped the call (Q.850 cause ${cause})` };
}

/** What incoming and outgoing calls do alike, once they are up. */
export abstract class Call {
  listener: CallListener = {};
  /** Settles when the signalling is over: true if the far side is known to have let go. */
  readonly released: Promise<boolean>;
  protected state: 'early' | 'up' | 'over' = 'early';
  protected credentials?: Credentials;
  protected release!: (confirmed: boolean) => void;
  private stopWatching?: Cancel;

  constructor(
    protected readonly stack: Stack,
    readonly dialog: Dialog,
    readonly peer: Peer,
    readonly media: RtpStream,
    protected readonly contact: Header,
  ) {
    this.released = new Promise((resolve) => (this.release = resolve));
  }

  get isOver(): boolean {
    return this.state === 'over';
  }

  /** Ends, refuses or cancels the call, as its state requires. */
  hangUp(cause: ClearCause = 'normal'): void {
    const { state } = this;
    if (state === 'over') return;
    this.stop();
    if (state === 'early') this.abandon(cause);
    else this.bye();
  }

  owns(request: Request, from: Peer): boolean {
    return from.host === this.peer.host && tagOf(header(request, 'from')) === tagOf(this.dialog.remote);
  }

  /** A request within the dialog. */
  receive(transaction: ServerTransaction): void {
    const { request } = transaction;
    const { number } = cseqOf(request);
    if (number < this.dialog.farSequence) return transaction.respond(500);
    this.dialog.farSequence = number;
    if (request.method === 'BYE') {
      transaction.respond(200);
      if (this.state === 'early') this.abandon('normal');
      this.end(endingOfBye(request));
      this.release(true);
    } else if (this.state === 'over') transaction.respond(481);
    else if (request.method !== 'INVITE' && request.method !== 'UPDATE') transaction.respond(200);
    else if (this.state === 'early') transaction.respond(500, { headers: [['Retry-After', '1']] });
    else this.renegotiate(transaction);
  }

  protected abstract abandon(cause: ClearCause): void;

  /** Where our requests go. */
  protected get nextHop(): Peer {
    return this.peer;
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
    this.bye();
  }

  protected bye(): void {
    this.ask('BYE', (response) => this.release(isSuccess(response)));
  }

  /** Sends the 200 to an INVITE. If that had no offer, ours goes out now and the ACK brings the answer. */
  protected accept(invite: ServerTransaction, sdp: string, headers: readonly Header[] = []): void {
    invite.onAck = (ack) => {
      if (!ack) this.fail('our 200 OK was never acknowledged');
      else if (!invite.request.body) this.takeAnswer(ack.body);
    };
    invite.respond(200, { headers: [...headers, this.contact, ALLOW], body: sdp });
  }

  protected takeAnswer(sdp: string): void {
    try {
      this.media.accept(sdp);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      this.fail('no G.711 audio was agreed');
    }
  }

  private renegotiate(transaction: ServerTransaction): void {
    const { request } = transaction;
    let answer = '';
    try {
      if (request.body) answer = this.media.answer(request.body);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      return transaction.respond(488);
    }
    this.dialog.refreshTarget(request);
    if (request.method === 'INVITE') this.accept(transaction, answer || this.media.offer());
    else transaction.respond(200, { headers: [this.contact], body: answer });
  }

  private ask(method: string, onFinal: (response: Response) => void): void {
    const draft = {
      peer: this.nextHop,
      credentials: this.credentials,
      build: () => this.dialog.request(method),
    };
    this.stack.send(draft, (response) => response.status >= 200 && onFinal(response));
  }

  /** A far side that vanished without a BYE would hold its line for ever. */
  private watch(): void {
    this.stopWatching = this.stack.timers.onTimeout(() => {
      this.watch();
      if (this.media.quiet.frames < QUIET_FRAMES) return;
      this.ask('OPTIONS', (response) => {
        if ([408, 481, 503].includes(response.status))
          this.fail(`the far side is gone (${statusLine(response)})`);
      });
    });
  }

  private stop(): void {
    this.state = 'over';
    this.stopWatching?.();
    this.media.close();
  }
}
