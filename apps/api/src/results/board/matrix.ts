import type { BoardView, NamedDevice } from '#contract';
import { type Counts, countsOf, groupBy, sumOf } from '#totals';
import { mapPaced } from '../../platform/threads/pace';
import type { Digest } from './digest';
import { type BoardSession, withSimulator } from './digests';
import { runTotals, withRole } from './totals';

type InCell = BoardView['cells'][number]['sessions'][number];
type Counting = Pick<Digest, 'results' | 'calls'>;

const countingIn = ({ digest }: BoardSession): Counting =>
  digest.review === 'annulled' ? { results: [], calls: [] } : digest;

/** A session with several IVSs is in the cell of each. */
export function cellsOf(
  sessions: readonly BoardSession[],
  rows: readonly NamedDevice[],
): Promise<BoardView['cells']> {
  const rowIds = new Set(rows.map(({ id }) => id));
  const meetings = sessions
    .filter(({ digest }) => digest.deviceIds.some((id) => rowIds.has(id)))
    .flatMap((session) =>
      session.devices
        .filter(({ id }) => rowIds.has(id))
        .map(({ id }) => ({ ivsId: id, psapId: withRole(session.devices, 'PSAP')[0].id, session })),
    );
  return mapPaced(groupBy(meetings, ({ ivsId, psapId }) => ivsId + psapId).values(), (met) => ({
    ivsId: met[0].ivsId,
    psapId: met[0].psapId,
    ...runTotals(sumOf(met.map(({ session }) => worked(session).counts))),
    sessions: met.map(({ session }) => worked(session).view),
  }));
}

const kept = new WeakMap<Digest, { played: boolean; counts: Counts; view: InCell }>();

/** Once for each digest. A device can become simulated without touching its sessions. */
function worked(session: BoardSession): { counts: Counts; view: InCell } {
  const played = withSimulator(session);
  const known = kept.get(session.digest);
  if (known?.played === played) return known;
  const made = { played, counts: countsOf(countingIn(session).results), view: sessionInCell(session) };
  kept.set(session.digest, made);
  return made;
}

function sessionInCell(session: BoardSession): InCell {
  const { id, review } = session.digest;
  const { results, calls } = countingIn(session);
  const whole = { id, review, ...summary({ results, calls }) };
  if (withSimulator(session)) return { ...whole, origin: 'simulated' };
  const simulated = (part: { simulated: boolean }): boolean => part.simulated;
  if (!results.some(simulated) && !calls.some(simulated)) return { ...whole, origin: 'real' };
  if (results.every(simulated) && calls.every(simulated)) return { ...whole, origin: 'simulated' };
  const side = (wanted: boolean): ReturnType<typeof summary> =>
    summary({
      results: results.filter((result) => result.simulated === wanted),
      calls: calls.filter((set) => set.simulated === wanted),
    });
  return { ...whole, origin: 'both', apart: { real: side(false), simulated: side(true) } };
}

function summary({ results, calls }: Counting): NonNullable<InCell['apart']>['real'] {
  const failed = results.filter(({ standing }) => standing === 'NO').map(({ test }) => test.id);
  const { verdicts, lineOnly, skippedChecks } = runTotals(countsOf(results));
  return {
    verdicts,
    lineOnly,
    skippedChecks,
    failed: [...new Set(failed)].sort(),
    calls: calls.reduce((sum, { count }) => sum + count, 0),
  };
}
