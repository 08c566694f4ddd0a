import { Link } from 'react-router';
import type { BoardView, NamedDevice, VerdictCounts } from '#contract';
import { useEvent } from '../event/context';
import { Scroller } from '../ui/lists';
import { STANDINGS, totalOf } from '../ui/verdict';
import { dotted, ownerOf } from '../ui/words';
import classes from './board.module.css';

type CellSession = BoardView['cells'][number]['sessions'][number];

function SessionCell({
  session: { id, review, verdicts, lineOnly, skippedChecks, failed },
  pair,
}: {
  session: CellSession;
  pair: string;
}) {
  const { path } = useEvent();
  const started = totalOf(verdicts) > 0 && review !== 'annulled';
  const standing = verdicts.NO > 0 ? 'NO' : verdicts.OK > 0 ? 'OK' : 'running';
  const { Icon } = STANDINGS[standing];
  const state = review === 'open' ? started && 'not approved' : review;
  const told = (...kinds: (keyof VerdictCounts)[]) =>
    dotted(...kinds.map((kind) => verdicts[kind] > 0 && `${verdicts[kind]} ${kind}`));
  return (
    <Link
      to={path('sessions', id, started ? 'review' : 'tests')}
      className={classes.cell}
      data-standing={started ? standing : undefined}
      title={dotted(pair, failed.length > 0 && `NO in ${failed.join(', ')}`)}
    >
      {started ? (
        <>
          <Icon size={14} stroke={2.6} aria-hidden /> {told('NO', 'OK') || told('NA', 'OT', 'running')}
        </>
      ) : review === 'annulled' ? (
        'Left out'
      ) : (
        'Planned'
      )}
      {started && lineOnly > 0 && <small>{lineOnly} OK line only</small>}
      {started && skippedChecks > 0 && <small>{skippedChecks} OK main check skipped</small>}
      {state && <small>{state}</small>}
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
export function Matrix({ board }: { board: BoardView }) {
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
                    <SessionCell key={session.id} session={session} pair={`${vehicle.name} ↔ ${psap.name}`} />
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
