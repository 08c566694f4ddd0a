import type { TestDescription } from '#catalog';
import { countsFor } from '#kpi';
import { isGrade } from '#test-run';
import type { Run } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import { testOfRun } from '../../setup/catalogs/stored-catalogs';
import { type RunWithLog, stateOf, WITH_LOG } from './run-view';

export interface RestingGrade {
  test: TestDescription;
  run: RunWithLog;
  /** How many standing entries there are from the grade on. */
  entries: number;
}

/** The sheet's other tests whose grade was worked out, in part at least, from this attempt's calls. */
export async function gradesRestingOn(tx: Tx, { id, sessionId, technology }: Run): Promise<RestingGrade[]> {
  const calls = { sessionId, technology, runId: id, withdrawnAt: null };
  if (!(await tx.callRecord.findFirst({ where: calls, select: { id: true } }))) return [];
  const others = await tx.run.findMany({
    where: { sessionId, technology, latest: true, id: { not: id } },
    orderBy: { testId: 'asc' },
  });
  const resting: RestingGrade[] = [];
  for (const other of others) {
    const test = await testOfRun(tx, other);
    const { kpi } = test;
    if (!kpi) continue;
    const entries = await tx.runEntry.findMany({ where: { runId: other.id }, ...WITH_LOG.entries });
    const { history } = stateOf(test, entries);
    const at = history.findIndex(
      ({ entry }) => entry.type === 'step' && isGrade(test, test.steps[entry.step - 1]),
    );
    if (at < 0) continue;
    const grade = entries[history[at].index];
    const groups = await tx.callRecord.groupBy({
      by: ['kind', 'established', 'voice', 'voiceUntried', 'msd'],
      // A simulator grades without the series that it played for other tests.
      where: {
        ...calls,
        at: { lte: grade.at },
        ...(grade.source === 'simulator' && { source: { not: 'simulator' } }),
      },
      _max: { blockedSeconds: true },
    });
    if (groups.some((group) => countsFor(kpi, { ...group, ...group._max })))
      resting.push({ test, run: { ...other, entries }, entries: history.length - at });
  }
  return resting;
}
