import { Group, Paper, Progress, SegmentedControl, SimpleGrid, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { findTest, type KpiNumber } from '#catalog';
import type { BoardResults, BoardView } from '#contract';
import { percent } from '#kpi';
import { LINE_ONLY_MEANING } from '#test-run';
import { useEvent } from '../event/context';
import { KpiList } from '../kpi/kpi-list';
import { Empty } from '../ui/empty';
import { Card } from '../ui/page';
import { useParam } from '../ui/use-param';
import { totalOf, VerdictTally } from '../ui/verdict';

const MOST_FAILED = 8;

/** Results between real devices and those with a simulator are never added up. */
export function useResults(totals: Pick<BoardView, 'real' | 'simulated'>) {
  const onlySimulated = totalOf(totals.real.verdicts) === 0 && totalOf(totals.simulated.verdicts) > 0;
  const [kind, setKind] = useParam('results', onlySimulated ? 'simulated' : 'real');
  const data = [
    { value: 'real', label: 'Real devices' },
    { value: 'simulated', label: 'With a simulator' },
  ];
  const simulated = kind === 'simulated';
  return {
    simulated,
    results: simulated ? totals.simulated : totals.real,
    control: <SegmentedControl aria-label="Results" data={data} value={kind} onChange={setKind} />,
  };
}

function Figure({ label, value, children }: { label: string; value: string; children: ReactNode }) {
  return (
    <Paper withBorder p="md">
      <Text size="sm" c="dimmed">
        {label}
      </Text>
      <Text fz={{ base: 20, sm: 28 }} fw={650} mb={6}>
        {value}
      </Text>
      {children}
    </Paper>
  );
}

function Share({ label, done, of }: { label: string; done: number; of: number }) {
  return (
    <Figure label={label} value={`${done.toLocaleString('en-GB')} of ${of.toLocaleString('en-GB')}`}>
      <Progress value={(100 * done) / (of || 1)} aria-label={label} mt={8} />
    </Figure>
  );
}

export function Figures({
  progress: { sessions, tests },
  results,
  simulated,
}: {
  progress: BoardView['progress'];
  results: BoardResults;
  simulated: boolean;
}) {
  return (
    <SimpleGrid cols={{ base: 2, md: 4 }}>
      <Share label="Sessions started" done={sessions.started} of={sessions.planned} />
      <Share label="Sessions approved" done={sessions.settled} of={sessions.planned} />
      <Share label="Tests done" done={tests.done} of={tests.planned} />
      <Figure
        label={simulated ? 'Success, simulated' : 'Success'}
        value={results.success === null ? 'No figure yet' : percent(results.success)}
      >
        <VerdictTally counts={{ ...results.verdicts, running: 0 }} lineOnly={results.lineOnly} />
      </Figure>
    </SimpleGrid>
  );
}

function TestShare({ testId, part, of }: { testId: string; part: number; of: number }) {
  const { catalog } = useEvent();
  return (
    <Group justify="space-between" wrap="nowrap" align="flex-end">
      <Text size="sm">
        {findTest(catalog, testId).title}{' '}
        <Text span size="xs" c="dimmed">
          {testId}
        </Text>
      </Text>
      <Text size="sm" fw={600} flex="none">
        {part} of {of}
      </Text>
    </Group>
  );
}

export function LineOnlyTests({ results }: { results: BoardResults }) {
  const tests = results.tests.filter(({ lineOnly }) => lineOnly);
  if (tests.length === 0) return null;
  return (
    <Card title="Passed line only" about={`Out of each test's OK. At some step ${LINE_ONLY_MEANING}.`}>
      {tests.map(({ testId, lineOnly, verdicts }) => (
        <TestShare key={testId} testId={testId} part={lineOnly ?? 0} of={verdicts.OK} />
      ))}
    </Card>
  );
}

export function MostFailed({ results }: { results: BoardResults }) {
  const tests = results.tests.filter(({ verdicts }) => verdicts.NO > 0).slice(0, MOST_FAILED);
  return (
    <Card title="Tests that fail most" about={tests.length > 0 && 'NO, out of the runs that ended OK or NO.'}>
      {tests.length === 0 && (
        <Empty title={results.success === null ? 'No figure yet' : 'No failure among these results'} />
      )}
      {tests.map(({ testId, verdicts: { OK, NO } }) => (
        <Stack key={testId} gap={4}>
          <TestShare testId={testId} part={NO} of={OK + NO} />
          <Progress
            color="red.6"
            size="sm"
            value={(100 * NO) / (OK + NO)}
            aria-label={`Failures of ${testId}`}
          />
        </Stack>
      ))}
    </Card>
  );
}

export function PooledKpis({
  results: { kpis },
  callsOf,
}: {
  results: BoardResults;
  callsOf?: (kpi: KpiNumber) => string;
}) {
  const pooled = kpis.flatMap((of) => of.pooled ?? []);
  function spreadOf(kpi: KpiNumber) {
    const { quartiles, pooled } = kpis.find((of) => of.kpi === kpi)!;
    return quartiles
      ? `half of the ${quartiles.pairs} pairs lie from ${quartiles.lower.toFixed(1)} to ${quartiles.upper.toFixed(1)} ${pooled?.unit}`
      : undefined;
  }
  if (pooled.length === 0) return <Empty title="No figure yet">KPIs appear once enough calls count.</Empty>;
  return <KpiList results={pooled} callsOf={callsOf} noteOn={spreadOf} />;
}
