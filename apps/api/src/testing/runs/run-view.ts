import type { TestDescription } from '#catalog';
import type { LogRow, RunView, VerdictCounts } from '#contract';
import { replay, type RunState } from '#test-run';
import type { Prisma, RunEntry as Row } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import { testOfRun } from '../../setup/catalogs/stored-catalogs';
import { entryOf } from './stored-entry';

export const WITH_LOG = { entries: { orderBy: { position: 'asc' } } } as const satisfies Prisma.RunInclude;

export type RunWithLog = Prisma.RunGetPayload<{ include: typeof WITH_LOG }>;

/** The state is never stored: it is what the machine makes of the log. */
export const stateOf = (test: TestDescription, rows: readonly Row[]): RunState =>
  replay(test, rows.map(entryOf));

export function logRowView(row: Row): LogRow {
  const { position, source, comment, key, author, companyId } = row;
  return { position, entry: entryOf(row), source, comment, key, author, companyId, at: row.at.toISOString() };
}

export function runView(
  test: TestDescription,
  run: RunWithLog,
  state: RunState = stateOf(test, run.entries),
): RunView {
  return { ...run, ...state, log: run.entries.map(logRowView) };
}

export const storedRunView = async (tx: Tx, run: RunWithLog): Promise<RunView> =>
  runView(await testOfRun(tx, run), run);

export const noVerdicts = (): VerdictCounts => ({ OK: 0, NO: 0, NA: 0, OT: 0, running: 0 });
