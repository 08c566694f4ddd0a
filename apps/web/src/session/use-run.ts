import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { TestDescription } from '#catalog';
import type { RunAction, SheetTest } from '#contract';
import { newKey } from '../api/client';
import { reachable } from '../api/connection';
import { useStore } from '../api/store';
import { post, useUnsent } from '../outbox/outbox';
import { notifyProblem } from '../ui/problem';
import { dotted } from '../ui/words';
import { describeEntry, project, type Projection } from './entries';
import { isAhead, runsQuery, sameTest, type TestAddress } from './run-cache';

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
  const entries = useUnsent('recordResult', sessionId);
  const unsent = useMemo(
    () => entries.filter((to) => sameTest(to, { sessionId, technology, testId })).map(({ body }) => body),
    [entries, sessionId, technology, testId],
  );
  // A log that the sheet has overtaken may stand for the moment that it takes to read, but never its verdict.
  const last = data?.at(-1);
  const online = useStore(reachable);
  const known = !summary || !isAhead(summary, last) || (last?.verdict === null && online && !error);
  const projection = useMemo(() => (known ? project(test, last, unsent) : null), [known, test, last, unsent]);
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

/** `record`, for a button that has no form to show an error in. */
export function enter(address: TestAddress, seen: Projection, action: RunAction): void {
  try {
    record(address, seen, action);
  } catch (error) {
    notifyProblem(error);
  }
}
