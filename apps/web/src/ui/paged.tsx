import { Button, Group, Text } from '@mantine/core';
import { useSuspenseQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { RequestOf } from '#contract';
import { type ItemOf, type PagedRoute, readPage } from '../api/queries';
import { useParam } from './use-param';

const LIMIT = 50;

interface Props<Name extends PagedRoute> {
  route: Name;
  request: RequestOf<Name>;
  empty: ReactNode;
  children: (items: ItemOf<Name>[]) => ReactNode;
}

/** A list that can be too long to read whole. The page's number is in the address. */
export function Paged<Name extends PagedRoute>({ route, request, empty, children }: Props<Name>) {
  const [param, setPage] = useParam('page', '1');
  const page = Math.max(1, Math.floor(Number(param)) || 1);
  const offset = (page - 1) * LIMIT;
  const { items, total } = useSuspenseQuery({
    queryKey: [route, request, offset],
    queryFn: () => readPage(route, request, { offset, limit: LIMIT }),
  }).data;
  if (total === 0) return empty;
  return (
    <>
      {children(items)}
      {(total > LIMIT || page > 1) && (
        <Group justify="flex-end" gap="xs">
          <Text size="sm" c="dimmed">
            Page {page} of {Math.ceil(total / LIMIT)}
          </Text>
          <Button size="xs" variant="default" disabled={page === 1} onClick={() => setPage(String(page - 1))}>
            Previous
          </Button>
          <Button
            size="xs"
            variant="default"
            disabled={offset + LIMIT >= total}
            onClick={() => setPage(String(page + 1))}
          >
            Next
          </Button>
        </Group>
      )}
    </>
  );
}
