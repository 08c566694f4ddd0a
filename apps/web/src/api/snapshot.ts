import { dehydrate, type DehydratedState, hydrate, type Query } from '@tanstack/react-query';
import { queryClient } from './cache';
import { probe, reachable } from './connection';
import { meQuery } from './queries';
import { browserUserId, currentUser } from './user';

/** What a session sheet needs. It stays in this tab, and goes at sign-out. */
const KEPT: unknown[] = ['getMe', 'getEvent', 'getCatalog', 'getSession', 'listRuns'];

/** By person, so that a tab opened again after they have left finds nothing. */
const storageKey = () => `snapshot:${browserUserId()}`;

function store(wanted: (query: Query) => boolean): boolean {
  const { queries } = dehydrate(queryClient, {
    shouldDehydrateQuery: (query) =>
      KEPT.includes(query.queryKey[0]) && query.state.data !== undefined && wanted(query),
  });
  try {
    sessionStorage.setItem(storageKey(), JSON.stringify({ queries, mutations: [] }));
    return true;
  } catch {
    return false;
  }
}

function save(): void {
  sessionStorage.clear();
  if (currentUser()?.id !== browserUserId()) return;
  // If all is too large, what is on the screen may fit. Entries are in neither: they wait in the outbox.
  if (!store(() => true)) store((query) => query.isActive());
}

/** Asks who is signed in or, after a reload without the network, goes on from what the tab last read. */
export async function resume(): Promise<void> {
  // On a network that has gone silent, the probe gives up long before the request.
  const answered = await Promise.race([
    queryClient.fetchQuery(meQuery).then(
      () => true,
      () => false,
    ),
    new Promise((resolve) => void probe().then(() => reachable.get() || resolve(false))),
  ]);
  const snapshot = sessionStorage.getItem(storageKey());
  if (!answered && snapshot) {
    queryClient.clear();
    hydrate(queryClient, JSON.parse(snapshot) as DehydratedState);
  }
  addEventListener('pagehide', save);
  // A phone ends a tab in the background without a word.
  addEventListener('visibilitychange', () => document.hidden && save());
}
