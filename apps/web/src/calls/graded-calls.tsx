import { Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { KpiNumber } from '#catalog';
import type { Technology } from '#contract';
import { queryOf } from '../api/queries';
import { useSession } from '../session/context';
import { count } from '../ui/words';

/** How many calls of a sheet a KPI test is graded on: the real ones or, without any, the simulated. */
export function useGradedCalls(technology: Technology, kpi?: KpiNumber) {
  const sessionId = useSession().id;
  const pools = useQuery({ ...queryOf('getSessionKpis', { sessionId }), enabled: !!kpi }).data?.sheets;
  if (!kpi || !pools) return undefined;
  const [real, simulated] = [false, true].map(
    (flag) =>
      pools
        .find(({ filter }) => filter.technology === technology && filter.simulated === flag)
        ?.kpis.find((result) => result.kpi === kpi)?.n ?? 0,
  );
  return { n: real || simulated, simulated: real === 0, leftOut: real > 0 ? simulated : 0 };
}

/** Says which calls a person's answer to the grade step is checked against. */
export function GradedCalls({
  technology,
  testId,
  kpi,
}: {
  technology: Technology;
  testId: string;
  kpi: KpiNumber;
}) {
  const sessionId = useSession().id;
  const graded = useGradedCalls(technology, kpi);
  const query = { technology, testId, kpi, simulated: graded?.simulated, limit: 1 };
  const own = useQuery({ ...queryOf('listSessionCalls', { sessionId, query }), enabled: !!graded?.n }).data;
  if (!graded?.n || !own) return null;
  const elsewhere = graded.n - own.total;
  return (
    <Text size="sm">
      KPI {kpi} rests on {count(graded.n, graded.simulated ? 'simulated call' : 'real call')} of the{' '}
      {technology} sheet
      {elsewhere > 0
        ? `: ${own.total.toLocaleString('en-GB')} recorded for this test, and ${elsewhere.toLocaleString('en-GB')} from other tests or the KPIs tab, logs included.`
        : ', recorded for this test.'}
      {graded.leftOut > 0 &&
        ` Beside real calls, its ${count(graded.leftOut, 'simulated call')} cannot decide the grade.`}
    </Text>
  );
}
