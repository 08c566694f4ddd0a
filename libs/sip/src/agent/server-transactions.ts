import type { Peer } from '../address';
import { splitOutside, tagOf } from '../message/fields';
import {
  cseqOf,
  type Header,
  header,
  newToken,
  type Reply,
  type Request,
  type Response,
  responseTo,
  topVia,
} from '../message/message';
import type { Cancel, Timers } from './timers';
import type { Transport } from './transport';

const MAX_TRANSACTIONS = 5000;

/** Without the branch, so that it also finds the INVITE that the ACK of a 2xx is for. */
const keyOf = (request: Request, method = request.method): string =>
  [header(request, 'call-id'), tagOf(header(request, 'from')), cseqOf(request).number, method].join(' ');

/** Tells the sender the address that we saw (RFC 3581). */
function withSource(request: Request, { host, port }: Peer): Request {
  const index = request.headers.findIndex(([name]) => name.toLowerCase() === 'via');
  const [top, ...others] = splitOutside(request.headers[index][1], ',');
  if (topVia(request).params.get('rport') !== '') return request;
  const marked = `${top.replace(/;\s*rport\b/i, `;rport=${port}`)};received=${host}`;
  const via: Header = ['Via', [marked, ...others].join(', ')];
  return { ...request, headers: request.headers.with(index, via) };
}

/** One request to us. Its responses go back to where it came from, whatever its headers say. */
export class ServerTransaction {
  /** Our side of the dialog, if the request opens one. */
  readonly tag = newToken();
  onCancel?: () => void;
  /** The ACK of an INVITE's final response, or undefined when it is overdue. */
  onAck?: (ack?: Request) => void;
  private last?: Response;
  private stopRepeating?: Cancel;

  constructor(
    readonly request: Request,
    readonly peer: Peer,
    private readonly transport: Transport,
    private readonly timers: Timers,
    private readonly forget: () => void,
  ) {}

  get isFinished(): boolean {
    return (this.last?.status ?? 0) >= 200;
  }

  respond(status: number, reply?: Reply): void {
    if (this.isFinished) return;
    this.last = responseTo(this.request, status, { tag: this.tag, ...reply });
    this.repeat();
    if (status < 200) return;
    // A 2xx may cross an unreliable hop further on.
    if (this.request.method === 'INVITE' && (this.peer.transport === 'udp' || status < 300))
      this.stopRepeating = this.timers.retransmit(() => this.repeat(), true);
    this.timers.onTimeout(() => {
      this.forget();
      this.acknowledge();
    });
  }

  repeat(): void {
    if (this.last && this.transport.isConnected(this.peer)) this.transport.send(this.last, this.peer);
  }

  acknowledge(ack?: Request): void {
    if (!this.isFinished) return;
    const { onAck } = this;
    this.stopRepeating?.();
    this.onAck = undefined;
    onAck?.(ack);
  }
}

/** Tells new requests from repeated ones (RFC 3261, 17.2). */
export class ServerTransactions {
  private readonly open = new Map<string, ServerTransaction>();

  constructor(
    private readonly transport: Transport,
    private readonly timers: Timers,
  ) {}

  /** Returns the transaction of a request that still has to be dealt with. */
  receive(request: Request, peer: Peer): ServerTransaction | undefined {
    const { open, transport, timers } = this;
    const found = (method?: string): ServerTransaction | undefined => {
      const transaction = open.get(keyOf(request, method));
      return transaction?.peer.host === peer.host ? transaction : undefined;
    };
    if (request.method === 'ACK') return void found('INVITE')?.acknowledge(request);
    const key = keyOf(request);
    if (open.has(key)) return void found()?.repeat();
    // Calls that are up go on, however many strangers knock.
    if (open.size >= (tagOf(header(request, 'to')) ? 2 : 1) * MAX_TRANSACTIONS)
      return void transport.send(responseTo(request, 503), peer);

    const forget = (): void => void open.delete(key);
    const transaction = new ServerTransaction(withSource(request, peer), peer, transport, timers, forget);
    open.set(key, transaction);
    if (request.method !== 'CANCEL') return transaction;
    const invite = found('INVITE');
    transaction.respond(invite ? 200 : 481, { tag: invite?.tag });
    if (invite && !invite.isFinished) invite.onCancel?.();
    return undefined;
  }
}
