import {
  cseqOf,
  type Header,
  headerList,
  isSuccess,
  pick,
  type Request,
  type Response,
  responseTo,
  topVia,
} from '#sip-message';
import type { Peer } from '../address';
import type { MessageLog } from './message-log';
import type { Timers } from './timers';
import type { Arrival, Transport } from './transport';

const keyOf = (message: Request | Response): string =>
  `${topVia(message).params.get('branch')} ${cseqOf(message).method}`;

/** The CANCEL of an INVITE, or the ACK of its refusal: both belong to its transaction. */
export function companionOf(invite: Request, method: 'ACK' | 'CANCEL', refusal?: Response): Request {
  const headers: Header[] = [
    ...pick(invite, 'via', 'max-forwards', 'route', 'from', 'call-id'),
    ...pick(refusal ?? invite, 'to'),
    ['CSeq', `${cseqOf(invite).number} ${method}`],
  ];
  return { method, uri: invite.uri, headers, body: '' };
}

interface Pending {
  peer: Peer;
  log?: MessageLog;
  receive(response: Response): void;
  fail(status: number, reason: string): void;
}

/** Sends requests until they are answered (RFC 3261, 17.1). */
export class ClientTransactions {
  private readonly pending = new Map<string, Pending>();

  constructor(
    private readonly transport: Transport,
    private readonly timers: Timers,
  ) {}

  /**
   * `onResponse` gets one final response, which is a 408 or 503 of our own if none comes. Only an INVITE's 2xx is
   * passed on each time it is repeated. A ringing INVITE has no time limit until the returned function is called.
   */
  start(
    request: Request,
    peer: Peer,
    onResponse: (response: Response) => void,
    log?: MessageLog,
  ): () => void {
    const { transport, timers, pending } = this;
    const key = keyOf(request);
    const isInvite = request.method === 'INVITE';
    const send = (): void => transport.send(request, peer);
    let final: Response | undefined;
    let limited = false;

    const receive = (response: Response): void => {
      const isFinal = response.status >= 200;
      if (!final && (isFinal || (isInvite && !limited))) for (const stop of stops.splice(0)) stop();
      if (isInvite && response.status >= 300) {
        const ack = companionOf(request, 'ACK', response);
        transport.send(ack, peer);
        log?.sent(ack, peer);
      }
      if (final && !(isInvite && isSuccess(response))) return;
      if (isFinal && !final) {
        final = response;
        timers.onTimeout(() => pending.delete(key));
      }
      onResponse(response);
    };
    const fail = (status: number, reason: string): void => {
      if (final) return;
      for (const stop of stops.splice(0)) stop();
      final = { ...responseTo(request, status), reason };
      pending.delete(key);
      onResponse(final);
    };
    const limit = () => timers.onTimeout(() => fail(408, 'No Response'));

    const stops = [limit(), ...(peer.transport === 'udp' ? [timers.retransmit(send, !isInvite)] : [])];
    pending.set(key, { peer, log, receive, fail });
    send();
    log?.sent(request, peer);
    return () => {
      if (final) return;
      limited = true;
      stops.push(limit());
    };
  }

  receive(arrival: Arrival<Response>): void {
    const { message: response } = arrival;
    // With a second Via it was meant for a proxy (8.1.3.3).
    if (headerList(response, 'via').length !== 1) return;
    const transaction = this.pending.get(keyOf(response));
    transaction?.log?.received(arrival);
    transaction?.receive(response);
  }

  connectionClosed({ host, port }: Peer): void {
    for (const transaction of this.pending.values()) {
      const { peer } = transaction;
      if (peer.transport === 'tcp' && peer.host === host && peer.port === port)
        transaction.fail(503, 'No TCP Connection');
    }
  }
}
