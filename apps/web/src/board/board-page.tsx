import { Anchor, Badge, Button, Grid, NativeSelect } from '@mantine/core';
import { Link } from 'react-router';
import { formatKpiValue, KPI_DEFINITIONS } from '#kpi';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { useCallsLink } from '../kpi/pool';
import { Empty } from '../ui/empty';
import { Cells, DataTable } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { useParam } from '../ui/use-param';
import { Matrix } from './matrix';
import { Figures, MostFailed, PooledKpis, useResults } from './totals';
import { GRADE_COLORS } from '../kpi/kpi-list';

const GROUPINGS = { psap: 'PSAP', ivs: 'IVS', pair: 'Pair', technology: 'Technology' };

type Grouping = keyof typeof GROUPINGS;

function KpiTable({ by, simulated }: { by: Grouping; simulated: boolean }) {
  const { eventId } = useEvent();
  const callsLink = useCallsLink();
  const pools = useApi('getKpis', { eventId, query: { by } }).filter(
    ({ filter }) => filter.simulated === simulated,
  );
  if (pools.length === 0)
    return <Empty title="No calls yet">They are counted on a session's KPIs tab.</Empty>;
  return (
    <DataTable
      label="KPIs"
      minWidth={960}
      head={[GROUPINGS[by], 'Calls', ...KPI_DEFINITIONS.map(({ kpi }) => `KPI ${kpi}`)]}
    >
      {pools.map(({ filter, devices, calls, kpis }) => (
        <Cells
          key={JSON.stringify(filter)}
          cells={[
            devices.map(({ name }) => name).join(' ↔ ') || filter.technology,
            calls,
            ...kpis.map((result) =>
              !result.grade ? (
                '–'
              ) : (
                <>
                  <Anchor component={Link} to={callsLink(filter)(result.kpi)} inherit mr={6}>
                    {formatKpiValue(result)}
                  </Anchor>
                  <Badge color={GRADE_COLORS[result.grade]}>
                    {result.grade}
                    {!result.supported && '*'}
                  </Badge>
                </>
              ),
            ),
          ]}
        />
      ))}
    </DataTable>
  );
}

export function BoardPage() {
  const { eventId, isOrganiser, path } = useEvent();
  const board = useApi('getBoard', { eventId });
  const { results, simulated, control } = useResults(board);
  const callsLink = useCallsLink();
  const [grouping, setGrouping] = useParam('by', 'psap');
  const by = Object.hasOwn(GROUPINGS, grouping) ? (grouping as Grouping) : 'psap';
  const actions = (
    <>
      {control}
      <Button component={Link} to={path('wall')} variant="default">
        Wall screen
      </Button>
    </>
  );
  return (
    <Page
      title="Board"
      about={
        isOrganiser
          ? 'Every session of the event. For a screen that others see, use the wall screen.'
          : "Your company's sessions. The wall screen has the event's anonymous totals."
      }
      actions={actions}
    >
      <Figures progress={board.progress} results={results} simulated={simulated} />
      <Card title="Who has met whom">
        {board.cells.length > 0 ? (
          <Matrix board={board} />
        ) : (
          <Empty title="No session yet">The matrix fills once the schedule is published.</Empty>
        )}
      </Card>
      <Grid>
        <Grid.Col span={{ base: 12, md: 5 }}>
          <MostFailed results={results} />
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 7 }}>
          <Card
            title="KPIs"
            about={`All ${simulated ? 'simulated' : 'real'} calls, pooled. The line is the 95 % interval.`}
          >
            <PooledKpis results={results} callsOf={callsLink({ simulated })} />
          </Card>
        </Grid.Col>
      </Grid>
      <Card
        title="KPIs side by side"
        about="* Too few calls to establish the grade."
        actions={
          <NativeSelect
            size="xs"
            aria-label="Group by"
            value={by}
            onChange={(event) => setGrouping(event.target.value)}
            data={Object.entries(GROUPINGS).map(([value, label]) => ({
              value,
              label: `By ${label.replace(/^.[a-z]/, (start) => start.toLowerCase())}`,
            }))}
          />
        }
      >
        <KpiTable by={by} simulated={simulated} />
      </Card>
    </Page>
  );
}
