import type { JobView } from './jobs';
import type { LogRow, RunSummary } from './runs';
import type { ReviewState } from './bookings';

/** A socket gives an API token, or a browser's CSRF token beside its cookie, as socket.io's `auth`. */
export interface SocketAuth {
  token?: string;
  csrfToken?: string;
}

export type Room = `session:${string}` | `event:${string}`;

export interface Presence {
  userId: string;
  name: string;
  companyId: string | null;
}

export interface ClientMessages {
  join(room: Room, reply: (answer: { joined: boolean }) => void): void;
  leave(room: Room): void;
}

/** Sent after the change is committed. A client that was away reads the current state over HTTP. */
export interface ServerMessages {
  /** To a session's room: rows were added to a run's log. */
  entries(message: { run: RunSummary; rows: LogRow[] }): void;
  /** To a session's room, with every change. `action` is the audit trail's. */
  session(message: { sessionId: string; action: string; version: number; review: ReviewState }): void;
  /** To a session's room: an entry was refused because another came first. */
  conflict(message: { sessionId: string; testId: string; author: string }): void;
  presence(message: { sessionId: string; people: Presence[] }): void;
  /** To an event's room, at most once a second for each topic. It says only what to read again. */
  event(message: { eventId: string; topic: EventTopic }): void;
  /** To the job's session or, if it has none, to the person who started it. */
  job(message: JobView): void;
}

export type EventTopic = 'settings' | 'devices' | 'schedule' | 'results';
