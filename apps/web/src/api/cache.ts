import { QueryClient } from '@tanstack/react-query';
import type { Me, RouteName } from '#contract';

/** A query's key is its route's name and its request. */
export const queryClient = new QueryClient({
  defaultOptions: {
    // The browser's idea of "online" says nothing about a service in the same hall: see connection.ts.
    queries: { networkMode: 'always', retry: false, staleTime: 2000, gcTime: 2 * 3600_000 },
    mutations: { networkMode: 'always' },
  },
});

export const ME = ['getMe'];

export const currentUser = () => queryClient.getQueryData<Me | null>(ME);

/** Bench computers are shared: nothing read for one person stays for the next. */
export function setUser(me: Me | null): void {
  if (me?.id !== currentUser()?.id) {
    queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== ME[0] });
    sessionStorage.clear();
  }
  queryClient.setQueryData(ME, me);
}

export const refreshAll = () => queryClient.invalidateQueries();

const due = new Set<string>();

/** Reads these routes again, a few times a second at most however many messages ask for it. */
export function refreshSoon(names: readonly RouteName[]): void {
  if (due.size === 0) {
    setTimeout(() => {
      const now = new Set<unknown>(due);
      due.clear();
      void queryClient.invalidateQueries({ predicate: ({ queryKey }) => now.has(queryKey[0]) });
    }, 250);
  }
  names.forEach((name) => due.add(name));
}
