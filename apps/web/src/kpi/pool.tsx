import { Text } from '@mantine/core';
import type { KpiNumber } from '#catalog';
import type { KpiPoolView } from '#contract';
import { useEvent } from '../event/context';
import { KpiList } from './kpi-list';

export function useCallsLink() {
  const { path } = useEvent();
  return (filter: KpiPoolView['filter']) => (kpi: KpiNumber) =>
    `${path('board', 'calls')}?${new URLSearchParams(Object.entries({ ...filter, kpi }).map(([key, value]) => [key, String(value)]))}`;
}

export function ParallelFigures({
  parallel: { testId, voice, msd, meanMsdSeconds },
}: {
  parallel: NonNullable<KpiPoolView['parallel']>;
}) {
  return (
    <Text size="sm">
      <b>{testId}:</b> voice in {voice.successes} of {voice.n} calls, a good MSD in {msd.successes} of {msd.n}
      {meanMsdSeconds !== null && `, received after ${meanMsdSeconds.toFixed(2)} s on average`}.
    </Text>
  );
}

/** The figures of calls that are all real or all simulated, each leading to its calls. */
export function Pool({ pool: { kpis, filter, parallel } }: { pool: KpiPoolView }) {
  const callsLink = useCallsLink();
  return (
    <>
      <KpiList results={kpis} bearer={filter.bearer} callsOf={callsLink(filter)} />
      {parallel && <ParallelFigures parallel={parallel} />}
    </>
  );
}
