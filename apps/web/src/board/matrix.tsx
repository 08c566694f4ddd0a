import { Link } from 'react-router';
import type { BoardView, NamedDevice, VerdictCounts } from '#contract';
import { useEvent } from '../event/context';
import { Scroller } from '../ui/lists';
import { STANDINGS, totalOf } from '../ui/verdict';
import { count, dotted, ownerOf } from '../ui/words';
import classes from './board.module.css';

type CellSession = BoardView['cells'][number]['sessions'][number];

interface CellProps {
  session: CellSession;
  pair: string;
  simulated: boolean;
}

/** A session's results of the chosen kind. One that has only the other kind keeps its place, and says so. */
function SessionCell({ session, pair, simulated }: CellProps) {
  const { path } = useEvent();
  const { id, review, origin, apart } = session;
  const kind = simulated ? 'simulated' : 'real';
  const { verdicts, lineOnly, skippedChecks, failed, calls } = apart?.[kind] ?? session;
  const plain = (text: string, tab: string, note?: string) => (
    <Link to={path('sessions', id, tab)} className={classes.cell} title={pair}>
      {text} {note && <small>{note}</small>}
    </Link>
  );
  if (review === 'annulled') return plain('Annulled', 'review', 'left out');
  const hasRuns = totalOf(verdicts) > 0;
  if (!hasRuns && calls === 0) return plain('Planned', 'tests', review === 'open' ? undefined : review);
  if (origin !== kind && origin !== 'both') return plain(simulated ? 'Real devices' : 'Simulated', 'review');

  const standing = verdicts.NO > 0 ? 'NO' : verdicts.OK > 0 ? 'OK' : 'running';
  const { Icon } = STANDINGS[standing];
  const told = (...kinds: (keyof VerdictCounts)[]) =>
    dotted(...kinds.map((of) => verdicts[of] > 0 && `${verdicts[of]} ${of}`));
  return (
    <Link
      to={path('sessions', id, hasRuns ? 'review' : 'calls')}
      className={classes.cell}
      data-standing={standing}
      title={dotted(pair, failed.length > 0 && `NO in ${failed.join(', ')}`)}
    >
      {hasRuns ? (
        <>
          <Icon size={14} stroke={2.6} aria-hidden /> {told('NO', 'OK') || told('NA', 'OT', 'running')}
        </>
      ) : (
        count(calls, 'call')
      )}
      {lineOnly > 0 && <small>{lineOnly} OK line only</small>}
      {skippedChecks > 0 && <small>{skippedChecks} OK main check skipped</small>}
      <small>{review === 'open' ? 'not approved' : review}</small>
    </Link>
  );
}

const heading = (device: NamedDevice, scope: string) => (
  <th key={device.id} scope={scope}>
    {device.name}
    <small>{dotted(ownerOf(device), device.company && device.simulated && 'simulated')}</small>
  </th>
);

/** IVS by PSAP. Each cell leads to its session's results and evidence. */
export function Matrix({ board, simulated }: { board: BoardView; simulated: boolean }) {
  const { ivs, cells } = board;
  const met = new Set(cells.map(({ psapId }) => psapId));
  const psaps = board.psaps.filter(({ id }) => met.has(id));
  const byPair = new Map(cells.map((cell) => [cell.ivsId + cell.psapId, cell]));
  return (
    <Scroller label="Results by IVS and PSAP" maxHeight="80vh">
      <table className={classes.matrix}>
        <thead>
          <tr>
            <th scope="col">
              <small>IVS down, PSAP across</small>
            </th>
            {psaps.map((psap) => heading(psap, 'col'))}
          </tr>
        </thead>
        <tbody>
          {ivs.map((vehicle) => (
            <tr key={vehicle.id}>
              {heading(vehicle, 'row')}
              {psaps.map((psap) => (
                <td key={psap.id}>
                  {byPair.get(vehicle.id + psap.id)?.sessions.map((session) => (
                    <SessionCell
                      key={session.id}
                      session={session}
                      simulated={simulated}
                      pair={`${vehicle.name} ↔ ${psap.name}`}
                    />
                  ))}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
