import { Anchor, Badge, NativeSelect } from '@mantine/core';
import { Link } from 'react-router';
import type { KpiPoolView } from '#contract';
import { BEARER_NAMES, BEARERS, formatKpiValue } from '#kpi';
import { useEvent } from '../event/context';
import { GRADE_COLORS } from '../kpi/kpi-list';
import { useCallsLink } from '../kpi/pool';
import { Empty } from '../ui/empty';
import { Cells, DataTable } from '../ui/lists';
import { Card } from '../ui/page';
import { Paged } from '../ui/paged';
import { useParam } from '../ui/use-param';

const GROUPINGS = [
  { value: 'psap', label: 'By PSAP', heading: 'PSAP' },
  { value: 'ivs', label: 'By IVS', heading: 'IVS' },
  { value: 'pair', label: 'By pair', heading: 'Pair' },
  { value: 'technology', label: 'By technology', heading: 'Technology' },
] as const;

function PoolRow({ pool: { filter, devices, calls, kpis } }: { pool: KpiPoolView }) {
  const callsOf = useCallsLink()(filter);
  const figures = kpis.map((result) =>
    result.grade ? (
      <>
        <Anchor component={Link} to={callsOf(result.kpi)} inherit mr={6}>
          {formatKpiValue(result)}
        </Anchor>
        <Badge color={GRADE_COLORS[result.grade]}>
          {result.grade}
          {!result.supported && '*'}
        </Badge>
      </>
    ) : (
      '–'
    ),
  );
  return (
    <Cells cells={[devices.map(({ name }) => name).join(' ↔ ') || filter.technology, calls, ...figures]} />
  );
}

/** Of one bearer, since each has its own KPIs. */
function PoolTable({ heading, pools }: { heading: string; pools: KpiPoolView[] }) {
  if (pools.length === 0) return null;
  const [
    {
      filter: { bearer },
      kpis,
    },
  ] = pools;
  const named = (text: string) => (bearer ? `${BEARER_NAMES[bearer]}: ${text}` : text);
  return (
    <DataTable
      label={named('KPIs')}
      minWidth={960}
      head={[named(heading), 'Calls', ...kpis.map(({ kpi }) => `KPI ${kpi}`)]}
    >
      {pools.map((pool) => (
        <PoolRow key={JSON.stringify(pool.filter)} pool={pool} />
      ))}
    </DataTable>
  );
}

export function KpisSideBySide({ simulated }: { simulated: boolean }) {
  const { eventId } = useEvent();
  const [chosen, choose] = useParam('by', 'psap');
  const { value: by, heading } = GROUPINGS.find(({ value }) => value === chosen) ?? GROUPINGS[0];
  return (
    <Card
      title="KPIs side by side"
      about="* Too few calls to establish the grade."
      actions={
        <NativeSelect
          size="xs"
          aria-label="Group by"
          value={by}
          onChange={(event) => choose(event.target.value)}
          data={GROUPINGS.map(({ value, label }) => ({ value, label }))}
        />
      }
    >
      <Paged
        route="listKpis"
        request={{ eventId, query: { by, simulated } }}
        empty={<Empty title="No calls yet">They are counted on a session's KPIs tab.</Empty>}
      >
        {(pools) =>
          BEARERS.map((over) => (
            <PoolTable
              key={over}
              heading={heading}
              pools={pools.filter(({ filter: { bearer = 'in-band' } }) => bearer === over)}
            />
          ))
        }
      </Paged>
    </Card>
  );
}
