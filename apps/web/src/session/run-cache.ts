import { queryOptions } from '@tanstack/react-query';
import type { LogRow, RunSummary, RunView, ServerMessages, SessionView, Technology } from '#contract';
import { queryClient } from '../api/cache';
import { api } from '../api/client';
import { queryOf } from '../api/queries';
import { refreshSoon } from '../api/refresh';

/** What is kept of a run. The rest of the service's answer follows from the log. */
export type LoggedRun = RunSummary & Pick<RunView, 'log' | 'simulation'>;

export interface TestAddress {
  sessionId: string;
  technology: Technology;
  testId: string;
}

export const sameTest = (a: TestAddress, b: TestAddress) =>
  a.sessionId === b.sessionId && a.technology === b.technology && a.testId === b.testId;

export const runsQuery = ({ sessionId, technology, testId }: TestAddress) =>
  queryOptions({
    queryKey: ['listRuns', { sessionId, technology, testId }],
    queryFn: (): Promise<LoggedRun[]> => api.listRuns({ sessionId, technology, testId }),
  });

const sessionKey = (sessionId: string) => queryOf('getSession', { sessionId }).queryKey;

/** Logs only grow, so their length says which is the later. */
export const isAhead = (run: RunSummary, than?: RunSummary | null) =>
  !than || run.attempt > than.attempt || (run.attempt === than.attempt && run.length > than.length);

/** Reads a log that has grown, if it has been on the screen or is unfinished: it is then there without the network. */
export async function catchUp(run: RunSummary): Promise<void> {
  const query = { ...runsQuery(run), staleTime: 0 };
  if (run.verdict && !queryClient.getQueryState(query.queryKey)) return;
  // Twice, since the first may join a read that began before the news.
  for (let reads = 0; reads < 2 && isAhead(run, queryClient.getQueryData(query.queryKey)?.at(-1)); reads++)
    await queryClient.prefetchQuery(query);
}

function putOnSheet(run: RunSummary): void {
  const onSheet = (sheet: SessionView['sheets'][number]) => ({
    ...sheet,
    tests: sheet.tests.map((test) =>
      sheet.technology === run.technology && test.testId === run.testId && isAhead(run, test.run)
        ? { ...test, run }
        : test,
    ),
  });
  const queryKey = sessionKey(run.sessionId);
  const { data, fetchStatus, error } = queryClient.getQueryState(queryKey) ?? {};
  // An answer on its way may be older than this run, and a read that failed is still owed.
  if (fetchStatus === 'fetching' || error) refreshSoon(['getSession']);
  if (data) queryClient.setQueryData(queryKey, { ...data, sheets: data.sheets.map(onSheet) });
}

/** Puts a run that the service has just sent into the cache, unless the cache is already ahead of it. */
export async function storeRun(run: LoggedRun): Promise<void> {
  const { queryKey } = runsQuery(run);
  // An answer still on its way may be older than this one, and would take a step back on the screen.
  const wasReading = queryClient.isFetching({ queryKey }) > 0;
  if (wasReading) await queryClient.cancelQueries({ queryKey });
  const attempts = queryClient.setQueryData(queryKey, (known = []) =>
    isAhead(run, known.at(-1)) ? [...known.filter(({ attempt }) => attempt < run.attempt), run] : known,
  );
  if (wasReading || attempts?.length !== run.attempt) void queryClient.invalidateQueries({ queryKey });
  putOnSheet(run);
}

/** Adds a person's rows to the log that they follow on from. A simulator's may come with new settings. */
export function storeRows(run: RunSummary, rows: LogRow[]): void {
  const isFirst = run.attempt === 1 && rows[0]?.position === 0;
  const known = queryClient.getQueryData(runsQuery(run).queryKey)?.at(-1);
  const follows = known ? known.attempt === run.attempt && known.length === rows[0]?.position : isFirst;
  if (follows && rows.every(({ source }) => source === 'person'))
    void storeRun({ ...run, log: [...(known?.log ?? []), ...rows], simulation: known?.simulation ?? null });
  else void catchUp(run);
  putOnSheet(run);
}

/**
 * Takes on the version that `run`'s rows made, if nothing else came with them. An approval names the
 * version, so it must never be ahead of the results on the screen.
 */
export function storeVersion(
  run: RunSummary,
  { version, review }: Parameters<ServerMessages['session']>[0],
): boolean {
  putOnSheet(run);
  const queryKey = sessionKey(run.sessionId);
  const known = queryClient.getQueryData(queryKey);
  const follows =
    known?.version === version - 1 &&
    known.review === review &&
    known.approvals.length === 0 &&
    known.ruling === null &&
    run.revisionIds.every((id) => known.revisions.some((revision) => revision.id === id));
  if (follows) queryClient.setQueryData(queryKey, { ...known, version });
  return follows;
}
