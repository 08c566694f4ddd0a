import { notifyManager, QueryCache, QueryClient } from '@tanstack/react-query';
import { useSyncExternalStore } from 'react';
import { isHiccup, isShut } from './failures';

const RETRY_MS = 2000;

const queryCache = new QueryCache({
  // An error leaves the last answer on the screen, which must not outlast the right to see it.
  onError: (error, query) => void (isShut(error) && query.setState({ data: undefined })),
});

/** A query's key is its route's name and its request. */
export const queryClient = new QueryClient({
  queryCache,
  defaultOptions: {
    queries: {
      // The browser's idea of "online" says nothing about a service in the same hall: see connection.ts.
      networkMode: 'always',
      retry: false,
      staleTime: 2000,
      gcTime: 2 * 3600_000,
      refetchInterval: ({ state }) => isHiccup(state.error) && RETRY_MS,
    },
    mutations: { networkMode: 'always' },
  },
});

const watch = (listener: () => void) => queryCache.subscribe(notifyManager.batchCalls(listener));

const firstHiccup = () =>
  queryCache.getAll().find((query) => isHiccup(query.state.error) && query.isActive())?.state.error;

/** Why something on the screen is missing or out of date, while it is being asked for again. */
export const useReadFailure = () => useSyncExternalStore(watch, firstHiccup);
