import { InputError, messageOf } from '#errors';
import { addressFilter, formatHostPort, type HostPort, type Peer } from '../address';
import { isAllowed } from '../dialling/allow-list';
import { DialRefused, parseAddress, parseTarget, userOf } from '../dialling/target';
import { Malformed } from '../malformed';
import { DEFAULT_JITTER_MS } from '../media/rtp-stream';
import { tagOf } from '../message/fields';
import { header, headerList, isRequest, type Message, responseTo } from '../message/message';
import { checkMessage } from '../message/parse';
import type { Call } from './call';
import { IncomingCall } from './incoming-call';
import { OutgoingCall } from './outgoing-call';
import { Registration } from './registration';
import { type ServerTransaction, ServerTransactions } from './server-transactions';
import { type Account, type AgentOptions, ALLOW, Stack, type Trunk } from './stack';
import { Transport } from './transport';

const MAX_CALLS = 250;
const GOODBYE_MS = 2000;
const NOTICE_INTERVAL_MS = 1000;

export interface Dial {
  /** A number, or a SIP URI. */
  to: string;
  /** Our number. */
  caller: string;
  subject?: string;
  /** If given, only what it lists is dialled. */
  allowed?: readonly string[];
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
  /** How many packets could not be read. */
  dropped = 0;
  /** How many calls were refused for want of a line or a port. */
  turnedAway = 0;

  private readonly stack: Stack;
  private readonly servers: ServerTransactions;
  private readonly registration?: Registration;
  /** By our tag, which we chose at random. */
  private readonly calls = new Map<string, Call>();
  private opening = 0;
  private lastNotice = -Infinity;
  private closing?: Promise<void>;

  private constructor(
    transport: Transport,
    private readonly options: AgentOptions,
    account: Account | undefined,
    private readonly isPeer: (host: string) => boolean,
  ) {
    this.stack = new Stack(transport, options, account, (error) => this.notice(error));
    this.servers = new ServerTransactions(transport, this.stack.timers);
    if (account && options.trunk?.register !== false)
      this.registration = new Registration(this.stack, account);
    transport.receiver = {
      message: (message, peer) => this.receive(message, peer),
      admits: isPeer,
      trouble: (error, peer) => this.notice(error, peer),
      closed: (peer) => this.stack.clients.connectionClosed(peer),
    };
  }

  static async open(options: AgentOptions = {}): Promise<UserAgent> {
    const account = options.trunk && accountOf(options.trunk);
    const isPeer = options.peers?.length ? addressFilter(options.peers) : () => true;
    const transport = await Transport.open(options.listen ?? { host: '127.0.0.1', port: 0 });
    return new UserAgent(transport, options, account, isPeer);
  }

  get address(): HostPort {
    return this.stack.transport.address;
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
  async check({
    to,
    allowed,
  }: Pick<Dial, 'to' | 'allowed'>): Promise<{ user: string; server: Account['server']; peer: Peer }> {
    const target = parseTarget(to);
    if (allowed && !isAllowed(allowed, target))
      throw new DialRefused(`${to} is not on the list of what may be dialled.`);
    const server = target.server ?? this.stack.account?.server;
    if (!server) throw new DialRefused(`${to} is a telephone number, and no trunk is set up.`);
    return { user: target.user, server, peer: await this.stack.locate(server) };
  }

  /** The only way that a call goes out. */
  async dial(dial: Dial): Promise<OutgoingCall> {
    const route = await this.check(dial);
    const caller = userOf(`tel:${dial.caller}`).replace(/[^\w+.~-]/g, '') || 'anonymous';
    const media = await this.takeLine(route.peer);
    return this.keep(new OutgoingCall(this.stack, { ...route, caller, subject: dial.subject }, media));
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

  private async takeLine(peer: Peer): ReturnType<Stack['openMedia']> {
    const { maxCalls = MAX_CALLS } = this.options;
    const inUse = [...this.calls.values()].filter(({ isOver }) => !isOver).length + this.opening;
    if (inUse >= maxCalls) throw new DialRefused(`All ${maxCalls} lines are in use.`);
    this.opening++;
    const media = await this.stack.openMedia(peer).finally(() => this.opening--);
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

  private receive(message: Message, peer: Peer): void {
    const { transport, clients } = this.stack;
    const refuse = (status: number): void => {
      if (isRequest(message) && message.method !== 'ACK' && header(message, 'via'))
        transport.send(responseTo(message, status), peer);
    };
    try {
      checkMessage(message);
    } catch (error) {
      refuse(400);
      return this.notice(error, peer);
    }
    if (!isRequest(message)) return clients.receive(message);
    const tag = tagOf(header(message, 'to'));
    const isNew = !tag;
    // Without a transaction, so that strangers cannot use them all up.
    if (!this.isPeer(peer.host) && this.calls.get(tag)?.peer.host !== peer.host)
      return refuse(isNew ? 403 : 481);
    const transaction = this.servers.receive(message, peer);
    if (transaction)
      this.serve(transaction, isNew).catch((error: unknown) => {
        transaction.respond(error instanceof Malformed ? 488 : 500);
        this.notice(error, peer);
      });
  }

  private async serve(transaction: ServerTransaction, isNew: boolean): Promise<void> {
    const { request, peer } = transaction;
    const required = headerList(request, 'require');
    if (required.length > 0)
      return transaction.respond(420, { headers: [['Unsupported', required.join(', ')]] });
    // REFER among others: nobody can make us dial.
    if (!ALLOW[1].split(', ').includes(request.method)) return transaction.respond(405, { headers: [ALLOW] });
    if (isNew && request.method === 'OPTIONS') return transaction.respond(200, { headers: [ALLOW] });
    if (isNew && request.method === 'INVITE') return this.offer(transaction);
    const call = this.calls.get(tagOf(header(request, 'to')));
    if (call?.owns(request, peer)) call.receive(transaction);
    else transaction.respond(481);
  }

  private async offer(invite: ServerTransaction): Promise<void> {
    const { stack } = this;
    invite.onCancel = () => invite.respond(487);
    invite.respond(100);
    const trunk = stack.account && (await stack.locate(stack.account.server).catch(() => undefined));
    const media = await this.takeLine(invite.peer).catch((error: unknown) => {
      this.turnedAway++;
      this.options.onNotice?.(`A call was turned away. ${messageOf(error)}`);
      invite.respond(503);
    });
    if (!media) return;
    if (invite.isFinished) return media.close();
    let call: IncomingCall | undefined;
    try {
      call = this.keep(new IncomingCall(stack, invite, media, trunk?.host === invite.peer.host));
      this.onCall(call);
    } catch (error) {
      call?.hangUp('failure');
      media.close();
      throw error;
    }
  }

  private notice(error: unknown, peer?: Peer): void {
    const from = peer ? ` from ${formatHostPort(peer)}` : '';
    if (!(error instanceof Malformed))
      return this.options.onNotice?.(`Internal error on a message${from}: ${messageOf(error)}`);
    this.dropped++;
    // A flood of packets must not become a flood of log lines.
    if (performance.now() - this.lastNotice < NOTICE_INTERVAL_MS) return;
    this.lastNotice = performance.now();
    this.options.onNotice?.(`Dropped a message${from} (${this.dropped} so far). ${error.message}`);
  }
}
