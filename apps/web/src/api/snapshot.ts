import { dehydrate, type DehydratedState, hydrate } from '@tanstack/react-query';
import { queryClient } from './cache';
import { probe, reachable } from './connection';
import { meQuery } from './queries';
import { browserUserId, currentUser } from './user';

/** What a session sheet needs. It stays in this tab, and goes at sign-out. */
const KEPT: unknown[] = ['getMe', 'getEvent', 'getSession', 'listRuns'];

/** By person, so that a tab opened again after they have left finds nothing. */
const storageKey = () => `snapshot:${browserUserId()}`;

function save(): void {
  sessionStorage.clear();
  if (currentUser()?.id !== browserUserId()) return;
  const { queries } = dehydrate(queryClient, {
    shouldDehydrateQuery: ({ queryKey, state }) => KEPT.includes(queryKey[0]) && state.data !== undefined,
  });
  try {
    sessionStorage.setItem(storageKey(), JSON.stringify({ queries, mutations: [] }));
  } catch {
    // Too large to keep. Entries are not in it: they wait in the outbox.
  }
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
