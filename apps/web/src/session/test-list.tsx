import { Box, Group, NativeSelect, Paper, Progress, SegmentedControl, Stack, Text } from '@mantine/core';
import { IconCloudUpload } from '@tabler/icons-react';
import { useEffect, useRef } from 'react';
import { NavLink, useNavigate } from 'react-router';
import { findTest } from '#catalog';
import type { SessionView, SheetTest, Technology } from '#contract';
import { verdictLabel } from '#test-run';
import { useEvent } from '../event/context';
import { GROUP_NAMES, GROUPS } from '../event/groups';
import { useUnsent } from '../outbox/outbox';
import { SimulateSheet } from '../simulator/simulate';
import { RunBadge, VerdictBadge } from '../ui/verdict';
import { dotted } from '../ui/words';
import { useSession } from './context';
import { hasBegun } from './entries';
import { sameTest, type TestAddress } from './run-cache';
import classes from './sheet.module.css';
import { useRun } from './use-run';

function UnsentStanding({ address, entry }: { address: TestAddress; entry: SheetTest }) {
  const { catalog } = useEvent();
  const { projection } = useRun(address, findTest(catalog, entry.testId), entry.run);
  return (
    <Group gap={4} wrap="nowrap">
      <IconCloudUpload size={14} role="img" aria-label="Not sent yet" />
      {projection ? <RunBadge run={projection.state} /> : <VerdictBadge verdict="running" />}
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
  entry: SheetTest;
  to: string;
  isCurrent: boolean;
}) {
  const { catalog } = useEvent();
  const { testId, applicable, missing, run } = entry;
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
        {findTest(catalog, testId).title}
        <small>{dotted(testId, closed && missing.length > 0 && `needs ${missing.join(', ')}`)}</small>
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

export function TestList({ sheet, current }: { sheet: SessionView['sheets'][number]; current: string }) {
  const { catalog, path } = useEvent();
  const session = useSession();
  const navigate = useNavigate();
  const { technology, tests } = sheet;
  const linkTo = (testId: string, on: string = technology) =>
    path('sessions', session.id, 'tests', on, testId);
  const due = tests.filter(({ applicable, run }) => applicable || run);
  const finished = due.filter(({ run }) => run?.verdict).length;
  const groups = GROUPS.map((group) => ({
    name: GROUP_NAMES[group],
    tests: tests.filter(({ testId }) => findTest(catalog, testId).group === group),
  })).filter((group) => group.tests.length > 0);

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
            items: group.tests.map(({ testId, applicable, run }) => ({
              value: testId,
              label: dotted(
                (run && verdictLabel(run.verdict, run.lineOnly)) ?? (!applicable && 'NA'),
                testId,
                findTest(catalog, testId).title,
              ),
            })),
          }))}
        />
        <SimulateSheet sheet={sheet} />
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
