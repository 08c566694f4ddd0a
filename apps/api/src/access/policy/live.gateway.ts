import type { Server as HttpServer } from 'node:http';
import { Injectable } from '@nestjs/common';
import type { Socket } from 'socket.io';
import { z } from 'zod';
import type { ClientMessages, Presence, ServerMessages } from '#contract';
import type { Actor, Member } from '../../platform/http/actor';
import { Policy } from './policy';
import { Credentials } from '../auth/credentials';
import { Refusal } from '../../platform/http/refusal';
import { Live, type SocketData } from '../../platform/live/live';

type LiveSocket = Socket<ClientMessages, ServerMessages, Record<string, never>, SocketData>;

const socketAuth = z.object({ token: z.string().optional(), csrfToken: z.string().optional() }).catch({});
const JOINABLE = /^(session|event):([\da-f-]{36})$/;
const MAX_ROOMS = 100;
const MAX_JOINS_PER_RECHECK = 1000;
const RECHECK_MS = 60_000;

/** Lets sockets in, and into the rooms that the policy allows. */
@Injectable()
export class LiveGateway {
  private closing = false;

  constructor(
    private readonly live: Live,
    private readonly credentials: Credentials,
    private readonly policy: Policy,
  ) {}

  attach(server: HttpServer): void {
    const { io } = this.live;
    io.attach(server);
    io.use((socket, next) => {
      this.actorOf(socket).then(
        async (actor) => {
          await socket.join([`user:${actor.userId}`, `credential:${actor.credentialId}`]);
          next();
        },
        (error: unknown) => next(new Error(error instanceof Refusal ? error.problem.code : 'unavailable')),
      );
    });
    io.on('connection', (socket) => this.serve(socket));
  }

  /** Closes the transports, not the sockets, so that clients reconnect by themselves. */
  close(): void {
    this.closing = true;
    this.live.io.engine?.close();
  }

  private serve(socket: LiveSocket): void {
    let joins = 0;
    // Removal and revocation disconnect at once. This catches an expired cookie, or a lost notice between processes.
    const recheck = setInterval(() => {
      joins = 0;
      void this.recheck(socket);
    }, RECHECK_MS);

    socket.on('join', async (room, reply) => {
      const joined = ++joins <= MAX_JOINS_PER_RECHECK && (await this.join(socket, room).catch(() => false));
      if (typeof reply === 'function') reply({ joined });
      if (joined) await this.announce(room);
    });
    socket.on('leave', async (room) => {
      if (!joinedRooms(socket).includes(room)) return;
      await socket.leave(room);
      await this.announce(room);
    });
    socket.on('disconnecting', () => {
      clearInterval(recheck);
      const rooms = joinedRooms(socket);
      socket.once('disconnect', () => rooms.forEach((room) => void this.announce(room)));
    });
  }

  private async join(socket: LiveSocket, room: unknown): Promise<boolean> {
    if (typeof room !== 'string' || !JOINABLE.test(room) || socket.rooms.size > MAX_ROOMS) return false;
    const { userId, name, companyId } = await this.admit(await this.actorOf(socket), room);
    socket.data.presence = { userId, name, companyId };
    await socket.join(room);
    return true;
  }

  private async recheck(socket: LiveSocket): Promise<void> {
    try {
      const actor = await this.actorOf(socket);
      for (const room of joinedRooms(socket)) await this.admit(actor, room);
    } catch (error) {
      if (error instanceof Refusal) socket.disconnect(true);
    }
  }

  private actorOf({ handshake }: LiveSocket): Promise<Actor> {
    // Any site's page can open a socket with our cookie, so opening one counts as a change.
    return this.credentials.authenticate({
      ...socketAuth.parse(handshake.auth),
      cookies: handshake.headers.cookie,
      changes: true,
    });
  }

  private admit(actor: Actor, room: string): Promise<Member> {
    const [kind, id] = room.split(':');
    return kind === 'session'
      ? this.policy.admit(actor, 'participant', { sessionId: id })
      : this.policy.admit(actor, 'member', { eventId: id });
  }

  private async announce(room: string): Promise<void> {
    const [kind, sessionId] = room.split(':');
    if (kind !== 'session' || this.closing) return;
    const { io } = this.live;
    // A process that has just died does not answer.
    const sockets = await io
      .in(room)
      .fetchSockets()
      .catch(() => io.local.in(room).fetchSockets());
    const people = new Map<string, Presence>();
    for (const { data } of sockets) if (data.presence) people.set(data.presence.userId, data.presence);
    this.live.toSession(sessionId, 'presence', { sessionId, people: [...people.values()] });
  }
}

const joinedRooms = (socket: LiveSocket): string[] => [...socket.rooms].filter((room) => JOINABLE.test(room));
