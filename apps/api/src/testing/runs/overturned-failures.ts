import { undoneFailures } from '#test-run';
import type { Tx } from '../../platform/database/database';
import type { Out } from '../../platform/http/route';
import { testOfRun } from '../../setup/catalogs/stored-catalogs';
import { logRowView, stateOf, WITH_LOG } from './run-view';

type Overturned = Awaited<Out<'listOverturnedFailures'>>;

/** What the verdicts no longer show, for whoever approves them or rules on them. */
export async function overturnedFailures(tx: Tx, sessionId: string): Promise<Overturned> {
  const runs = await tx.run.findMany({
    where: {
      sessionId,
      OR: [
        { latest: false, verdict: 'NO' },
        { entries: { some: { entry: { path: ['type'], equals: 'undo' } } } },
      ],
    },
    include: WITH_LOG,
    orderBy: [{ technology: 'asc' }, { testId: 'asc' }, { attempt: 'asc' }],
  });
  const found: Overturned = [];
  for (const run of runs) {
    const { technology, testId, attempt } = run;
    const log = run.entries.map(logRowView);
    for (const { failure, undo } of undoneFailures(log))
      found.push({ technology, testId, attempt, failure, undo });
    if (run.latest || run.verdict !== 'NO') continue;
    const { history, failedStep } = stateOf(await testOfRun(tx, run), run.entries);
    const cause = history.find(
      ({ entry }) => entry.type === 'step' && entry.step === failedStep && entry.result === 'fail',
    );
    if (cause) found.push({ technology, testId, attempt, failure: log[cause.index], undo: null });
  }
  return found;
}
