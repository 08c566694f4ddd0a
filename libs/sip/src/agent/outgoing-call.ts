import type { Peer } from '../address';
import { formatUri, type Server } from '../dialling/target';
import type { RtpStream } from '../media/rtp-stream';
import { tagOf } from '../message/fields';
import {
  cseqOf,
  type Header,
  header,
  headerList,
  isSuccess,
  newToken,
  pick,
  type Request,
  type Response,
} from '../message/message';
import { Call, type Ending, statusLine } from './call';
import { companionOf } from './client-transactions';
import { Dialog } from './dialog';
import { ALLOW, type Stack } from './stack';

export interface Invitation {
  user: string;
  server: Server;
  peer: Peer;
  caller: string;
  subject?: string;
}

/** A redirect is not followed: it could lead anywhere, an emergency number included. */
function endingOf(response: Response, rang: boolean): Ending {
  const { status } = response;
  if (status === 486 || status === 600) return { cause: 'busy' };
  if (status === 603) return { cause: 'rejected' };
  if (rang && (status === 408 || status === 480)) return { cause: 'no-answer' };
  const trouble = `the call was ${status < 400 ? 'redirected, which is never followed' : 'not put through'}`;
  return {
    cause: status === 480 ? 'unreachable' : 'failure',
    trouble: `${trouble} (${statusLine(response)})`,
  };
}

export class OutgoingCall extends Call {
  private attempt?: { invite: Request; limit: () => void; proceeding: boolean; cancelled: boolean };
  private rang = false;
  private earlySdp = '';
  /** By the tag of each side that answered; a fork can give several. */
  private readonly acks = new Map<string, Request>();

  constructor(stack: Stack, { user, server, peer, caller, subject }: Invitation, media: RtpStream) {
    const uri = formatUri(user, server);
    const credentials = stack.credentialsFor(server);
    const account = credentials && stack.account;
    const home: Server = { host: account?.server.host ?? stack.ownAddress(peer).host, transport: 'udp' };
    // A trunk knows us by the account in From, and takes the number to show from the asserted identity.
    const from = `<${formatUri(account?.user ?? caller, home)}>;tag=${newToken()}`;
    const dialog = new Dialog(newToken(), from, `<${formatUri(user, { ...server, transport: 'udp' })}>`, uri);
    super(stack, dialog, peer, media, stack.contact(account?.user ?? caller, peer));
    this.credentials = credentials;

    const headers: Header[] = [this.contact, ALLOW, ['P-Asserted-Identity', `<${formatUri(caller, home)}>`]];
    if (subject) headers.push(['Subject', subject]);
    const offer = media.offer();
    stack.send(
      {
        peer,
        credentials,
        build: () => dialog.request('INVITE', headers, offer),
        onSent: (invite, limit) => (this.attempt = { invite, limit, proceeding: false, cancelled: false }),
      },
      (response) => this.progress(response),
    );
  }

  /** A CANCEL must wait for a provisional response (RFC 3261, 9.1). */
  protected abandon(): void {
    const { attempt } = this;
    if (!attempt?.proceeding || attempt.cancelled) return;
    attempt.cancelled = true;
    attempt.limit();
    this.stack.clients.start(companionOf(attempt.invite, 'CANCEL'), this.peer, () => undefined);
  }

  private progress(response: Response): void {
    if (isSuccess(response)) return this.answered(response);
    if (response.status >= 300) {
      this.end(endingOf(response, this.rang));
      return this.release(response.status === 487);
    }
    if (this.attempt) this.attempt.proceeding = true;
    if (this.isOver) return this.abandon();
    this.earlySdp = response.body || this.earlySdp;
    if (this.rang || (response.status !== 180 && response.status !== 183)) return;
    this.rang = true;
    this.listener.ringing?.();
  }

  private answered(response: Response): void {
    const { stack, peer, acks } = this;
    const to = header(response, 'to') ?? '';
    const repeated = acks.get(tagOf(to));
    if (repeated) return stack.transport.send(repeated, peer);

    const isFirst = acks.size === 0;
    const { callId, local } = this.dialog;
    const dialog = isFirst ? this.dialog : new Dialog(callId, local, to, this.attempt?.invite.uri ?? '');
    dialog.remote = to;
    dialog.sequence = cseqOf(response).number;
    dialog.routes = headerList(response, 'record-route').reverse();
    dialog.refreshTarget(response);
    const proofs = this.attempt ? pick(this.attempt.invite, 'authorization', 'proxy-authorization') : [];
    const ack = stack.withVia(dialog.request('ACK', proofs, '', dialog.sequence), peer);
    acks.set(tagOf(to), ack);
    stack.transport.send(ack, peer);

    if (!isFirst) return stack.send({ peer, build: () => dialog.request('BYE') }, () => undefined);
    // The answer crossed our CANCEL.
    if (this.isOver) return this.bye();
    this.established();
    this.takeAnswer(response.body || this.earlySdp);
    if (!this.isOver) this.listener.answered?.();
  }
}
