import type { Query } from '@tanstack/react-query';
import type { RouteName } from '#contract';
import { queryClient } from './cache';

/** Messages about one change come together, and are answered by one read. */
const GATHER_MS = 100;

/** The pause after a read that took so many milliseconds. */
const PAUSE = { soon: () => 200, lazily: (took: number) => Math.max(5000, 4 * took) };

type Haste = keyof typeof PAUSE;

/** How urgent the news is that no read has begun for. */
const due = new WeakMap<Query, Haste>();
const lastReads = new WeakMap<Query, { endedAt: number; took: number }>();

function mustWait(query: Query): boolean {
  // A read under way may be older than the news. Cut short for each message, a slow one would never end.
  if (query.state.fetchStatus === 'fetching') return true;
  const last = lastReads.get(query);
  return last !== undefined && performance.now() < last.endedAt + PAUSE[due.get(query)!](last.took);
}

async function keepUp(query: Query, haste: Haste): Promise<void> {
  const waiting = due.get(query);
  if (waiting !== 'soon') due.set(query, haste);
  if (waiting) return;
  do await new Promise((resolve) => setTimeout(resolve, GATHER_MS));
  while (mustWait(query));

  // A hidden tab reads what is out of date when it is shown again.
  const reads = query.isActive() && !(due.get(query) === 'lazily' && document.hidden);
  due.delete(query);
  const began = performance.now();
  await queryClient.invalidateQueries({
    queryKey: query.queryKey,
    exact: true,
    refetchType: reads ? 'active' : 'none',
  });
  if (reads) lastReads.set(query, { endedAt: performance.now(), took: performance.now() - began });
}

const refresher = (haste: Haste) => (names: readonly RouteName[]) => {
  for (const name of names)
    for (const query of queryClient.getQueryCache().findAll({ queryKey: [name] })) void keepUp(query, haste);
};

/** Reads these routes again: one read at a time and a pause after it, however many messages ask. */
export const refreshSoon = refresher('soon');

/** The same with seconds between reads, for news that every browser in the hall hears all day. */
export const refreshLazily = refresher('lazily');

export const refreshAll = () => queryClient.invalidateQueries();
