import { SegmentedControl } from '@mantine/core';
import { useSearchParams } from 'react-router';
import { routes } from '#contract';
import { BEARER_NAMES, kpiDefinitionIn, kpisOver } from '#kpi';
import { useEvent } from '../event/context';
import { NotFound } from '../ui/boundary';
import { Empty } from '../ui/empty';
import { Card, Page } from '../ui/page';
import { Paged } from '../ui/paged';
import { useParam } from '../ui/use-param';
import { dotted } from '../ui/words';
import { CallRows } from './call-rows';

const OUTCOMES = [
  { value: '', label: 'All' },
  { value: 'false', label: 'Failures' },
  { value: 'true', label: 'Successes' },
];

/** The calls behind a figure. The address holds the figure's filter. */
export function EventCallsPage() {
  const { eventId, catalogs, path } = useEvent();
  const [succeeded, setSucceeded] = useParam('succeeded');
  const { data: query } = routes.listCalls.query.safeParse(Object.fromEntries(useSearchParams()[0]));
  if (!query) return <NotFound />;
  const { kpi, simulated, bearer, technology, sessionId } = query;
  const definitions = kpisOver(
    bearer ?? 'in-band',
    catalogs.uses.map(({ catalog }) => catalog),
  );
  const back = sessionId
    ? { to: path('sessions', sessionId, 'calls'), label: 'Session' }
    : { to: path('board'), label: 'Board' };
  return (
    <Page
      title={kpi ? `Calls behind KPI ${kpi}` : 'Calls'}
      about={kpi && kpiDefinitionIn(definitions, kpi).formula}
      back={back}
      width={900}
    >
      <Card
        title={dotted(
          simulated === undefined ? 'All calls' : simulated ? 'Simulated calls' : 'Real calls',
          bearer && BEARER_NAMES[bearer],
          technology,
          kpi === 5 && 'slowest first',
        )}
        actions={
          kpi &&
          kpi < 5 && (
            <SegmentedControl
              size="xs"
              aria-label="Outcome"
              data={OUTCOMES}
              value={succeeded}
              onChange={setSucceeded}
            />
          )
        }
      >
        <Paged
          route="listCalls"
          request={{ eventId, query: { ...query, order: kpi === 5 ? 'slowest' : 'newest' } }}
          empty={<Empty title="No such call" />}
        >
          {(calls) => <CallRows calls={calls} />}
        </Paged>
      </Card>
    </Page>
  );
}
