import type { AuditedRow } from '#contract';
import { type RunEntry, takenBack } from '#test-run';
import type { AuditEntry, Prisma, Run, RunEntry as Row } from '../../generated/client';
import type { Tx } from '../../platform/database/database';

// Looked up when the trail is read: so older entries get them too, and writing a step costs no more.

/** A longer action is a simulator's whole series. Its log has the rows. */
const MOST_ROWS = 100;

type Recorded = Pick<Run, 'technology' | 'testId' | 'attempt'> & { positions: [number, number] };

const recordedIn = ({ action, detail }: AuditEntry): Recorded | null =>
  action === 'run.recorded' || action === 'run.reopened' ? (detail as Recorded | null) : null;

const entryOf = ({ entry }: Row): RunEntry => entry as unknown as RunEntry;

const auditedRow = (row: Row): AuditedRow => ({
  entry: entryOf(row),
  comment: row.comment,
  author: row.author,
});

/** By audit entry, the rows that it added to a run's log. */
async function rowsAdded(tx: Tx, entries: AuditEntry[]): Promise<Map<number, AuditedRow[]>> {
  const wanted = entries.flatMap((entry) => {
    const { technology, testId, attempt, positions } = recordedIn(entry) ?? {};
    if (!entry.sessionId || !positions || positions[1] - positions[0] >= MOST_ROWS) return [];
    const position = { gte: positions[0], lte: positions[1] };
    return { id: entry.id, position, run: { sessionId: entry.sessionId, technology, testId, attempt } };
  });
  if (wanted.length === 0) return new Map();
  const runs = await tx.run.findMany({ where: { OR: wanted.map(({ run }) => run) } });
  const nameOf = (run: Partial<Run>): string =>
    [run.sessionId, run.technology, run.testId, run.attempt].join(' ');
  const runIds = new Map(runs.map((run) => [nameOf(run), run.id]));
  const ranges = wanted.flatMap(({ id, position, run }) => {
    const runId = runIds.get(nameOf(run));
    return runId ? { id, where: { runId, position } } : [];
  });
  const read = (where: Prisma.RunEntryWhereInput): Promise<Row[]> =>
    tx.runEntry.findMany({ where, orderBy: { position: 'asc' } });
  const rows = await read({ OR: ranges.map(({ where }) => where) });

  const undid = new Map<string, Row>();
  for (const runId of new Set(rows.filter((row) => entryOf(row).type === 'undo').map((row) => row.runId))) {
    const log = await read({ runId });
    for (const [undo, index] of takenBack(log.map(entryOf))) undid.set(`${runId} ${undo}`, log[index]);
  }
  return new Map(
    ranges.map(({ id, where: { runId, position } }) => [
      id,
      rows
        .filter((row) => row.runId === runId && row.position >= position.gte && row.position <= position.lte)
        .map((row) => {
          const undone = undid.get(`${runId} ${row.position}`);
          return { ...auditedRow(row), ...(undone && { undid: auditedRow(undone) }) };
        }),
    ]),
  );
}

/** Adds to each detail the `rows` that it recorded, and the ids of its session's devices as `sessionDevices`. */
export async function withDetails(tx: Tx, entries: AuditEntry[]): Promise<AuditEntry[]> {
  const sessionIds = [...new Set(entries.flatMap(({ sessionId }) => sessionId ?? []))];
  const [added, places] = await Promise.all([
    rowsAdded(tx, entries),
    tx.sessionDevice.findMany({ where: { sessionId: { in: sessionIds } } }),
  ]);
  return entries.map((entry) => {
    if (!entry.sessionId) return entry;
    const sessionDevices = places.filter((of) => of.sessionId === entry.sessionId).map((of) => of.deviceId);
    const detail = {
      ...(entry.detail as object),
      sessionDevices,
      ...(added.has(entry.id) && { rows: added.get(entry.id) }),
    };
    return { ...entry, detail };
  });
}
