import type { RunEntry } from './types';

/** For the place of each undo in a log, the place of the entry that it took back. */
export function takenBack(entries: readonly Pick<RunEntry, 'type'>[]): Map<number, number> {
  const standing: number[] = [];
  const undone = new Map<number, number>();
  entries.forEach(({ type }, index) => {
    if (type === 'undo') undone.set(index, standing.pop()!);
    else standing.push(index);
  });
  return undone;
}

/** The rows that failed a step and no longer stand, each with the row that undid it. */
export function undoneFailures<Row extends { entry: RunEntry }>(
  rows: readonly Row[],
): { step: number; failure: Row; undo: Row }[] {
  return [...takenBack(rows.map(({ entry }) => entry))].flatMap(([by, index]) => {
    const { entry } = rows[index];
    const failed = entry.type === 'step' && entry.result === 'fail';
    return failed ? { step: entry.step, failure: rows[index], undo: rows[by] } : [];
  });
}
