import type { EventRole } from '#contract';

interface Standing {
  eventId: string;
  role: EventRole;
  companyId: string | null;
}

/** A signed-in person, or a test rig acting as one. */
export interface Actor {
  userId: string;
  name: string;
  admin: boolean;
  credentialId: string;
  /** Null for an API token. */
  csrfToken: string | null;
  /** As they were when this request began. */
  memberships: readonly Standing[];
}

/** An actor, within one event. */
export interface Member extends Actor, Standing {}

/** Whose name goes on a record. A `Member` is one; a simulator has no user. */
export interface Author {
  userId: string | null;
  name: string;
  companyId: string | null;
}
