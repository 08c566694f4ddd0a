import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import {
  formatHostPort,
  type HostPort,
  isLoopback,
  isWildcard,
  ownAddressFor,
  type Peer,
  SIP_PORT,
} from '../address';
import { DialRefused, formatUri, sameServer, type Server } from '../dialling/target';
import { type MediaOptions, RtpStream } from '../media/rtp-stream';
import { authorise, type Credentials } from '../message/digest';
import { type Header, newToken, type Request, type Response } from '../message/message';
import { ClientTransactions } from './client-transactions';
import { Timers } from './timers';
import type { Transport } from './transport';

const MAX_CHALLENGES = 2;
export const ALLOW: Header = ['Allow', 'INVITE, ACK, CANCEL, BYE, OPTIONS, UPDATE'];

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
  /** The addresses and subnets that may call us; any by default. */
  peers?: readonly string[];
  /** 250 by default. */
  maxCalls?: number;
  /** T1 of RFC 3261; 500 by default. */
  t1Ms?: number;
  /** For the operator: a dropped packet, a lapsed registration, a call that could not be placed. */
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
  /** Answer challenges with these. */
  credentials?: Credentials;
  onSent?(request: Request, limit: () => void): void;
}

/** What calls and the registration share. */
export class Stack {
  readonly timers: Timers;
  readonly clients: ClientTransactions;

  constructor(
    readonly transport: Transport,
    readonly options: AgentOptions,
    readonly account: Account | undefined,
    onError: (error: unknown) => void,
  ) {
    this.timers = new Timers(options.t1Ms ?? 500, onError);
    this.clients = new ClientTransactions(transport, this.timers);
  }

  ownAddress(peer: Peer): HostPort {
    const { host, port } = this.transport.address;
    return { host: this.options.publicHost ?? (isWildcard(host) ? ownAddressFor(peer.host) : host), port };
  }

  contact(user: string, peer: Peer): Header {
    return ['Contact', `<${formatUri(user, { ...this.ownAddress(peer), transport: peer.transport })}>`];
  }

  /** The password is for the trunk alone. */
  credentialsFor(server: Server): Credentials | undefined {
    return this.account && sameServer(this.account.server, server) ? this.account.credentials : undefined;
  }

  async locate({ host, port = SIP_PORT, transport }: Server): Promise<Peer> {
    const own = this.transport.address.host;
    const found = isIP(host) ? { address: host } : await lookup(host, isIP(own)).catch(() => undefined);
    if (!found) throw new DialRefused(`The host ${host} cannot be found.`);
    const { address } = found;
    if (isIP(address) !== isIP(own) || (isLoopback(own) && !isLoopback(address)))
      throw new DialRefused(`${host} cannot be reached from ${own}. Listen on an address that can reach it.`);
    return { host: address, port, transport };
  }

  openMedia(peer: Peer): Promise<RtpStream> {
    const hosts = {
      bind: this.transport.address.host,
      own: this.ownAddress(peer).host,
      signalling: peer.host,
    };
    return RtpStream.open(hosts, this.options);
  }

  withVia(request: Request, peer: Peer): Request {
    const sentBy = formatHostPort(this.ownAddress(peer));
    const via = `SIP/2.0/${peer.transport.toUpperCase()} ${sentBy};branch=z9hG4bK${newToken()};rport`;
    return { ...request, headers: [['Via', via], ['Max-Forwards', '70'], ...request.headers] };
  }

  /** Sends a request, and again with credentials if it is challenged. */
  send(draft: Draft, onResponse: (response: Response) => void, proofs: readonly Header[] = []): void {
    const { peer, credentials } = draft;
    const built = draft.build();
    const latest = [...new Map(proofs)];
    const request = this.withVia({ ...built, headers: [...built.headers, ...latest] }, peer);
    const limit = this.clients.start(request, peer, (response) => {
      const challenged = [401, 407].includes(response.status) && proofs.length < MAX_CHALLENGES;
      const proof = challenged && credentials && authorise(request, response, credentials);
      if (proof) this.send(draft, onResponse, [...proofs, proof]);
      else onResponse(response);
    });
    draft.onSent?.(request, limit);
  }
}
