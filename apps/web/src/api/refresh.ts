import type { Query } from '@tanstack/react-query';
import type { RouteName } from '#contract';
import { queryClient } from './cache';

/** Messages about one change come together, and are answered by one read. */
const GATHER_MS = 100;

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** The queries being kept up, and whether news has come since their last read began. */
const hasNews = new Map<Query, boolean>();

async function keepUp(query: Query, lazily: boolean): Promise<void> {
  const running = hasNews.has(query);
  hasNews.set(query, true);
  if (running) return;
  while (hasNews.get(query)) {
    // A read under way may be older than the news. Cut short for each message, a slow one would never end.
    do await sleep(GATHER_MS);
    while (query.state.fetchStatus === 'fetching');
    hasNews.set(query, false);
    // A hidden tab reads what is out of date when it is shown again.
    const reads = query.isActive() && !(lazily && document.hidden);
    const began = performance.now();
    await queryClient.invalidateQueries({
      queryKey: query.queryKey,
      exact: true,
      refetchType: reads ? 'active' : 'none',
    });
    if (reads) await sleep(lazily ? Math.max(5000, 4 * (performance.now() - began)) : 200);
  }
  hasNews.delete(query);
}

const refresher = (lazily: boolean) => (names: readonly RouteName[]) => {
  for (const name of names)
    for (const query of queryClient.getQueryCache().findAll({ queryKey: [name] })) void keepUp(query, lazily);
};

/** Reads these routes again: one read at a time and a pause after it, however many messages ask. */
export const refreshSoon = refresher(false);

/** The same with seconds between reads, for news that every browser in the hall hears all day. */
export const refreshLazily = refresher(true);

export const refreshAll = () => queryClient.invalidateQueries();
