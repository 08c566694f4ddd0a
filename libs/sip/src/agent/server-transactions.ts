import { isIP } from 'node:net';
import {
  cseqOf,
  type Header,
  header,
  isSuccess,
  newToken,
  pick,
  plainAddress,
  type Reply,
  type Request,
  type Response,
  responseTo,
  splitOutside,
  tagOf,
  topVia,
} from '#sip-message';
import { type Peer, samePlace, SIP_PORT } from '../address';
import type { Refusal } from './capabilities';
import type { MessageLog } from './message-log';
import type { Stack } from './stack';
import type { Cancel } from './timers';
import type { Arrival } from './transport';

const MAX_TRANSACTIONS = 5000;

/** The same for a request that has come by two ways, and for an INVITE and the ACK of its 2xx. */
const requestKey = (request: Request): string =>
  [header(request, 'call-id'), tagOf(header(request, 'from')), cseqOf(request).number].join(' ');

/** RFC 3261, 17.2.3. The other headers tell apart the requests of a sender that repeats its branches, or has none. */
function transactionKey(request: Request, method = request.method): string {
  const { host, port, params } = topVia(request);
  return [params.get('branch'), host, port, method, requestKey(request)].join(' ');
}

/** Tells the sender the address that we saw (18.2.1; RFC 3581). What it has put there itself is dropped. */
function withSource(request: Request, { host, port }: Peer): Request {
  const via = topVia(request);
  const symmetric = via.params.has('rport');
  if (!symmetric && via.host === host && !via.params.has('received')) return request;
  const index = request.headers.findIndex(
    ([name, value]) => name.toLowerCase() === 'via' && /[^\s,]/.test(value),
  );
  const [top, ...others] = splitOutside(request.headers[index][1], ',').filter(Boolean);
  const kept = splitOutside(top, ';').filter((param) => !/^(rport|received)\s*(=|$)/i.test(param));
  const marked = [...kept, ...(symmetric ? [`rport=${port}`] : []), `received=${host}`].join(';');
  const replaced: Header = ['Via', [marked, ...others].join(', ')];
  return { ...request, headers: request.headers.with(index, replaced) };
}

/** One request to us, and its responses. */
export class ServerTransaction {
  /** Our side of the dialog, if the request opens one. */
  readonly tag = newToken();
  readonly request: Request;
  readonly peer: Peer;
  /** Of the call that it belongs to. */
  log?: MessageLog;
  /** Where the sender itself takes messages: its address as we saw it, with the port that Via asks for. */
  readonly origin: Peer;
  onCancel?: (cancel: Request) => void;
  /** The ACK of an INVITE's final response, or undefined when it is overdue. */
  onAck?: (ack?: Request) => void;
  /** Where responses go, unless the request's connection is still open (18.2.2). */
  private readonly destinations: readonly Peer[];
  private last?: Response;
  private stopRepeating?: Cancel;
  private hasAck = false;

  constructor(
    private readonly arrival: Arrival<Request>,
    private readonly stack: Stack,
    private readonly forget?: () => void,
  ) {
    const { message: request, peer } = arrival;
    const { host, port = SIP_PORT, params } = topVia(request);
    const isUdp = peer.transport === 'udp';
    const asked = isUdp && params.has('rport') ? peer : { ...peer, port };
    // A NAT has changed the address and perhaps the port, and the sender does not know of rport.
    const mayBeMapped = isUdp && isIP(host) !== 0 && host !== peer.host && !samePlace(asked, peer);
    const maddr = { ...peer, host: plainAddress(params.get('maddr') ?? ''), port };
    this.peer = peer;
    this.request = withSource(request, peer);
    this.origin = mayBeMapped ? peer : asked;
    if (isUdp && params.has('maddr') && stack.permitFor(peer).reaches(maddr)) this.destinations = [maddr];
    else this.destinations = mayBeMapped ? [asked, peer] : [asked];
  }

  get isFinished(): boolean {
    return (this.last?.status ?? 0) >= 200;
  }

  get isAccepted(): boolean {
    return this.last !== undefined && isSuccess(this.last);
  }

  /** Enters the request in a call's log, and from now on its responses and its ACK. */
  logTo(log: MessageLog | undefined): void {
    this.log = log;
    log?.received(this.arrival);
  }

  respond(status: number, reply?: Reply): void {
    if (this.isFinished) return;
    const { request, forget, stack } = this;
    const headers = status === 100 ? pick(request, 'timestamp') : reply?.headers;
    this.last = responseTo(request, status, { tag: this.tag, ...reply, headers });
    this.repeat();
    this.log?.sent(this.last, this.ways[0]);
    if (status < 200 || !forget) return;
    // A 2xx may cross an unreliable hop further on.
    if (request.method === 'INVITE' && (this.peer.transport === 'udp' || status < 300))
      this.stopRepeating = stack.timers.retransmit(() => this.repeat(), true);
    stack.timers.onTimeout(() => {
      forget();
      this.acknowledge();
    });
  }

  /** Responds, and tells the operator why. */
  refuse(refusal: Refusal): void {
    if (this.isFinished) return;
    this.stack.notices.refused(this.request, this.peer, refusal);
    this.respond(refusal.status, { headers: refusal.headers });
  }

  repeat(): void {
    const { last } = this;
    if (last) for (const way of this.ways) this.stack.transport.send(last, way);
  }

  acknowledge(ack?: Arrival<Request>): void {
    if (!this.isFinished) return;
    const { onAck } = this;
    this.stopRepeating?.();
    this.onAck = undefined;
    if (ack && !this.hasAck) this.log?.received(ack);
    this.hasAck = true;
    onAck?.(ack?.message);
  }

  private get ways(): readonly Peer[] {
    const { peer } = this;
    return peer.transport === 'tcp' && this.stack.transport.isConnected(peer) ? [peer] : this.destinations;
  }
}

/** Tells new requests from repeated ones (RFC 3261, 17.2). */
export class ServerTransactions {
  private readonly open = new Map<string, ServerTransaction>();
  /** By `requestKey`, for the ACK of a 2xx, which has a branch of its own. */
  private readonly invites = new Map<string, ServerTransaction>();

  constructor(private readonly stack: Stack) {}

  /** Returns the transaction of a request that still has to be dealt with. */
  receive(arrival: Arrival<Request>): ServerTransaction | undefined {
    const { message: request } = arrival;
    const { open, invites, stack } = this;
    const [key, inviteKey] = [transactionKey(request), requestKey(request)];
    const invite = open.get(transactionKey(request, 'INVITE')) ?? invites.get(inviteKey);
    if (request.method === 'ACK') return void invite?.acknowledge(arrival);
    if (open.has(key)) return void open.get(key)?.repeat();
    const isInDialog = tagOf(header(request, 'to')) !== '';
    // Calls that are up go on, however many strangers knock.
    if (open.size >= (isInDialog ? 2 : 1) * MAX_TRANSACTIONS)
      return void new ServerTransaction(arrival, stack).refuse({
        status: 503,
        why: 'too many requests are open',
      });

    const transaction: ServerTransaction = new ServerTransaction(arrival, stack, () => {
      open.delete(key);
      if (invites.get(inviteKey) === transaction) invites.delete(inviteKey);
    });
    open.set(key, transaction);
    if (request.method === 'CANCEL') return void this.cancel(transaction, invite);
    if (request.method !== 'INVITE') return transaction;
    // After a refusal, the same INVITE on a new branch is another attempt (8.2.2.2).
    if (!isInDialog && invite && (!invite.isFinished || invite.isAccepted))
      return void transaction.refuse({ status: 482, why: 'the same call has already come by another way' });
    invites.set(inviteKey, transaction);
    return transaction;
  }

  private cancel(cancel: ServerTransaction, invite?: ServerTransaction): void {
    if (invite?.peer.host !== cancel.peer.host)
      return cancel.refuse({ status: 481, why: 'no INVITE from there matches it' });
    cancel.logTo(invite.log);
    cancel.respond(200, { tag: invite.tag });
    if (!invite.isFinished) invite.onCancel?.(cancel.request);
  }
}
