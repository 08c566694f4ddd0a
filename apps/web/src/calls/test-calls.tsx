import { Anchor } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import type { TestDescription } from '#catalog';
import type { Technology } from '#contract';
import { GRADES, passesWith } from '#kpi';
import { queryOf } from '../api/queries';
import { useEvent } from '../event/context';
import { KpiList } from '../kpi/kpi-list';
import { ParallelFigures, useCallsLink } from '../kpi/pool';
import { useSession } from '../session/context';
import { Card } from '../ui/page';
import { CallCounter } from './call-counter';
import { GradedCalls } from './graded-calls';

/** Beside a test that takes calls: the counter, and the figure that its last step grades. */
export function TestCalls({
  technology,
  test,
  attempt,
  counting,
}: {
  technology: Technology;
  test: TestDescription;
  attempt: number;
  counting: boolean;
}) {
  const { path } = useEvent();
  const sessionId = useSession().id;
  const callsLink = useCallsLink();
  const pools =
    useQuery(queryOf('getSessionKpis', { sessionId })).data?.sheets.filter(
      ({ filter }) => filter.technology === technology,
    ) ?? [];
  const passing = GRADES.filter((grade) => passesWith(test, grade));
  const all = (
    <Anchor
      component={Link}
      to={`${path('sessions', sessionId, 'calls')}?technology=${technology}&testId=${test.id}`}
      size="sm"
    >
      All calls, and log import
    </Anchor>
  );
  return (
    <Card
      title="Call counter"
      about={
        test.kpi &&
        `To pass: ${passing.join(' or ')}. A round that you answer step by step counts as a call, and a tap for the same call is not counted twice.`
      }
      actions={all}
    >
      {counting && <CallCounter technology={technology} test={{ id: test.id, kpi: test.kpi, attempt }} />}
      {test.kpi && <GradedCalls technology={technology} testId={test.id} kpi={test.kpi} />}
      {pools.map(({ kpis, filter, parallel }) =>
        test.kpi ? (
          <KpiList
            key={String(filter.simulated)}
            results={kpis.filter(({ kpi }) => kpi === test.kpi)}
            bearer={filter.bearer}
            callsOf={callsLink(filter)}
            noteOn={() => (filter.simulated ? 'simulated calls' : undefined)}
          />
        ) : (
          parallel && <ParallelFigures key={String(filter.simulated)} parallel={parallel} />
        ),
      )}
    </Card>
  );
}
