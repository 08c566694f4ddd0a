import type { Socket as UdpSocket } from 'node:dgram';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { InputError, messageOf } from '#errors';
import { type Message, serialise, takeMessage } from '#sip-message';
import { formatHostPort, type HostPort, isWildcard, type Peer } from '../address';
import { bindUdp } from '../media/udp';
import { Intake } from './intake';

const MAX_CONNECTIONS = 1000;
/** A connection that has not brought one whole message by then, or is a stranger's, is only taking up room. */
const FIRST_MESSAGE_MS = 30_000;
const MAX_UNSENT_BYTES = 1024 * 1024;
/** Room for some hundred INVITEs that arrive together. */
const RECEIVE_BUFFER_BYTES = 1024 * 1024;

export interface Arrival<T extends Message = Message> {
  message: T;
  peer: Peer;
  /** Its bytes, as Latin-1. */
  text: string;
}

export interface Receiver {
  message(arrival: Arrival): void;
  /** Whether this host may keep a connection to us open. */
  admits(host: string): boolean;
  /** Whatever was thrown on reading or handling a packet. */
  trouble(error: unknown, peer: Peer): void;
  /** A TCP connection is gone, or never came about. */
  closed(peer: Peer): void;
}

const listenTcp = (address: HostPort): Promise<Server> =>
  new Promise((resolve, reject) => {
    const server = createServer({ noDelay: true, keepAlive: true, keepAliveInitialDelay: 30_000 });
    server.maxConnections = MAX_CONNECTIONS;
    server.on('error', reject).listen({ ...address, ipv6Only: true, exclusive: true }, () => resolve(server));
  });

/** A far side that never reads must not fill our memory. */
function write(socket: Socket, bytes: Buffer | string): void {
  if (socket.writableLength > MAX_UNSENT_BYTES) socket.destroy();
  else socket.write(bytes);
}

const CAUSES = new Map([
  ['EADDRINUSE', 'the port is in use'],
  ['EADDRNOTAVAIL', 'this machine has no such address'],
  ['EACCES', 'permission denied'],
]);

/** SIP over UDP and TCP, on one port. */
export class Transport {
  readonly address: HostPort;
  receiver?: Receiver;
  private readonly connections = new Map<string, Socket>();
  /** A far side that calls from its listening port can have two under one key. */
  private readonly sockets = new Set<Socket>();
  private readonly connecting = new Map<Socket, Promise<boolean>>();
  private readonly intake = new Intake();
  private open = true;

  private constructor(
    private readonly udp: UdpSocket,
    private readonly tcp: Server,
  ) {
    const { address: host, port } = udp.address();
    this.address = { host, port };
    udp.on('message', (bytes, from) => {
      if (from.port === 0) return;
      const peer = { host: from.address, port: from.port, transport: 'udp' } as const;
      this.intake.take(() => this.read(bytes.toString('latin1'), peer));
    });
    tcp.on('connection', (socket) => {
      const { remoteAddress: host = '', remotePort: port = 0 } = socket;
      this.adopt(socket, { host, port, transport: 'tcp' }, this.receiver?.admits(host) ?? true);
    });
  }

  static async open(address: HostPort, attempts = address.port === 0 ? 20 : 1): Promise<Transport> {
    let udp: UdpSocket | undefined;
    try {
      udp = await bindUdp(address, RECEIVE_BUFFER_BYTES);
      return new Transport(udp, await listenTcp({ ...address, port: udp.address().port }));
    } catch (error) {
      udp?.close();
      // The port that was free for UDP may be taken for TCP.
      if (udp && attempts > 1) return Transport.open(address, attempts - 1);
      const cause = CAUSES.get((error as NodeJS.ErrnoException).code ?? '') ?? messageOf(error);
      throw new InputError(`Cannot listen for SIP on ${formatHostPort(address)}: ${cause}.`);
    }
  }

  isConnected(peer: Peer): boolean {
    return peer.transport === 'udp' || this.connections.has(formatHostPort(peer));
  }

  /** Whether there is a TCP connection to `peer`, or one can be made in time. */
  async reaches(peer: Peer, withinMs: number): Promise<boolean> {
    const socket = this.connectionTo(peer);
    if (!socket?.connecting) return socket !== undefined;
    const outcome =
      this.connecting.get(socket) ??
      new Promise<boolean>((resolve) => {
        const patience = setTimeout(() => socket.destroy(), withinMs);
        const settle = (connected: boolean) => (): void => {
          clearTimeout(patience);
          this.connecting.delete(socket);
          resolve(connected);
        };
        socket.once('connect', settle(true)).once('close', settle(false));
      });
    this.connecting.set(socket, outcome);
    return outcome;
  }

  send(message: Message, peer: Peer): void {
    if (!this.open) return;
    const bytes = serialise(message);
    if (peer.transport === 'udp') return this.udp.send(bytes, peer.port, peer.host);
    const socket = this.connectionTo(peer);
    if (socket) write(socket, bytes);
  }

  async close(): Promise<void> {
    this.open = false;
    this.intake.close();
    for (const socket of this.sockets) socket.destroy();
    await Promise.all([
      new Promise<void>((resolve) => this.udp.close(resolve)),
      new Promise((resolve) => this.tcp.close(resolve)),
    ]);
  }

  private connectionTo(peer: Peer): Socket | undefined {
    const existing = this.connections.get(formatHostPort(peer));
    // Those that come to us have a limit of their own, and must not keep us from calling.
    if (existing || !this.open || this.sockets.size >= 2 * MAX_CONNECTIONS) return existing;
    const { host } = this.address;
    const localAddress = isWildcard(host) ? undefined : host;
    return this.adopt(connect({ host: peer.host, port: peer.port, localAddress, noDelay: true }), peer);
  }

  private adopt(socket: Socket, peer: Peer, mayStay = true): Socket {
    const key = formatHostPort(peer);
    const probation = setTimeout(() => socket.destroy(), FIRST_MESSAGE_MS);
    let unread = '';
    this.connections.set(key, socket);
    this.sockets.add(socket);
    socket.on('data', (bytes) => {
      // A keep-alive (RFC 5626, 4.4.1).
      if (!unread && bytes.toString('latin1') === '\r\n\r\n') return write(socket, '\r\n');
      const rest = this.read(
        unread + bytes.toString('latin1'),
        peer,
        () => mayStay && clearTimeout(probation),
      );
      // Nothing shows where the next message would begin.
      if (rest === undefined) socket.destroy();
      unread = rest ?? '';
    });
    socket.on('error', () => undefined);
    socket.on('close', () => {
      clearTimeout(probation);
      this.sockets.delete(socket);
      if (this.connections.get(key) === socket) this.connections.delete(key);
      if (this.open) this.receiver?.closed(peer);
    });
    return socket;
  }

  /** Delivers the messages in `text`. Returns what is left over, or undefined if it could not be read. */
  private read(text: string, peer: Peer, onMessage?: () => void): string | undefined {
    try {
      for (;;) {
        const { message, rest } = takeMessage(text, peer.transport === 'tcp');
        if (!message) return rest;
        onMessage?.();
        this.receiver?.message({ message, peer, text: text.slice(0, text.length - rest.length).trimStart() });
        text = peer.transport === 'tcp' ? rest : '';
      }
    } catch (error) {
      this.receiver?.trouble(error, peer);
      return undefined;
    }
  }
}
