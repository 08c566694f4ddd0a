import { queryOptions, useSuspenseQuery } from '@tanstack/react-query';
import { ApiError, type RequestOf, type ResponseOf, type RouteName } from '#contract';
import { ME, setUser } from './user';
import { api, call } from './client';

const PAGE = 500;

export const queryOf = <Name extends RouteName>(name: Name, request: RequestOf<Name>) =>
  queryOptions({ queryKey: [name, request], queryFn: () => call(name, request) });

/** A route's answer. The nearest `Boundary` shows the wait, or the error. */
export function useApi<Name extends RouteName>(name: Name, request: RequestOf<Name>): ResponseOf<Name> {
  return useSuspenseQuery(queryOf(name, request)).data;
}

export type PagedRoute = {
  [Name in RouteName]: ResponseOf<Name> extends { items: unknown[]; total: number } ? Name : never;
}[RouteName];

export type ItemOf<Name extends PagedRoute> =
  ResponseOf<Name> extends { items: (infer Item)[] } ? Item : never;

export async function readPage<Name extends PagedRoute>(
  name: Name,
  request: RequestOf<Name>,
  paging: { offset: number; limit: number },
) {
  const query = { ...(request as { query?: object }).query, ...paging };
  return (await call(name, { ...request, query })) as { items: ItemOf<Name>[]; total: number };
}

export const queryOfAll = <Name extends PagedRoute>(name: Name, request: RequestOf<Name>) =>
  queryOptions({
    queryKey: [name, request, 'all'],
    async queryFn() {
      const all: ItemOf<Name>[] = [];
      for (;;) {
        const { items, total } = await readPage(name, request, { offset: all.length, limit: PAGE });
        all.push(...items);
        if (items.length === 0 || all.length >= total) return all;
      }
    },
  });

/** Every page of a list. */
export function useAll<Name extends PagedRoute>(name: Name, request: RequestOf<Name>): ItemOf<Name>[] {
  return useSuspenseQuery(queryOfAll(name, request)).data;
}

export const meQuery = queryOptions({
  queryKey: ME,
  async queryFn() {
    const me = await api.getMe().catch((error: unknown) => {
      if (error instanceof ApiError && error.status === 401) return null;
      throw error;
    });
    setUser(me);
    return me;
  },
});

/** Null for a visitor who has not signed in. */
export const useMe = () => useSuspenseQuery(meQuery).data;
