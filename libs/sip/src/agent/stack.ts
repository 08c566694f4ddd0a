import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import {
  authorise,
  type Credentials,
  type Header,
  newToken,
  plainAddress,
  type Request,
  type Response,
  serialise,
} from '#sip-message';
import {
  formatHostPort,
  type HostPort,
  isLoopback,
  isWildcard,
  ownAddressFor,
  type Peer,
  SIP_PORT,
} from '../address';
import { Permit } from '../dialling/permit';
import { DialRefused, formatUri, sameServer, type Server } from '../dialling/target';
import { type MediaOptions, RtpStream } from '../media/rtp-stream';
import { ClientTransactions } from './client-transactions';
import { MessageLog } from './message-log';
import { Notices } from './notices';
import { Timers } from './timers';
import type { Transport } from './transport';

const MAX_CHALLENGES = 2;
/** A longer request goes over TCP where it can (RFC 3261, 18.1.1). */
const LONGEST_DATAGRAM = 1300;

/** An account with a provider or a PBX, which takes the calls to telephone numbers. */
export interface Trunk {
  /** `sip:USER@HOST[:PORT][;transport=tcp]` */
  uri: string;
  password?: string;
  /** The name to authenticate with, if it is not USER. */
  authUser?: string;
  /** Whether to register, so that calls reach us; true by default. */
  register?: boolean;
}

export interface AgentOptions extends MediaOptions {
  /** Loopback and any free port by default. */
  listen?: HostPort;
  /** The address that others reach us at, if a NAT is in between. */
  publicHost?: string;
  trunk?: Trunk;
  /** An outbound proxy, `sip:HOST[:PORT][;transport=tcp]`: for the trunk if there is one, else for every call. */
  proxy?: string;
  /** The addresses and subnets that may call us, and that a call may be led on to. By default any may call. */
  peers?: readonly string[];
  /** 250 by default. */
  maxCalls?: number;
  /** T1 of RFC 3261; 500 by default. */
  t1Ms?: number;
  /** For the operator: a dropped packet, a refused request, a lapsed registration, a call that could not be placed. */
  onNotice?: (text: string) => void;
}

export interface Account {
  user: string;
  server: Server;
  credentials?: Credentials;
}

/** A request in the making. `build` gives it a new CSeq each time. */
export interface Draft {
  peer: Peer;
  build(): Request;
  log?: MessageLog;
  /** Answer challenges with these. */
  credentials?: Credentials;
  /** A challenge is not answered once the request is no longer wanted. */
  isWithdrawn?(): boolean;
  onSent?(request: Request, peer: Peer, limit: () => void): void;
}

/** The operator's settings that name other hosts, once read. */
export interface Neighbours {
  account?: Account;
  proxy?: Server;
  /** Undefined without a list of peers. */
  isPeer?: (host: string) => boolean;
}

/** What calls and the registration share. */
export class Stack {
  readonly timers: Timers;
  readonly clients: ClientTransactions;
  readonly notices: Notices;
  readonly account?: Account;

  constructor(
    readonly transport: Transport,
    readonly options: AgentOptions,
    readonly neighbours: Neighbours,
  ) {
    this.account = neighbours.account;
    this.notices = new Notices(options.onNotice);
    this.timers = new Timers(options.t1Ms ?? 500, (error) => this.notices.error(error));
    this.clients = new ClientTransactions(transport, this.timers);
  }

  ownAddress(peer: Peer): HostPort {
    const { publicHost: host } = this.options;
    return host === undefined ? this.localAddress(peer) : { host, port: this.transport.address.port };
  }

  openLog(peer: Peer): MessageLog {
    return new MessageLog(this.localAddress(peer), (error) => this.notices.error(error));
  }

  contact(user: string, peer: Peer): Header {
    return ['Contact', `<${formatUri(user, { ...this.ownAddress(peer), transport: peer.transport })}>`];
  }

  /** The password is for the trunk alone. */
  credentialsFor(server: Server): Credentials | undefined {
    return this.account && sameServer(this.account.server, server) ? this.account.credentials : undefined;
  }

  permitFor(firstHop: Peer, allowed?: readonly string[]): Permit {
    return new Permit(firstHop, this.neighbours.isPeer, allowed);
  }

  /** The Route of a request to `server` that is in no dialog (RFC 3261, 8.1.1.1). */
  routesTo(server: Server): string[] {
    const proxy = this.proxyFor(server);
    return proxy ? [`<${formatUri('', proxy)};lr>`] : [];
  }

  /** Where such a request is sent. Behind a proxy, `server` need not be a host that we can find. */
  async locate(server: Server): Promise<Peer> {
    const { host, port = SIP_PORT, transport } = this.proxyFor(server) ?? server;
    const own = this.transport.address.host;
    const found = isIP(host)
      ? { address: plainAddress(host) }
      : await lookup(host, isIP(own)).catch(() => undefined);
    if (!found) throw new DialRefused(`The host ${host} cannot be found.`);
    const { address } = found;
    if (isIP(address) !== isIP(own) || (isLoopback(own) && !isLoopback(address)))
      throw new DialRefused(`${host} cannot be reached from ${own}. Listen on an address that can reach it.`);
    return { host: address, port, transport };
  }

  openMedia(peer: Peer, permit: Permit): Promise<RtpStream> {
    const hosts = {
      bind: this.transport.address.host,
      local: this.localAddress(peer).host,
      own: this.ownAddress(peer).host,
    };
    return RtpStream.open(hosts, permit, this.options);
  }

  /** Sends a request, and again with credentials if it is challenged. */
  send(draft: Draft, onResponse: (response: Response) => void, proofs: readonly Header[] = []): void {
    const { credentials } = draft;
    const built = draft.build();
    const latest = [...new Map(proofs)];
    this.dispatch({ ...built, headers: [...built.headers, ...latest] }, draft.peer, (request, peer) => {
      const limit = this.clients.start(
        request,
        peer,
        (response) => {
          const challenged = [401, 407].includes(response.status) && proofs.length < MAX_CHALLENGES;
          const proof =
            challenged && credentials && !draft.isWithdrawn?.() && authorise(request, response, credentials);
          if (proof) this.send(draft, onResponse, [...proofs, proof]);
          else onResponse(response);
        },
        draft.log,
      );
      draft.onSent?.(request, peer, limit);
    });
  }

  /** Sends the ACK of a 2xx, which has no transaction. Returns the way to send it again. */
  acknowledge(ack: Request, to: Peer, log: MessageLog): () => void {
    let send: (() => void) | undefined;
    this.dispatch(ack, to, (request, peer) => {
      send = () => this.transport.send(request, peer);
      send();
      log.sent(request, peer);
    });
    return () => send?.();
  }

  private localAddress(peer: Peer): HostPort {
    const { host, port } = this.transport.address;
    return { host: isWildcard(host) ? ownAddressFor(peer.host) : host, port };
  }

  private proxyFor(server: Server): Server | undefined {
    const { account, proxy } = this.neighbours;
    return !account || sameServer(account.server, server) ? proxy : undefined;
  }

  /** Chooses a request's transport, and gives it the Via to match. */
  private dispatch(request: Request, peer: Peer, send: (request: Request, peer: Peer) => void): void {
    const asAsked = this.withVia(request, peer);
    if (peer.transport === 'tcp' || serialise(asAsked).length <= LONGEST_DATAGRAM) return send(asAsked, peer);
    const stream: Peer = { ...peer, transport: 'tcp' };
    this.transport
      .reaches(stream, 2 * this.timers.t1)
      .then((reached) => (reached ? send(this.withVia(request, stream), stream) : send(asAsked, peer)))
      .catch((error: unknown) => this.notices.error(error));
  }

  private withVia(request: Request, peer: Peer): Request {
    const sentBy = formatHostPort(this.ownAddress(peer));
    const via = `SIP/2.0/${peer.transport.toUpperCase()} ${sentBy};branch=z9hG4bK${newToken()};rport`;
    return { ...request, headers: [['Via', via], ['Max-Forwards', '70'], ...request.headers] };
  }
}
