import { Group, NativeSelect, Paper, Stack, Text, Title } from '@mantine/core';
import { useState } from 'react';
import { findTest, type TestDescription } from '#catalog';
import type { SheetTest } from '#contract';
import { verdictLabel } from '#test-run';
import { TestCalls } from '../calls/test-calls';
import { useEvent } from '../event/context';
import { Comments } from '../evidence/comments';
import { Msds } from '../evidence/msds';
import { RunCalls } from '../evidence/run-calls';
import { NotSentYet } from '../outbox/unsent';
import { LineCard, QuestionBeforeRerun } from '../simulator/line';
import { Simulate, SimulationNote } from '../simulator/simulate';
import { Loading } from '../ui/boundary';
import { Card } from '../ui/page';
import { Lines, Problem } from '../ui/problem';
import { useParam } from '../ui/use-param';
import { dotted, ownerOf } from '../ui/words';
import { useSession } from './context';
import { CurrentStep } from './current-step';
import { project } from './entries';
import { useWritable } from './lock';
import { type Onward, Outcome } from './outcome';
import { type Question, ReasonDialog } from './reason-dialog';
import type { TestAddress } from './run-cache';
import classes from './sheet.module.css';
import { StepList } from './step-list';
import { useJustMoved } from './use-just-moved';
import { useRun } from './use-run';

function WhyNot({ missing }: { missing: string[] }) {
  const { catalog } = useEvent();
  const { devices } = useSession();
  const reasons = catalog.ifsItems
    .filter(({ id }) => missing.includes(id))
    .map(({ id, role, title }) => {
      const [device, another] = devices.filter((of) => of.role === role);
      return `${another ? `An ${role}` : `${device.name} (${ownerOf(device)})`} has not declared “${title}” (${id}) on its IFS.`;
    });
  return (
    <div className={classes.stage}>
      <Text fw={600}>This test does not apply</Text>
      <Lines lines={reasons.length > 0 ? reasons : ['It is not in the scope of this session.']} />
    </div>
  );
}

function Conditions({ test }: { test: TestDescription }) {
  return (
    <Text component="details" size="sm" c="dimmed">
      <summary>Objective and pre-test conditions</summary>
      <Text size="sm" mt={4}>
        {test.objective} Configuration {test.configuration}.
      </Text>
      <Lines lines={test.preconditions} />
    </Text>
  );
}

/** For a test chosen while the last one was scrolled down. */
function showTop(panel: HTMLElement | null): void {
  if (panel && panel.getBoundingClientRect().top < 0) panel.scrollIntoView();
}

export function TestPanel({
  address,
  entry,
  onward,
}: {
  address: TestAddress;
  entry: SheetTest;
  onward: Onward;
}) {
  const { catalog } = useEvent();
  const test = findTest(catalog, address.testId);
  const { runs, projection, error, hasUnsent } = useRun(address, test, entry.run);
  const [attempt, setAttempt] = useParam('attempt');
  const earlier = runs.slice(0, -1).find((run) => String(run.attempt) === attempt);
  const run = earlier ?? runs.at(-1);
  const shown = earlier ? project(test, earlier, []) : projection;
  const isOpen = entry.applicable || entry.run !== null;
  const writable = useWritable() && !earlier;
  const justMoved = useJustMoved(projection);
  // Held here, so that a reason being typed outlives the partner's ending the test.
  const [question, ask] = useState<Question | null>(null);
  const about = { technology: address.technology, testId: address.testId };

  return (
    <Stack miw={0} ref={showTop}>
      <LineCard />
      <Paper withBorder p="md" component="section" aria-label="Current test">
        <Stack gap="sm">
          <Group justify="space-between" align="flex-start" gap="xs">
            <div>
              <Title order={2}>{test.title}</Title>
              <Text size="xs" c="dimmed">
                {dotted(
                  test.id,
                  address.technology,
                  `clause ${test.clause}`,
                  test.derivedFrom && `derived from ${test.derivedFrom}`,
                )}
              </Text>
            </div>
            <Group gap="xs">
              {hasUnsent && <NotSentYet />}
              {runs.length > 1 && (
                <NativeSelect
                  size="xs"
                  aria-label="Attempt"
                  value={earlier ? attempt : ''}
                  onChange={(event) => setAttempt(event.target.value)}
                  data={runs.map((of) => ({
                    value: of === runs.at(-1) ? '' : String(of.attempt),
                    label: dotted(
                      `Attempt ${of.attempt}`,
                      verdictLabel(of.verdict, of.lineOnly),
                      of === runs.at(-1) && 'counts',
                    ),
                  }))}
                />
              )}
              {writable && entry.applicable && shown && (shown.state.verdict || shown.rows.length === 0) && (
                <Simulate {...about} label="Run on the simulator" />
              )}
            </Group>
          </Group>
          {!isOpen && <WhyNot missing={entry.missing} />}
          {!shown && (error ? <Problem error={error} /> : <Loading />)}
          {shown?.state.verdict && !earlier && <QuestionBeforeRerun address={address} test={test} />}
          {shown?.state.verdict && (
            <Outcome
              address={address}
              run={shown}
              writable={writable}
              disabled={justMoved}
              canRerun={entry.applicable && !hasUnsent}
              onward={onward}
            />
          )}
          {shown && !shown.state.verdict && isOpen && writable && (
            <CurrentStep address={address} test={test} run={shown} disabled={justMoved} ask={ask} />
          )}
          {isOpen && shown && !earlier && test.group === 'performance' && (
            <TestCalls
              technology={address.technology}
              test={test}
              attempt={shown.attempt}
              counting={writable && !shown.state.verdict}
            />
          )}
          <Conditions test={test} />
          {shown && <StepList test={test} run={shown} active={isOpen} />}
          {run && <SimulationNote run={run} />}
        </Stack>
      </Paper>
      <ReasonDialog address={address} question={question} onClose={() => ask(null)} />
      {run?.simulation ? <RunCalls runId={run.id} /> : null}
      {isOpen && (
        <>
          <Msds about={about} />
          <Card title="Comments on this test">
            <Comments about={about} />
          </Card>
        </>
      )}
    </Stack>
  );
}
