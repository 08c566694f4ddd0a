import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { RunAction } from '#contract';
import { useCatalogs } from '../api/catalogs';
import { newKey } from '../api/client';
import { reachable } from '../api/connection';
import { useStore } from '../api/store';
import { useEvent } from '../event/context';
import { post, useUnsent } from '../outbox/outbox';
import { notifyProblem } from '../ui/problem';
import { dotted } from '../ui/words';
import { describeEntry, project, type Projection } from './entries';
import { useWritable } from './lock';
import { isAhead, type LoggedRun, runsQuery, sameTest, type TestAddress } from './run-cache';
import type { ListedTest } from './sheet-tests';

const NO_RUNS: LoggedRun[] = [];

/**
 * A test's attempts, and the last one with my unsent entries, or else the `earlier` one that is asked for.
 * `projection` is null until the log and the steps that it follows are known.
 */
export function useRun({ sessionId, technology, testId }: TestAddress, listed: ListedTest, attempt?: string) {
  const { eventId, catalogs } = useEvent();
  const summary = listed.run;
  // A test that has not run needs nothing from the network.
  const { data, error } = useQuery({
    ...runsQuery({ sessionId, technology, testId }),
    enabled: summary !== null,
    // The list asks too, for each entry on its way. Only a log that is behind is worth a read then.
    refetchOnMount: ({ state }) => state.isInvalidated || (!!summary && isAhead(summary, state.data?.at(-1))),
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
  const runs = data ?? NO_RUNS;
  const earlier = runs.slice(0, -1).find((run) => String(run.attempt) === attempt);

  // An approved sheet names an older catalogue, but a first entry begins the run under the one in force.
  const inForce = useWritable() ? catalogs.find(testId, technology)?.hash : undefined;
  const begun = last && (last.length > 0 || last.simulation) ? last : undefined;
  const catalogHash =
    (earlier ?? begun)?.catalogHash ?? unsent[0]?.catalogHash ?? inForce ?? listed.catalogHash;
  // Every attempt's, so that each opens without the network.
  const read = useCatalogs(eventId, [catalogHash, ...runs.map((run) => run.catalogHash)]);
  const catalog = read.byHash[catalogHash];
  const projection = useMemo(() => {
    const test = catalog?.tests.find(({ id }) => id === testId);
    if (!catalog || !test || !(earlier || known)) return null;
    return project({ catalogHash, catalog, test }, earlier ?? last, earlier ? [] : unsent);
  }, [catalogHash, catalog, testId, earlier, known, last, unsent]);
  return { runs, earlier, projection, error: error ?? read.error, hasUnsent: unsent.length > 0 };
}

/** `seen` is the run as the person saw it when they decided, so that a partner's entry since then is a conflict. */
export function record(address: TestAddress, seen: Projection, action: RunAction, comment?: string): void {
  const body = {
    key: newKey(),
    attempt: seen.attempt,
    position: seen.rows.length,
    action,
    catalogHash: seen.catalogHash,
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
