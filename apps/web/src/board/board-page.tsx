import { Button, Grid, Stack } from '@mantine/core';
import { Link } from 'react-router';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { useCallsLink } from '../kpi/pool';
import { Empty } from '../ui/empty';
import { Card, Page } from '../ui/page';
import { Pager, usePage } from '../ui/paged';
import { useParam } from '../ui/use-param';
import { FailuresDialog } from './failures';
import { KpisSideBySide } from './kpi-table';
import { Matrix } from './matrix';
import { Figures, MarkedPasses, MostFailed, PooledKpis, useResults } from './totals';

export function BoardPage() {
  const { eventId, isOrganiser, path } = useEvent();
  const page = usePage({ name: 'matrix' });
  const board = useApi('getBoard', { eventId, query: { offset: page.offset, limit: page.limit } });
  const { results, simulated, control } = useResults(board);
  const [failing, showFailures] = useParam('failing');
  const callsLink = useCallsLink();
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
        {board.ivsTotal > 0 ? (
          <Matrix board={board} simulated={simulated} />
        ) : (
          <Empty title="No session yet">The matrix fills once the schedule is published.</Empty>
        )}
        <Pager page={page} total={board.ivsTotal} />
      </Card>
      <Grid>
        <Grid.Col span={{ base: 12, md: 5 }}>
          <Stack>
            <MostFailed results={results} onOpen={showFailures} />
            <MarkedPasses results={results} />
          </Stack>
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 7 }}>
          <Card
            title="KPIs"
            about={`All ${simulated ? 'simulated' : 'real'} calls, pooled. The line is the 95 % interval.`}
          >
            <PooledKpis results={results} callsOf={(filter) => callsLink({ simulated, ...filter })} />
          </Card>
        </Grid.Col>
      </Grid>
      <KpisSideBySide simulated={simulated} />
      <FailuresDialog
        test={results.tests.find(({ testId }) => testId === failing)}
        simulated={simulated}
        onClose={() => showFailures('')}
      />
    </Page>
  );
}
