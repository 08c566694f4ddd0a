import type { RunView, Technology } from '#contract';
import { queryClient } from '../api/cache';
import { queryOf } from '../api/queries';

export interface TestAddress {
  sessionId: string;
  technology: Technology;
  testId: string;
}

export const sameTest = (a: TestAddress, b: TestAddress) =>
  a.sessionId === b.sessionId && a.technology === b.technology && a.testId === b.testId;

export const runsQuery = ({ sessionId, technology, testId }: TestAddress) =>
  queryOf('listRuns', { sessionId, technology, testId });

/** Puts a run that the service has just sent into the cache, unless the cache is already ahead of it. */
export async function storeRun(run: RunView): Promise<void> {
  const runs = runsQuery(run).queryKey;
  const session = queryOf('getSession', { sessionId: run.sessionId }).queryKey;
  // An answer still on its way may be older than this one.
  await Promise.all(
    [runs, session].map((queryKey) =>
      queryClient.cancelQueries({ queryKey, predicate: ({ state }) => state.data !== undefined }),
    ),
  );
  const isNewer = (than?: { attempt: number; length: number } | null) =>
    !than || run.attempt > than.attempt || (run.attempt === than.attempt && run.length > than.length);

  queryClient.setQueryData(runs, (known = []) =>
    isNewer(known.at(-1)) ? [...known.filter(({ attempt }) => attempt < run.attempt), run] : known,
  );
  queryClient.setQueryData(
    session,
    (known) =>
      known && {
        ...known,
        sheets: known.sheets.map((sheet) => ({
          ...sheet,
          tests: sheet.tests.map((test) =>
            sheet.technology === run.technology && test.testId === run.testId && isNewer(test.run)
              ? { ...test, run }
              : test,
          ),
        })),
      },
  );
  for (const queryKey of [runs, session]) void queryClient.invalidateQueries({ queryKey });
}
