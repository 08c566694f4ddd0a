import type { EventRole } from '#contract';

/** A signed-in person, or a test rig acting as one. */
export interface Actor {
  userId: string;
  name: string;
  admin: boolean;
  credentialId: string;
  /** Null for an API token. */
  csrfToken: string | null;
}

/** An actor, within one event. */
export interface Member extends Actor {
  eventId: string;
  role: EventRole;
  companyId: string | null;
}

/** Whose name goes on a record. A `Member` is one; a simulator has no user. */
export interface Author {
  userId: string | null;
  name: string;
  companyId: string | null;
}
