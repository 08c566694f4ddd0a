import { useEffect, useEffectEvent } from 'react';
import { io, type Socket } from 'socket.io-client';
import type { ClientMessages, Room, ServerMessages } from '#contract';
import { currentUser, refreshAll } from './cache';
import { probe } from './connection';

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

/** Stays in a room across reconnections. `onJoined` reads what may have changed while we were out of it. */
export function useRoom(room: Room, onJoined: () => void): void {
  const joined = useEffectEvent(onJoined);
  useEffect(() => {
    const join = () => socket.emit('join', room, () => joined());
    if (socket.connected) join();
    socket.on('connect', join);
    return () => {
      socket.off('connect', join);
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
