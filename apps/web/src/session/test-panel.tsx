import { Group, NativeSelect, Paper, Stack, Text, Title } from '@mantine/core';
import { useState } from 'react';
import { takesCalls, whyByHand } from '#catalog';
import { TestCalls } from '../calls/test-calls';
import { OriginNote, TestFacts } from '../catalog/test-facts';
import { useEvent } from '../event/context';
import { Comments } from '../evidence/comments';
import { Msds } from '../evidence/msds';
import { RunCalls } from '../evidence/run-calls';
import { NotSentYet } from '../outbox/unsent';
import { LineCard, QuestionBeforeRerun } from '../simulator/line';
import { Simulate, SimulationNote } from '../simulator/simulate';
import { Loading } from '../ui/boundary';
import { Card } from '../ui/page';
import { Problem } from '../ui/problem';
import { useParam } from '../ui/use-param';
import { labelOf } from '../ui/verdict';
import { dotted } from '../ui/words';
import { useSession } from './context';
import { CurrentStep } from './current-step';
import { FailedRounds } from './failed-rounds';
import { WhoseFault } from './fault';
import { useWritable } from './lock';
import { type Onward, Outcome } from './outcome';
import { type Question, ReasonDialog } from './reason-dialog';
import type { TestAddress } from './run-cache';
import type { ListedTest } from './sheet-tests';
import { StepList } from './step-list';
import { OlderSteps, Preconditions, WhyNot } from './test-notes';
import { useJustMoved } from './use-just-moved';
import { useRun } from './use-run';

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
  entry: ListedTest;
  onward: Onward;
}) {
  const { catalogs } = useEvent();
  const [attempt, setAttempt] = useParam('attempt');
  const { runs, earlier, projection: shown, error, hasUnsent } = useRun(address, entry, attempt);
  const { catalog, test } = shown ?? entry;
  const run = earlier ?? runs.at(-1);
  // A simulator begins a new attempt, and so plays the test that is in force.
  const inForce = catalogs.find(address.testId, address.technology);
  const hasSimulator = useSession().devices.some(({ simulated }) => simulated);
  const byHand = inForce && whyByHand(inForce.catalog, inForce.test);
  const isOpen = entry.applicable || entry.run !== null;
  const writable = useWritable() && !earlier;
  const justMoved = useJustMoved(shown);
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
                  test.clause && `clause ${test.clause}`,
                  entry.group.mandatory && 'mandatory',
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
                    label: dotted(`Attempt ${of.attempt}`, labelOf(of), of === runs.at(-1) && 'counts'),
                  }))}
                />
              )}
              {writable &&
                entry.applicable &&
                !byHand &&
                shown &&
                (shown.state.verdict || shown.state.history.length === 0) && (
                  <Simulate {...about} verdict={shown.state.verdict} label="Run on the simulator" />
                )}
            </Group>
          </Group>
          <OriginNote test={test} />
          {shown && <OlderSteps run={run} test={test} />}
          {hasSimulator && entry.applicable && byHand && (
            <Text size="sm">
              <b>Run by hand.</b> {byHand}
            </Text>
          )}
          {!isOpen && <WhyNot catalog={entry.catalog} missing={entry.missing} />}
          {shown && (
            <Preconditions
              key={shown.attempt}
              test={test}
              begun={shown.state.history.length > 0 || !isOpen}
            />
          )}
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
          {shown?.state.verdict === 'NO' && entry.run?.verdict === 'NO' && !earlier && !hasUnsent && (
            <WhoseFault run={entry.run} writable={writable} />
          )}
          {shown && !shown.state.verdict && isOpen && writable && (
            <CurrentStep address={address} run={shown} disabled={justMoved} ask={ask} />
          )}
          {shown && <FailedRounds run={shown} />}
          {isOpen && shown && !earlier && takesCalls(test) && (
            <TestCalls
              technology={address.technology}
              test={test}
              attempt={shown.attempt}
              counting={writable && !shown.state.verdict}
            />
          )}
          <Text component="details" size="sm">
            <summary>Objective, configuration and references</summary>
            <TestFacts catalog={catalog} test={test} />
          </Text>
          {shown && <StepList run={shown} active={isOpen} />}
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
