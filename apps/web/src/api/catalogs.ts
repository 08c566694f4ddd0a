import { queryOptions, useQueries, useSuspenseQueries, type UseQueryResult } from '@tanstack/react-query';
import { useState } from 'react';
import type { CatalogDocument } from '#catalog';
import { api } from './client';

export type CatalogsByHash = Readonly<Record<string, CatalogDocument | undefined>>;

type Read = { hash: string; catalog: CatalogDocument };

const catalogQuery = (eventId: string, hash: string) =>
  queryOptions({
    queryKey: ['getCatalog', { eventId, hash }],
    queryFn: async (): Promise<Read> => ({
      hash,
      catalog: (await api.getCatalog({ eventId, hash })) as CatalogDocument,
    }),
    // A hash names one content for ever. Only a read that failed is made again.
    staleTime: ({ state }) => (state.data ? 'static' : 0),
    gcTime: Infinity,
  });

const queriesFor = (eventId: string, hashes: readonly string[]) =>
  [...new Set(hashes)].map((hash) => catalogQuery(eventId, hash));

const combine = (results: Pick<UseQueryResult<Read>, 'data' | 'error'>[]) => ({
  byHash: Object.fromEntries(
    results.flatMap(({ data }) => (data ? [[data.hash, data.catalog]] : [])),
  ) as CatalogsByHash,
  error: results.find(({ error }) => error)?.error,
});

/** Those of these catalogues that have been read so far. */
export const useCatalogs = (eventId: string, hashes: readonly string[]) =>
  useQueries({ queries: queriesFor(eventId, hashes), combine });

/**
 * An answer together with the catalogues that it names. A later answer is held back until its own are there,
 * so that a change of catalogue never takes the page away from someone who is typing.
 */
export function useWithCatalogs<Answer>(
  eventId: string,
  latest: Answer,
  hashesOf: (answer: Answer) => string[],
): [Answer, CatalogsByHash] {
  const { byHash } = useCatalogs(eventId, hashesOf(latest));
  const [held, hold] = useState(latest);
  const answer = hashesOf(latest).every((hash) => byHash[hash]) ? latest : held;
  if (answer !== held) hold(answer);
  return [answer, useSuspenseQueries({ queries: queriesFor(eventId, hashesOf(answer)), combine }).byHash];
}
