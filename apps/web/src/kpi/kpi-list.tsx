import { Anchor, Badge, Group, Text } from '@mantine/core';
import { Link } from 'react-router';
import type { KpiNumber } from '#catalog';
import {
  type Bearer,
  describeOwnSeconds,
  describeSupport,
  formatKpiValue,
  type Grade,
  kpiDefinitionIn,
  type KpiResult,
  kpisOver,
} from '#kpi';
import { useEvent } from '../event/context';
import { count, dotted } from '../ui/words';
import { KpiChart } from './kpi-chart';
import classes from './kpi.module.css';

export const GRADE_COLORS: Record<Grade, string> = {
  'High Quality': 'green',
  Standard: 'green',
  Basic: 'yellow',
  'Sub-Standard': 'red',
};

export function useKpiDefinitions(bearer: Bearer = 'in-band') {
  return kpisOver(
    bearer,
    useEvent().catalogs.uses.map(({ catalog }) => catalog),
  );
}

function Kpi({
  result,
  bearer,
  to,
  note,
}: {
  result: KpiResult;
  bearer?: Bearer;
  to?: string;
  note?: string;
}) {
  const { kpi, grade, counts, n, interval, unit, national, spread, byInitiated } = result;
  const { title } = kpiDefinitionIn(useKpiDefinitions(bearer), kpi);
  const calls = counts ? `${counts.successes} of ${count(n, 'call')}` : count(n, 'call');
  const detail = dotted(
    interval && `95 % interval ${interval.low.toFixed(2)} to ${interval.high.toFixed(2)} ${unit}`,
    byInitiated && byInitiated.n !== n && `${byInitiated.successes} of ${byInitiated.n} initiated`,
    typeof spread?.median === 'number' &&
      `median ${spread.median.toFixed(1)} s, longest ${spread.max?.toFixed(1)} s`,
    ...national.map((set) => `${set.name}: ${set.grade}`),
    note,
  );
  return (
    <div className={classes.kpi}>
      <div>
        <Text size="sm" fw={550}>
          KPI {kpi}: {title}
        </Text>
        {grade && (
          <Group gap="xs">
            <Text fz={20} fw={650}>
              {formatKpiValue(result)}
            </Text>
            <Badge color={GRADE_COLORS[grade]}>{grade}</Badge>
            {to ? (
              <Anchor component={Link} to={to} size="sm">
                {calls}
              </Anchor>
            ) : (
              <Text size="sm">{calls}</Text>
            )}
          </Group>
        )}
        <Text size="xs" c="dimmed">
          {describeSupport(result)} {grade && detail}
        </Text>
        {result.ownSeconds && <Text size="xs">{describeOwnSeconds(result)}</Text>}
      </div>
      {grade && <KpiChart result={result} />}
    </div>
  );
}

interface Props {
  results: readonly KpiResult[];
  bearer?: Bearer;
  /** The address of the calls behind a figure. */
  callsOf?: (kpi: KpiNumber) => string;
  noteOn?: (kpi: KpiNumber) => string | undefined;
}

export function KpiList({ results, bearer, callsOf, noteOn }: Props) {
  return (
    <div style={{ containerType: 'inline-size' }}>
      {results.map((result) => (
        <Kpi
          key={result.kpi}
          result={result}
          bearer={bearer}
          to={callsOf?.(result.kpi)}
          note={noteOn?.(result.kpi)}
        />
      ))}
    </div>
  );
}
