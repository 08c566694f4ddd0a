import { Button, Group, Text } from '@mantine/core';
import { useSuspenseQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { RequestOf } from '#contract';
import { type ItemOf, type PagedRoute, readPage } from '../api/queries';
import { useParam } from './use-param';

interface Paging {
  /** Tells a list from the others on its screen. */
  name?: string;
  limit?: number;
}

/** The page's number is in the address. */
export function usePage({ name, limit = 50 }: Paging) {
  const [param, setParam] = useParam(name ? `${name}-page` : 'page', '1');
  const number = Math.max(1, Math.floor(Number(param)) || 1);
  return { number, limit, offset: (number - 1) * limit, turnTo: (next: number) => setParam(String(next)) };
}

export function Pager({ page, total }: { page: ReturnType<typeof usePage>; total: number }) {
  const { number, limit, turnTo } = page;
  const last = Math.max(1, Math.ceil(total / limit));
  if (last === 1 && number === 1) return null;
  const button = { size: 'xs', variant: 'default' };
  return (
    <Group justify="flex-end" gap="xs">
      <Text size="sm" c="dimmed">
        Page {number} of {last}
      </Text>
      <Button {...button} disabled={number === 1} onClick={() => turnTo(Math.min(last, number - 1))}>
        Previous
      </Button>
      <Button {...button} disabled={number >= last} onClick={() => turnTo(number + 1)}>
        Next
      </Button>
    </Group>
  );
}

interface Props<Name extends PagedRoute> extends Paging {
  route: Name;
  request: RequestOf<Name>;
  empty: ReactNode;
  /** Puts the list and its pager into something that an empty list goes without. */
  frame?: (list: ReactNode, total: number) => ReactNode;
  children: (items: ItemOf<Name>[]) => ReactNode;
}

/** A list that can be too long to read whole. */
export function Paged<Name extends PagedRoute>({
  route,
  request,
  empty,
  frame = (list) => list,
  children,
  ...paging
}: Props<Name>) {
  const page = usePage(paging);
  const { offset, limit } = page;
  const { items, total } = useSuspenseQuery({
    queryKey: [route, request, offset, limit],
    queryFn: () => readPage(route, request, { offset, limit }),
  }).data;
  if (total === 0) return empty;
  return frame(
    <>
      {children(items)}
      <Pager page={page} total={total} />
    </>,
    total,
  );
}

/** A list that is read whole, and can be too long to draw whole. */
export function Sliced<Item>({
  items,
  children,
  ...paging
}: Paging & { items: Item[]; children: (items: Item[]) => ReactNode }) {
  const page = usePage(paging);
  return (
    <>
      {children(items.slice(page.offset, page.offset + page.limit))}
      <Pager page={page} total={items.length} />
    </>
  );
}
