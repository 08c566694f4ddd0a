import { useEffect, useEffectEvent } from 'react';
import { io, type Socket } from 'socket.io-client';
import type { ClientMessages, Room, ServerMessages } from '#contract';
import { refreshAll } from './refresh';
import { currentUser } from './user';
import { probe, reachable } from './connection';

const RECONNECT_MS = 3000;

const socket: Socket<ServerMessages, ClientMessages> = io({
  autoConnect: false,
  transports: ['websocket'],
  reconnectionDelayMax: RECONNECT_MS,
  auth: (send) => send({ csrfToken: currentUser()?.csrfToken }),
});

/** Keeps the socket open while this sign-in lasts. */
export function useSocket(csrfToken: string | null): void {
  useEffect(() => {
    let timer: number | undefined;
    const ended = () => {
      void probe();
      // socket.io reconnects by itself unless it was the service that said no.
      if (socket.active) return;
      void refreshAll();
      clearTimeout(timer);
      timer = window.setTimeout(() => socket.connect(), RECONNECT_MS);
    };
    socket.on('disconnect', ended).on('connect_error', ended).connect();
    return () => {
      clearTimeout(timer);
      socket.off('disconnect', ended).off('connect_error', ended).disconnect();
    };
  }, [csrfToken]);
}

/**
 * Stays in a room across reconnections. `read` reads what may have changed while we were out of it, and goes on
 * doing so for as long as we are: a proxy may let no socket through.
 */
export function useRoom(room: Room, read: () => void): void {
  const catchUp = useEffectEvent(read);
  useEffect(() => {
    let inside = false;
    const join = () =>
      socket.emit('join', room, ({ joined }) => {
        inside = joined;
        catchUp();
      });
    const left = () => (inside = false);
    const timer = setInterval(() => {
      if (inside || !reachable.get()) return;
      if (socket.connected) join();
      else catchUp();
    }, RECONNECT_MS);
    if (socket.connected) join();
    socket.on('connect', join).on('disconnect', left);
    return () => {
      clearInterval(timer);
      socket.off('connect', join).off('disconnect', left);
      if (socket.connected) socket.emit('leave', room);
    };
  }, [room]);
}

export function useMessage<Name extends keyof ServerMessages>(
  name: Name,
  handler: (message: Parameters<ServerMessages[Name]>[0]) => void,
): void {
  const handle = useEffectEvent(handler);
  useEffect(() => {
    const listener = (heard: string, message: Parameters<ServerMessages[Name]>[0]) => {
      if (heard === name) handle(message);
    };
    socket.onAny(listener);
    return () => void socket.offAny(listener);
  }, [name]);
}
