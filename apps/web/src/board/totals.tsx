import {
  Anchor,
  Group,
  Paper,
  Progress,
  SegmentedControl,
  SimpleGrid,
  Stack,
  Text,
  Title,
} from '@mantine/core';
import type { ReactNode } from 'react';
import type { KpiNumber } from '#catalog';
import type { BoardResults, BoardView } from '#contract';
import { type Bearer, BEARER_NAMES, bearerOf, BEARERS, percent } from '#kpi';
import { LINE_ONLY_MEANING } from '#test-run';
import { useEvent } from '../event/context';
import { KpiList } from '../kpi/kpi-list';
import { Empty } from '../ui/empty';
import { Card } from '../ui/page';
import { useParam } from '../ui/use-param';
import { totalOf, VerdictTally } from '../ui/verdict';
import { dotted } from '../ui/words';

const MOST_FAILED = 8;

const hasFigures = ({ verdicts, kpis, imsKpis = [] }: BoardResults) =>
  totalOf(verdicts) > 0 || [...kpis, ...imsKpis].some(({ pooled }) => pooled);

/** Results between real devices and those with a simulator are never added up. */
export function useResults(totals: Pick<BoardView, 'real' | 'simulated'>) {
  const onlySimulated = !hasFigures(totals.real) && hasFigures(totals.simulated);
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

/** A report's NA is the sum of these two. The anonymous totals have only the first. */
function NotApplicable({ results: { verdicts, totals } }: { results: BoardResults }) {
  const parts = dotted(
    verdicts.NA > 0 && `${verdicts.NA.toLocaleString('en-GB')} closed as NA`,
    !!totals?.doesNotApply && `${totals.doesNotApply.toLocaleString('en-GB')} ruled out by the IFS forms`,
  );
  return parts ? (
    <Text size="xs" c="dimmed" mt={6}>
      {parts}
    </Text>
  ) : null;
}

function SuccessByBearer({ results: { tests, imsKpis } }: { results: BoardResults }) {
  const { catalogs } = useEvent();
  if (!imsKpis) return null;
  return BEARERS.map((bearer) => {
    const own = tests.filter(({ testId }) => {
      const use = catalogs.find(testId);
      return use && bearerOf(use.catalog) === bearer;
    });
    const sum = (verdict: 'OK' | 'NO') => own.reduce((total, { verdicts }) => total + verdicts[verdict], 0);
    const judged = sum('OK') + sum('NO');
    return (
      judged > 0 && (
        <Text key={bearer} size="xs" mt={4}>
          {BEARER_NAMES[bearer]}: {percent((100 * sum('OK')) / judged)} of {judged.toLocaleString('en-GB')}
        </Text>
      )
    );
  });
}

export function Figures({
  progress: { sessions, tests },
  results,
  simulated,
  testsLabel = 'Tests done',
}: {
  testsLabel?: string;
  progress: BoardView['progress'];
  results: BoardResults;
  simulated: boolean;
}) {
  return (
    <SimpleGrid cols={{ base: 2, md: 4 }}>
      <Share label="Sessions started" done={sessions.started} of={sessions.planned} />
      <Share label="Sessions approved" done={sessions.settled} of={sessions.planned} />
      <Share label={testsLabel} done={tests.done} of={tests.planned} />
      <Figure
        label={simulated ? 'Success, simulated' : 'Success'}
        value={results.success === null ? 'No figure yet' : percent(results.success)}
      >
        <VerdictTally
          counts={{ ...results.verdicts, NA: 0, running: 0 }}
          lineOnly={results.lineOnly}
          skipped={results.skippedChecks}
        />
        <SuccessByBearer results={results} />
        <NotApplicable results={results} />
      </Figure>
    </SimpleGrid>
  );
}

function TestShare({
  test: { testId, title },
  part,
  of,
  onOpen,
}: {
  onOpen?: (testId: string) => void;
  test: BoardResults['tests'][number];
  part: number;
  of: number;
}) {
  return (
    <Group justify="space-between" wrap="nowrap" align="flex-end">
      <Text size="sm">
        {onOpen ? (
          <Anchor component="button" inherit ta="left" onClick={() => onOpen(testId)}>
            {title}
          </Anchor>
        ) : (
          title
        )}{' '}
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

const MARKS = [
  { mark: 'lineOnly', title: 'Passed line only', meaning: `At some step ${LINE_ONLY_MEANING}.` },
  {
    mark: 'skippedChecks',
    title: 'Passed with the main check skipped',
    meaning: "That check is the test's objective.",
  },
] as const;

export function MarkedPasses({ results }: { results: BoardResults }) {
  return MARKS.filter(({ mark }) => results[mark]).map(({ mark, title, meaning }) => (
    <Card key={mark} title={title} about={`Out of each test's OK. ${meaning}`}>
      {results.tests
        .filter((test) => test[mark])
        .map((test) => (
          <TestShare key={test.testId} test={test} part={test[mark] ?? 0} of={test.verdicts.OK} />
        ))}
    </Card>
  ));
}

/** With `onOpen`, a test leads to the sessions that failed it. */
export function MostFailed({
  results,
  onOpen,
}: {
  results: BoardResults;
  onOpen?: (testId: string) => void;
}) {
  const tests = results.tests.filter(({ verdicts }) => verdicts.NO > 0).slice(0, MOST_FAILED);
  return (
    <Card title="Tests that fail most" about={tests.length > 0 && 'NO, out of the runs that ended OK or NO.'}>
      {tests.length === 0 && (
        <Empty title={results.success === null ? 'No figure yet' : 'No failure among these results'} />
      )}
      {tests.map((test) => (
        <Stack key={test.testId} gap={4}>
          <TestShare
            test={test}
            part={test.verdicts.NO}
            of={test.verdicts.OK + test.verdicts.NO}
            onOpen={onOpen}
          />
          <Progress
            color="red.6"
            size="sm"
            value={100 - (test.success ?? 0)}
            aria-label={`Failures of ${test.testId}`}
          />
        </Stack>
      ))}
    </Card>
  );
}

type CallsOf = (kpi: KpiNumber) => string;

export function PooledKpis({
  results: { kpis, imsKpis },
  callsOf,
}: {
  results: BoardResults;
  callsOf?: (filter: { bearer?: Bearer }) => CallsOf;
}) {
  const parts = [
    { bearer: imsKpis && ('in-band' as const), kpis },
    { bearer: 'ims' as const, kpis: imsKpis ?? [] },
  ].filter((part) => part.kpis.some(({ pooled }) => pooled));
  if (parts.length === 0) return <Empty title="No figure yet">KPIs appear once enough calls count.</Empty>;
  return parts.map(({ bearer, kpis }) => (
    <div key={bearer ?? ''}>
      {bearer && (
        <Title order={3} fz="md">
          {BEARER_NAMES[bearer]}
        </Title>
      )}
      <Spreads kpis={kpis} bearer={bearer} callsOf={callsOf?.(bearer ? { bearer } : {})} />
    </div>
  ));
}

function Spreads({
  kpis,
  bearer,
  callsOf,
}: {
  kpis: BoardResults['kpis'];
  bearer?: Bearer;
  callsOf?: CallsOf;
}) {
  const pooled = kpis.flatMap((of) => of.pooled ?? []);
  function spreadOf(kpi: KpiNumber) {
    const { quartiles, pooled } = kpis.find((of) => of.kpi === kpi)!;
    return quartiles
      ? `half of the ${quartiles.pairs} pairs lie from ${quartiles.lower.toFixed(1)} to ${quartiles.upper.toFixed(1)} ${pooled?.unit}`
      : undefined;
  }
  return <KpiList results={pooled} bearer={bearer} callsOf={callsOf} noteOn={spreadOf} />;
}
