import { SegmentedControl, SimpleGrid, Stack } from '@mantine/core';
import type { Technology } from '#contract';
import { useApi } from '../api/queries';
import { Pool } from '../kpi/pool';
import { useSession } from '../session/context';
import { useWritable } from '../session/lock';
import { Boundary } from '../ui/boundary';
import { Empty } from '../ui/empty';
import { Card } from '../ui/page';
import { Paged } from '../ui/paged';
import { useParam } from '../ui/use-param';
import { count } from '../ui/words';
import { CallCounter } from './call-counter';
import { CallRows } from './call-rows';
import { LogImport } from './log-import';

function Figures({ technology }: { technology: Technology }) {
  const pools = useApi('getSessionKpis', { sessionId: useSession().id }).sheets.filter(
    ({ filter }) => filter.technology === technology,
  );
  if (pools.length === 0) {
    return (
      <Card title={`KPIs on ${technology}`}>
        <Empty title="No calls yet">Count calls as you make them, or import a log.</Empty>
      </Card>
    );
  }
  return pools.map((pool) => (
    <Card
      key={String(pool.filter.simulated)}
      title={`KPIs on ${technology}`}
      about={`From ${count(pool.calls, pool.filter.simulated ? 'simulated call' : 'real call')}.`}
    >
      <Pool pool={pool} />
    </Card>
  ));
}

export function CallsTab() {
  const { id: sessionId, sheets } = useSession();
  const writable = useWritable();
  const technologies = sheets.map((sheet) => sheet.technology);
  const [chosen, choose] = useParam('technology');
  const technology = technologies.find((of) => of === chosen) ?? technologies.at(0);
  if (!technology) return <Empty title="This session has no sheet" />;
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }}>
      <Stack>
        <Card
          title="Call counter"
          actions={
            <SegmentedControl
              size="xs"
              aria-label="Technology"
              data={technologies}
              value={technology}
              onChange={choose}
            />
          }
        >
          {writable && <CallCounter key={technology} technology={technology} />}
        </Card>
        <Boundary>
          <Figures technology={technology} />
        </Boundary>
      </Stack>
      <Stack>
        <Card title="Call logs" about="CSV or xlsx. You see what it says before it is stored.">
          <LogImport technology={technology} />
        </Card>
        <Card title="Calls">
          <Paged
            route="listSessionCalls"
            request={{ sessionId, query: { technology, all: true } }}
            empty={<Empty title="No calls yet" />}
          >
            {(calls) => <CallRows calls={calls} inSession />}
          </Paged>
        </Card>
      </Stack>
    </SimpleGrid>
  );
}
