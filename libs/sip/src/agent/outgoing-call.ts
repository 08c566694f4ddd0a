import {
  cseqOf,
  type Envelope,
  type Header,
  header,
  headerList,
  isSuccess,
  Malformed,
  newToken,
  NO_ENVELOPE,
  optionTags,
  type Request,
  type Response,
  sdpOf,
  sealed,
  tagOf,
} from '#sip-message';
import type { Peer } from '../address';
import type { Permit } from '../dialling/permit';
import { formatUri, type Server } from '../dialling/target';
import type { Offer } from '../media/formats';
import { preconditionsOf } from '../media/preconditions';
import type { RtpStream } from '../media/rtp-stream';
import { streamsOf } from '../media/sdp-streams';
import { Call, OFFER_PENDING } from './call';
import { ALLOW, type Refusal, SUPPORTS_PRECONDITIONS } from './capabilities';
import { endingOfResponse } from './causes';
import { companionOf } from './client-transactions';
import { Dialog } from './dialog';
import { Path } from './path';
import type { ServerTransaction } from './server-transactions';
import type { Stack } from './stack';

const MAX_EARLY_DIALOGS = 16;

export interface Invitation {
  user: string;
  server: Server;
  peer: Peer;
  permit: Permit;
  caller: string;
  subject?: string;
  envelope?: Envelope;
  offer?: Offer;
  serviceUrn?: string;
}

/** One side that has responded. A proxy that forks can bring several. */
interface Branch {
  dialog: Dialog;
  /** Of its last reliable provisional response. */
  rseq?: number;
  /** The SDP of its provisional responses, and that of the last UPDATE since, or of its answer to ours. */
  answer?: string;
  update?: string;
  /** We have looked whether its answer waits to hear of our preconditions. */
  confirmed?: boolean;
  ackAgain?: () => void;
}

/** One INVITE. A challenge, a 421 or a 422 leads to another. */
interface Attempt {
  invite: Request;
  peer: Peer;
  limit: () => void;
  proceeding?: boolean;
  cancelled?: boolean;
}

export class OutgoingCall extends Call {
  private attempt?: Attempt;
  private rang = false;
  private alerted = false;
  private isAnswered = false;
  /** The last SDP of any provisional response. */
  private earlySdp = '';
  /** By their tags. */
  private readonly branches = new Map<string, Branch>();
  private readonly proxyRoutes: readonly string[];
  /** What was dialled. It stands in for a Contact that the far side leaves out, as a service URN must not. */
  private readonly uri: string;

  constructor(stack: Stack, invitation: Invitation, media: RtpStream) {
    const { user, server, peer, permit, caller, subject, serviceUrn, envelope = NO_ENVELOPE } = invitation;
    const uri = formatUri(user, server);
    const credentials = stack.credentialsFor(server);
    const account = credentials && stack.account;
    const home: Server = { host: account?.server.host ?? stack.ownAddress(peer).host, transport: 'udp' };
    // A trunk knows us by the account in From, and takes the number to show from the asserted identity.
    const from = `<${formatUri(account?.user ?? caller, home)}>;tag=${newToken()}`;
    const to = `<${serviceUrn ?? formatUri(user, { ...server, transport: 'udp' })}>`;
    const dialog = new Dialog(newToken(), from, to, serviceUrn ?? uri);
    const contact = stack.contact(account?.user ?? caller, peer);
    super(stack, dialog, new Path(stack, permit, peer), media, contact, stack.openLog(peer), true);
    this.uri = uri;
    this.credentials = credentials;
    this.proxyRoutes = stack.routesTo(server);
    dialog.routes = serviceUrn ? [`<${uri};lr>`] : this.proxyRoutes;

    const headers: Header[] = [contact, ALLOW, ['P-Asserted-Identity', `<${formatUri(caller, home)}>`]];
    if (subject) headers.push(['Subject', subject]);
    media.sdp.style = invitation.offer ?? 'g711';
    if (media.sdp.style !== 'g711') headers.push(SUPPORTS_PRECONDITIONS);
    this.invite(headers, envelope);
  }

  override receive(transaction: ServerTransaction): void {
    const { request } = transaction;
    super.receive(transaction);
    const branch = this.branches.get(tagOf(header(request, 'from')));
    if (branch && transaction.isAccepted && request.method === 'UPDATE')
      branch.update = sdpOf(request) || branch.update;
  }

  /** A CANCEL must wait for a provisional response (RFC 3261, 9.1). */
  protected abandon(): void {
    const { attempt } = this;
    if (!attempt?.proceeding || attempt.cancelled) return;
    attempt.cancelled = true;
    attempt.limit();
    this.stack.clients.start(companionOf(attempt.invite, 'CANCEL'), attempt.peer, () => undefined, this.log);
  }

  protected override dialogWith(farTag: string): Dialog | undefined {
    return this.isAnswered ? super.dialogWith(farTag) : this.branches.get(farTag)?.dialog;
  }

  /** Gateways send an UPDATE after an answer that was not sent reliably, too. */
  protected refusalWhileEarly({ method }: Request, { remote }: Dialog): Refusal | undefined {
    return method === 'UPDATE' && !this.offering && this.branches.get(tagOf(remote))?.answer
      ? undefined
      : OFFER_PENDING;
  }

  private invite(headers: readonly Header[], envelope: Envelope): void {
    const { dialog, timer } = this;
    const { sdp } = this.media;
    const content = sealed(envelope, sdp.offer());
    let attempt: Attempt;
    this.stack.send(
      {
        peer: this.peer,
        log: this.log,
        credentials: this.credentials,
        build: () =>
          dialog.request('INVITE', [...headers, ...timer.headers, ...content.headers], content.body),
        isWithdrawn: () => this.isOver,
        onSent: (invite, peer, limit) => {
          this.attempt = attempt = { invite, peer, limit };
          this.branches.clear();
        },
      },
      (response) => {
        if (response.status < 200) return this.progress(response, attempt);
        if (isSuccess(response)) return this.answered(response, attempt);
        if (!this.isOver && timer.raise(response)) return this.invite(headers, envelope);
        const insists = response.status === 421 && optionTags(response, 'require').includes('precondition');
        if (!this.isOver && insists && !sdp.statesPreconditions) {
          sdp.statesPreconditions = true;
          return this.invite([...headers, ['Require', 'precondition']], envelope);
        }
        this.end({ ...endingOfResponse(response, this.alerted), response });
        this.release(response.status === 487);
      },
    );
  }

  /** Opens the dialog that a response belongs to, or brings it up to date (RFC 3261, 12.1.2 and 13.2.2.4). */
  private branchOf(response: Response, { invite }: Attempt): Branch {
    const to = header(response, 'to') ?? '';
    let branch = this.branches.get(tagOf(to));
    const isNew = !branch;
    if (!branch) {
      branch = { dialog: new Dialog(this.dialog.callId, this.dialog.local, to, this.uri) };
      branch.dialog.sequence = cseqOf(invite).number;
      this.branches.set(tagOf(to), branch);
    }
    const recorded = headerList(response, 'record-route').reverse();
    // An outbound proxy gets the whole call, even if it has not asked to.
    if (isNew || isSuccess(response))
      branch.dialog.routes = recorded.length > 0 ? recorded : this.proxyRoutes;
    branch.dialog.refreshTarget(response);
    return branch;
  }

  private progress(response: Response, attempt: Attempt): void {
    const { status } = response;
    attempt.proceeding = true;
    if (this.isOver) return this.abandon();
    if (status === 100) return;
    const tag = tagOf(header(response, 'to'));
    const sdp = sdpOf(response);
    if (tag && (this.branches.has(tag) || this.branches.size < MAX_EARLY_DIALOGS)) {
      const branch = this.branchOf(response, attempt);
      if (!this.takeInOrder(response, branch)) return;
      if (sdp && sdp !== branch.answer) [branch.answer, branch.update] = [sdp, undefined];
    }
    this.earlySdp = sdp || this.earlySdp;
    this.alerted ||= status === 180;
    if (this.rang || (status !== 180 && status !== 183)) return;
    this.rang = true;
    this.listener.ringing?.();
  }

  /** Acknowledges a reliable provisional response. False for one that is repeated or out of order (RFC 3262, 4). */
  private takeInOrder(response: Response, branch: Branch): boolean {
    const rseq = Number(header(response, 'rseq'));
    if (!optionTags(response, 'require').includes('100rel') || !Number.isInteger(rseq)) return true;
    if (branch.rseq !== undefined && rseq !== branch.rseq + 1) return false;
    branch.rseq = rseq;
    const rack: Header = ['RAck', `${rseq} ${cseqOf(response).number} INVITE`];
    this.ask(branch.dialog, 'PRACK', { headers: [rack], body: '' }, (outcome) => {
      if (isSuccess(outcome) && sdpOf(response)) this.confirmPreconditions(branch, sdpOf(response));
    });
    return true;
  }

  /** A far side that uses preconditions does not ring until an UPDATE says that ours are met (RFC 3312, 7). */
  private confirmPreconditions(branch: Branch, answer: string): void {
    const { sdp } = this.media;
    if (this.state !== 'early' || branch.confirmed || branch.update) return;
    branch.confirmed = true;
    if (!streamsOf(answer).some(({ lines }) => preconditionsOf(lines)?.awaitsUs)) return;
    try {
      sdp.accept(answer);
    } catch (error) {
      // If its 200 has nothing better, that ends the call.
      if (error instanceof Malformed) return;
      throw error;
    }
    this.offering = true;
    this.ask(branch.dialog, 'UPDATE', { headers: [this.contact], body: sdp.offer() }, (response) => {
      if (this.state === 'early') this.offering = false;
      if (!isSuccess(response)) return;
      branch.dialog.refreshTarget(response);
      branch.update = sdpOf(response) || branch.update;
      // The 200 to our INVITE has overtaken this.
      if (this.state === 'up' && this.dialog === branch.dialog) this.takeAnswer(sdpOf(response));
    });
  }

  private answered(response: Response, attempt: Attempt): void {
    const ackAgain = this.branches.get(tagOf(header(response, 'to')))?.ackAgain;
    if (ackAgain) return ackAgain();
    const branch = this.branchOf(response, attempt);
    branch.ackAgain = this.acknowledge(branch.dialog, attempt.invite);
    if (this.isAnswered) return this.ask(branch.dialog, 'BYE');
    this.isAnswered = true;
    this.dialog = branch.dialog;
    // The answer crossed our CANCEL.
    if (this.isOver) return this.bye();
    this.established();
    this.timer.follow(response);
    // A 200 may repeat the early answer, which an UPDATE has since replaced.
    const sdp = sdpOf(response);
    this.takeAnswer(sdp && sdp !== branch.answer ? sdp : (branch.update ?? branch.answer ?? this.earlySdp));
    if (!this.isOver) this.listener.answered?.(response);
    this.infos.open();
  }
}
