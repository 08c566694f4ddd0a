import { dehydrate, type DehydratedState, hydrate } from '@tanstack/react-query';
import { currentUser, queryClient } from './cache';
import { probe } from './connection';
import { meQuery } from './queries';

const KEY = 'snapshot';

/** What a session sheet needs. It stays in this tab, and goes at sign-out. */
const KEPT: unknown[] = ['getMe', 'getEvent', 'getSession', 'listRuns'];

function save(): void {
  if (!currentUser()) return;
  const { queries } = dehydrate(queryClient, {
    shouldDehydrateQuery: ({ queryKey, state }) => KEPT.includes(queryKey[0]) && state.data !== undefined,
  });
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ queries, mutations: [] }));
  } catch {
    // Too large to keep. Entries are not in it: they wait in the outbox.
  }
}

/** Asks who is signed in or, after a reload without the network, goes on from what the tab last read. */
export async function resume(): Promise<void> {
  const snapshot = sessionStorage.getItem(KEY);
  addEventListener('pagehide', save);
  void probe();
  await queryClient.fetchQuery(meQuery).catch(() => {
    queryClient.clear();
    if (snapshot) hydrate(queryClient, JSON.parse(snapshot) as DehydratedState);
  });
}
