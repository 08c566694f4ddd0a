import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { createAdapter } from '@socket.io/postgres-adapter';
import type { Pool } from 'pg';
import { type Namespace, Server } from 'socket.io';
import type { ClientMessages, EventTopic, Presence, ServerMessages } from '#contract';
import { Config } from '../config';
import { createPool } from '../database/pool';
import { Log } from '../log';

export interface SocketData {
  presence?: Presence;
}

const EVENT_NOTICE_MS = 1000;
const MAX_MESSAGE_BYTES = 10_000;

type AdapterFactory = ReturnType<typeof createAdapter>;

/** Under this name socket.io takes a process for one that only sends: nobody relays to it or waits for its answer. */
const asEmitter = (create: AdapterFactory): AdapterFactory =>
  function (namespace: Namespace) {
    return Object.assign(create(namespace), { uid: 'emitter' });
  };

/** Sends messages to sockets on any of our processes. Call it after the commit. */
@Injectable()
export class Live implements OnApplicationShutdown {
  readonly io: Server<ClientMessages, ServerMessages, Record<string, never>, SocketData>;
  private readonly pool: Pool;
  private readonly notices = new Map<string, NodeJS.Timeout>();

  constructor(
    private readonly config: Config,
    log: Log,
  ) {
    this.pool = createPool(config.databaseUrl, 10);
    const errorHandler = (error: Error): void =>
      log.warn('A live message did not reach the other processes', { cause: error.message });
    const adapter = createAdapter(this.pool, { errorHandler });
    this.io = new Server({
      adapter: config.headless ? asEmitter(adapter) : adapter,
      serveClient: false,
      maxHttpBufferSize: MAX_MESSAGE_BYTES,
    });
  }

  toSession<Name extends keyof ServerMessages>(
    sessionId: string,
    name: Name,
    ...message: Parameters<ServerMessages[Name]>
  ): void {
    // The adapter would send each message through PostgreSQL even when no other process listens.
    void this.io.sockets.adapter.serverCount().then((processes) => {
      (processes > 1 || this.config.headless ? this.io : this.io.local)
        .to(`session:${sessionId}`)
        .emit(name, ...(message as never));
    });
  }

  toUser<Name extends keyof ServerMessages>(
    userId: string,
    name: Name,
    ...message: Parameters<ServerMessages[Name]>
  ): void {
    this.io.to(`user:${userId}`).emit(name, ...(message as never));
  }

  /** Tells every member, observers and rivals too, what to read again. So it carries nothing else. */
  eventChanged(eventId: string, topic: EventTopic): void {
    const key = `${eventId} ${topic}`;
    if (this.notices.has(key)) return;
    const send = (): void => {
      this.notices.delete(key);
      this.io.to(`event:${eventId}`).emit('event', { eventId, topic });
    };
    this.notices.set(key, setTimeout(send, EVENT_NOTICE_MS));
  }

  disconnectUser(userId: string): void {
    this.disconnect(`user:${userId}`);
  }

  disconnectCredential(credentialId: string): void {
    this.disconnect(`credential:${credentialId}`);
  }

  async onApplicationShutdown(): Promise<void> {
    this.notices.forEach(clearTimeout);
    await this.io.sockets.adapter.close();
    // Not awaited: the adapter may still hold a connection that PostgreSQL has dropped.
    void this.pool.end();
  }

  /** Here at once; on the other processes when the message reaches them. */
  private disconnect(room: string): void {
    this.io.local.in(room).disconnectSockets(true);
    this.io.in(room).disconnectSockets(true);
  }
}
