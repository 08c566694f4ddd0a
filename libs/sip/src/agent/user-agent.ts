import { InputError, messageOf } from '#errors';
import {
  checkMessage,
  type Envelope,
  header,
  isRequest,
  Malformed,
  type Request,
  responseTo,
  tagOf,
  UnreadableBody,
} from '#sip-message';
import { addressFilter, type HostPort, type Peer } from '../address';
import { isAllowed } from '../dialling/allow-list';
import type { Permit } from '../dialling/permit';
import { locateStraight } from '../dialling/service-urn';
import { DialRefused, parseAddress, parseProxy, type Server, parseTarget, userOf } from '../dialling/target';
import type { Offer } from '../media/formats';
import { DEFAULT_JITTER_MS } from '../media/rtp-stream';
import { type Call, NO_SUCH_CALL } from './call';
import { CAPABILITIES, notAcceptable, type Refusal, unsupported } from './capabilities';
import { IncomingCall } from './incoming-call';
import { OutgoingCall } from './outgoing-call';
import { Registration } from './registration';
import { type ServerTransaction, ServerTransactions } from './server-transactions';
import { intervalTooSmall } from './session-timer';
import { type Account, type AgentOptions, Stack, type Trunk } from './stack';
import { type Arrival, Transport } from './transport';

const MAX_CALLS = 250;
const GOODBYE_MS = 2000;

export interface Dial {
  /** A number, or a SIP URI. */
  to: string;
  /** Our number. */
  caller: string;
  subject?: string;
  /** If given, only what it lists is dialled. */
  allowed?: readonly string[];
  /** Goes in the INVITE. */
  envelope?: Envelope;
  /** `g711` by default. */
  offer?: Offer;
  /** The Request-URI and To. The call is refused unless it can go straight to the host in `to`. */
  serviceUrn?: string;
}

function accountOf({ uri, password, authUser }: Trunk): Account {
  const { user, server } = parseAddress(uri);
  if (!user || !server) throw new InputError('A trunk is written sip:USER@HOST, with a port if need be.');
  return { user, server, credentials: password ? { user: authUser ?? user, password } : undefined };
}

/** A SIP telephone with many lines. */
export class UserAgent {
  /** Must ring, answer or refuse. */
  onCall: (call: IncomingCall) => void = (call) => call.refuse(480);
  /** How many calls were refused for want of a line or a port. */
  turnedAway = 0;

  private readonly stack: Stack;
  private readonly servers: ServerTransactions;
  private readonly registration?: Registration;
  /** By our tag, which we chose at random. */
  private readonly calls = new Map<string, Call>();
  private opening = 0;
  private closing?: Promise<void>;

  private constructor(
    transport: Transport,
    private readonly options: AgentOptions,
    account: Account | undefined,
    private readonly isPeer?: (host: string) => boolean,
    proxy?: Server,
  ) {
    this.stack = new Stack(transport, options, { account, proxy, isPeer });
    this.servers = new ServerTransactions(this.stack);
    if (account && options.trunk?.register !== false)
      this.registration = new Registration(this.stack, account);
    transport.receiver = {
      message: (arrival) => this.receive(arrival),
      admits: (host) => isPeer?.(host) ?? true,
      trouble: (error, peer) => {
        if (error instanceof UnreadableBody && isRequest(error.head))
          this.turnDown(error.head, peer, error.status);
        this.stack.notices.error(error, peer);
      },
      closed: (peer) => this.stack.clients.connectionClosed(peer),
    };
  }

  static async open(options: AgentOptions = {}): Promise<UserAgent> {
    const account = options.trunk && accountOf(options.trunk);
    const isPeer = options.peers?.length ? addressFilter(options.peers) : undefined;
    const proxy = options.proxy === undefined ? undefined : parseProxy(options.proxy);
    const transport = await Transport.open(options.listen ?? { host: '127.0.0.1', port: 0 });
    return new UserAgent(transport, options, account, isPeer, proxy);
  }

  get address(): HostPort {
    return this.stack.transport.address;
  }

  /** How many packets could not be read. */
  get dropped(): number {
    return this.stack.notices.dropped;
  }

  /** How long the jitter buffer holds what the far side sends. */
  get jitterMs(): number {
    return this.options.jitterMs ?? DEFAULT_JITTER_MS;
  }

  /** Why calls through the trunk cannot reach us at present. */
  get trouble(): string | undefined {
    return this.registration?.trouble;
  }

  /** Registers with the trunk, if there is one. Even if it rejects, it keeps trying until `close`. */
  async register(): Promise<void> {
    await this.registration?.refresh();
  }

  /** Throws what `dial` would refuse, without calling. */
  async check({ to, allowed, serviceUrn }: Pick<Dial, 'to' | 'allowed' | 'serviceUrn'>): Promise<{
    user: string;
    server: Account['server'];
    peer: Peer;
  }> {
    const target = parseTarget(to);
    if (allowed && !isAllowed(allowed, target))
      throw new DialRefused(`${to} is not on the list of what may be dialled.`);
    const { stack } = this;
    const relays = { trunk: stack.account?.server, proxy: stack.neighbours.proxy };
    const straight =
      serviceUrn === undefined
        ? undefined
        : await locateStraight(serviceUrn, target.server, relays, (host) => stack.locate(host));
    const server = target.server ?? relays.trunk;
    if (!server) throw new DialRefused(`${to} is a telephone number, and no trunk is set up.`);
    return { user: target.user, server, peer: straight ?? (await stack.locate(server)) };
  }

  /** The only way that a call goes out. */
  async dial(dial: Dial): Promise<OutgoingCall> {
    const route = await this.check(dial);
    const caller = userOf(`tel:${dial.caller}`).replace(/[^\w+.~-]/g, '') || 'anonymous';
    const permit = this.stack.permitFor(route.peer, dial.allowed);
    permit.firstHopOnly = dial.serviceUrn !== undefined;
    const media = await this.takeLine(route.peer, permit);
    return this.keep(new OutgoingCall(this.stack, { ...dial, ...route, permit, caller }, media));
  }

  /** Hangs up, unregisters, and waits a moment for both to be confirmed. */
  close(): Promise<void> {
    return (this.closing ??= this.shutDown());
  }

  private async shutDown(): Promise<void> {
    const { timers, transport } = this.stack;
    const calls = [...this.calls.values()];
    for (const call of calls) call.hangUp();
    await Promise.race([
      Promise.allSettled([this.registration?.stop(), ...calls.map(({ released }) => released)]),
      new Promise<void>((resolve) => timers.after(GOODBYE_MS, resolve)),
    ]);
    timers.close();
    await transport.close();
  }

  private async takeLine(peer: Peer, permit: Permit): ReturnType<Stack['openMedia']> {
    const { maxCalls = MAX_CALLS } = this.options;
    const inUse = [...this.calls.values()].filter(({ isOver }) => !isOver).length + this.opening;
    if (inUse >= maxCalls) throw new DialRefused(`All ${maxCalls} lines are in use.`);
    this.opening++;
    const media = await this.stack.openMedia(peer, permit).finally(() => this.opening--);
    if (!this.closing) return media;
    media.close();
    throw new DialRefused('The line is closing.');
  }

  private keep<T extends Call>(call: T): T {
    const tag = tagOf(call.dialog.local);
    this.calls.set(tag, call);
    void call.released.then(() => this.calls.delete(tag));
    return call;
  }

  private receive(arrival: Arrival): void {
    const { message, peer } = arrival;
    const { clients, notices } = this.stack;
    try {
      checkMessage(message);
    } catch (error) {
      if (isRequest(message)) this.turnDown(message, peer, 400);
      return notices.error(error, peer);
    }
    if (!isRequest(message)) return clients.receive({ ...arrival, message });
    const tag = tagOf(header(message, 'to'));
    const call = this.calls.get(tag);
    if (this.isPeer?.(peer.host) === false && !call?.path.permit.answers(peer.host)) {
      const refusal: Refusal = { status: tag ? 481 : 403, why: 'the address is not a listed peer' };
      if (message.method !== 'ACK') notices.refused(message, peer, refusal);
      return this.turnDown(message, peer, refusal.status);
    }
    const transaction = this.servers.receive({ ...arrival, message });
    if (call && call.dialog.callId === header(message, 'call-id')) transaction?.logTo(call.log);
    if (transaction)
      this.serve(transaction, !tag, call).catch((error: unknown) => {
        if (error instanceof Malformed) return transaction.refuse(notAcceptable(error.message));
        transaction.respond(500);
        notices.error(error, peer);
      });
  }

  /** Without a transaction, so that strangers cannot use them all up, and only to the socket that it came from. */
  private turnDown(request: Request, peer: Peer, status: number): void {
    if (request.method !== 'ACK' && header(request, 'via'))
      this.stack.transport.send(responseTo(request, status), peer);
  }

  private async serve(transaction: ServerTransaction, isNew: boolean, call?: Call): Promise<void> {
    const { request } = transaction;
    const refusal = unsupported(request);
    if (refusal) transaction.refuse(refusal);
    else if (call) call.receive(transaction);
    else if (isNew && request.method === 'OPTIONS') transaction.respond(200, { headers: CAPABILITIES });
    else if (isNew && request.method === 'INVITE') await this.offer(transaction);
    else transaction.refuse(NO_SUCH_CALL);
  }

  private async offer(invite: ServerTransaction): Promise<void> {
    const { stack } = this;
    const { request, peer } = invite;
    const refusal = intervalTooSmall(request);
    if (refusal) return invite.refuse(refusal);
    invite.onCancel = () => invite.respond(487);
    const log = stack.openLog(peer);
    invite.logTo(log);
    invite.respond(100);
    const trunk = stack.account && (await stack.locate(stack.account.server).catch(() => undefined));
    const permit = stack.permitFor(peer);
    const media = await this.takeLine(peer, permit).catch((error: unknown) => {
      this.turnedAway++;
      invite.refuse({ status: 503, why: messageOf(error) });
    });
    if (!media) return;
    if (invite.isFinished) return media.close();
    try {
      const call = this.keep(new IncomingCall(stack, invite, permit, media, log, trunk?.host === peer.host));
      call.whenReady(() => this.handOver(call));
    } catch (error) {
      media.close();
      throw error;
    }
  }

  private handOver(call: IncomingCall): void {
    try {
      this.onCall(call);
    } catch (error) {
      call.hangUp('failure');
      this.stack.notices.error(error, call.peer);
    }
  }
}
