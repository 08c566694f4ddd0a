import { useMemo } from 'react';
import type { RequestOf } from '#contract';
import { currentUser } from '../api/user';
import { createStore, useStore } from '../api/store';
import { consentFor } from '../session/consent';

/** Each takes an idempotency key, so sending one twice counts once. */
type KeptRoute = 'recordResult' | 'addComment' | 'addMsd' | 'addCall';

type Letter = { [Name in KeptRoute]: { route: Name; request: RequestOf<Name> } }[KeptRoute];

export type OutboxItem = Letter & {
  userId: string;
  order: number;
  /** What it records, in words. */
  label: string;
  /** What its author had agreed to withdraw. Absent, and so nothing, in what an earlier release kept. */
  mayWithdraw?: string;
  /** Why the service would not take it. It then waits for its author to decide. */
  refusal?: {
    message: string;
    conflict: boolean;
    /** The `mayWithdraw` that would let it through. */ needs?: string;
  };
};

// One storage key for each item, so that two tabs never overwrite each other's.
const PREFIX = 'outbox:';

const storageKey = (item: Letter) => PREFIX + item.request.body.key;

function stored(): OutboxItem[] {
  return Object.keys(localStorage)
    .filter((key) => key.startsWith(PREFIX))
    .flatMap((key) => (JSON.parse(localStorage.getItem(key) ?? 'null') as OutboxItem | null) ?? [])
    .sort((a, b) => a.order - b.order);
}

export const outbox = createStore(stored());

addEventListener('storage', () => outbox.set(stored()));

const mine = (items: OutboxItem[]) => items.filter(({ userId }) => userId === currentUser()?.id);

/** In the order they were made. Another person's wait until that person signs in here again. */
export const myItems = () => mine(outbox.get());

export function useOutbox(): OutboxItem[] {
  const items = useStore(outbox);
  return useMemo(() => mine(items), [items]);
}

/** What I have sent to this route for this session, and the service does not have yet. */
export function useUnsent<Name extends KeptRoute>(route: Name, sessionId: string): RequestOf<Name>[] {
  const items = useOutbox();
  return useMemo(
    () =>
      items
        .filter((item) => item.route === route && !item.refusal && item.request.sessionId === sessionId)
        .map(({ request }) => request as unknown as RequestOf<Name>),
    [items, route, sessionId],
  );
}

export function keep(...items: OutboxItem[]): void {
  // Last first: another tab must never see an entry as sendable once the one before it is refused.
  for (const item of items.toReversed()) localStorage.setItem(storageKey(item), JSON.stringify(item));
  outbox.set(stored());
}

export function remove(item: OutboxItem): void {
  localStorage.removeItem(storageKey(item));
  outbox.set(stored());
}

/** Stores an entry on this device. The sender takes it from there. */
export function post(letter: Letter, label: string): void {
  const userId = currentUser()?.id;
  if (!userId) throw new Error('You are signed out. Sign in, and enter it again.');
  const order = Math.max(Date.now(), (outbox.get().at(-1)?.order ?? 0) + 1);
  keep({ ...letter, label, userId, order, mayWithdraw: consentFor(letter.request.sessionId) });
}
