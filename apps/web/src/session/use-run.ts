import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { TestDescription } from '#catalog';
import type { RunAction, SheetTest } from '#contract';
import { newKey } from '../api/client';
import { post, useOutbox } from '../outbox/outbox';
import { dotted } from '../ui/words';
import { describeEntry, project, type Projection } from './entries';
import { runsQuery, sameTest, type TestAddress } from './run-cache';

/** A test's attempts, and the last one with my unsent entries. `projection` is null until the log is known. */
export function useRun(
  { sessionId, technology, testId }: TestAddress,
  test: TestDescription,
  summary: SheetTest['run'],
) {
  // A test that has not run needs nothing from the network.
  const { data, error } = useQuery({
    ...runsQuery({ sessionId, technology, testId }),
    enabled: summary !== null,
  });
  const items = useOutbox();
  const unsent = useMemo(
    () =>
      items.flatMap(({ route, request, refusal }) =>
        route === 'recordResult' && !refusal && sameTest(request, { sessionId, technology, testId })
          ? request.body
          : [],
      ),
    [items, sessionId, technology, testId],
  );
  const known = data !== undefined || summary === null;
  const projection = useMemo(
    () => (known ? project(test, data?.at(-1), unsent) : null),
    [known, test, data, unsent],
  );
  return { runs: data ?? [], projection, error, hasUnsent: unsent.length > 0 };
}

/** `seen` is the run as the person saw it when they decided, so that a partner's entry since then is a conflict. */
export function record(address: TestAddress, seen: Projection, action: RunAction, comment?: string): void {
  const body = {
    key: newKey(),
    attempt: seen.attempt,
    position: seen.rows.length,
    action,
    comment: comment || undefined,
  };
  post(
    { route: 'recordResult', request: { ...address, body } },
    dotted(`${address.testId} on ${address.technology}`, describeEntry(action), comment),
  );
}
