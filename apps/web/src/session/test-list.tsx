import { Box, Group, NativeSelect, Paper, Progress, SegmentedControl, Stack, Text } from '@mantine/core';
import { IconCloudUpload } from '@tabler/icons-react';
import { useEffect, useRef } from 'react';
import { NavLink, useNavigate } from 'react-router';
import { originOf } from '#catalog';
import type { Technology } from '#contract';
import { groupName } from '../catalog/test-facts';
import { useEvent } from '../event/context';
import { useUnsent } from '../outbox/outbox';
import { SimulateSheet } from '../simulator/simulate';
import { labelOf, RunBadge, VerdictBadge } from '../ui/verdict';
import { dotted } from '../ui/words';
import { useSession } from './context';
import { hasBegun } from './entries';
import { sameTest, type TestAddress } from './run-cache';
import classes from './sheet.module.css';
import type { ListedTest } from './sheet-tests';
import { useMovedOn } from './test-notes';
import { useRun } from './use-run';

function UnsentStanding({ address, entry }: { address: TestAddress; entry: ListedTest }) {
  const { projection } = useRun(address, entry);
  return (
    <Group gap={4} wrap="nowrap">
      <IconCloudUpload size={14} role="img" aria-label="Not sent yet" />
      {!projection && <VerdictBadge verdict="running" />}
      {projection && projection.state.history.length > 0 && <RunBadge run={projection.state} />}
    </Group>
  );
}

function TestLink({
  technology,
  entry,
  to,
  isCurrent,
}: {
  technology: Technology;
  entry: ListedTest;
  to: string;
  isCurrent: boolean;
}) {
  const { testId, test, applicable, missing, run } = entry;
  const movedOn = useMovedOn(run, test);
  const address = { sessionId: useSession().id, technology, testId };
  const unsent = useUnsent('recordResult', address.sessionId).some((request) => sameTest(request, address));
  const link = useRef<HTMLAnchorElement>(null);
  useEffect(() => {
    const list = link.current?.offsetParent;
    if (!isCurrent || !link.current || !list) return;
    const top = link.current.offsetTop - list.scrollTop;
    if (top < 0 || top > list.clientHeight * 0.7) list.scrollTop += top - list.clientHeight / 3;
  }, [isCurrent]);

  const closed = !applicable && !run;
  return (
    <NavLink ref={link} to={to} className={classes.test} data-closed={closed || undefined}>
      <span>
        {test.title}
        <small>
          {dotted(
            testId,
            originOf(test) !== 'standard' && "organiser's text",
            movedOn && 'keeps older steps',
            closed && missing.length > 0 && `needs ${missing.join(', ')}`,
          )}
        </small>
      </span>
      {unsent ? (
        <UnsentStanding address={address} entry={entry} />
      ) : closed ? (
        <VerdictBadge verdict="NA" />
      ) : (
        run && hasBegun(run) && <RunBadge run={run} />
      )}
    </NavLink>
  );
}

export function TestList({
  technology,
  tests,
  current,
}: {
  technology: Technology;
  tests: ListedTest[];
  current: string;
}) {
  const { path } = useEvent();
  const session = useSession();
  const navigate = useNavigate();
  const linkTo = (testId: string, on: string = technology) =>
    path('sessions', session.id, 'tests', on, testId);
  const due = tests.filter(({ applicable, run }) => applicable || run);
  const finished = due.filter(({ run }) => run?.verdict).length;
  const groups = [...new Set(tests.map(({ group }) => groupName(group)))].map((name) => ({
    name,
    tests: tests.filter(({ group }) => groupName(group) === name),
  }));

  function switchTo(other: string) {
    const theirs = session.sheets.find((of) => of.technology === other)?.tests ?? [];
    void navigate(linkTo((theirs.find(({ testId }) => testId === current) ?? theirs[0]).testId, other));
  }

  return (
    <Paper withBorder className={classes.side}>
      <Stack gap={8} p="sm">
        <Group justify="space-between">
          {session.sheets.length > 1 ? (
            <SegmentedControl
              size="xs"
              aria-label="Technology"
              value={technology}
              onChange={switchTo}
              data={session.sheets.map((of) => of.technology)}
            />
          ) : (
            <Text size="sm" fw={600}>
              {technology}
            </Text>
          )}
          <Text size="sm" c="dimmed">
            {finished} of {due.length} done
          </Text>
        </Group>
        <Progress
          size="sm"
          value={(100 * finished) / (due.length || 1)}
          aria-label="Tests done"
          visibleFrom="md"
        />
        <NativeSelect
          hiddenFrom="md"
          aria-label="Test"
          value={current}
          onChange={(event) => void navigate(linkTo(event.target.value))}
          data={groups.map((group) => ({
            group: group.name,
            items: group.tests.map(({ testId, test, applicable, run }) => ({
              value: testId,
              label: dotted((run && labelOf(run)) ?? (!applicable && 'NA'), testId, test.title),
            })),
          }))}
        />
        <SimulateSheet technology={technology} tests={tests} />
      </Stack>
      <Box component="nav" aria-label="Tests" className={classes.tests} visibleFrom="md">
        {groups.map((group) => (
          <div key={group.name}>
            <div className={classes.group}>{group.name}</div>
            {group.tests.map((entry) => (
              <TestLink
                key={entry.testId}
                technology={technology}
                entry={entry}
                to={linkTo(entry.testId)}
                isCurrent={entry.testId === current}
              />
            ))}
          </div>
        ))}
      </Box>
    </Paper>
  );
}
