import { Badge, SimpleGrid, Stack, Text } from '@mantine/core';
import type { VerdictCounts } from '#contract';
import { isLineOnlyPass, LINE_ONLY_MEANING } from '#test-run';
import { useEvent } from '../event/context';
import { SessionReport } from '../reports/report-cards';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { isQualified, RunBadge, VerdictTally } from '../ui/verdict';
import { count, dotted, ownerOf } from '../ui/words';
import { Approvals } from './approvals';
import { useSession } from './context';
import { hasBegun } from './entries';
import { describeFault } from './fault';
import { OverturnedFailures } from './overturned';
import { type SheetView, useListedTests } from './sheet-tests';

function SheetSummary({ sheet }: { sheet: SheetView }) {
  const { path } = useEvent();
  const { technology } = sheet;
  const tests = useListedTests()(sheet);
  const { id } = useSession();
  const runs = tests.flatMap(({ run, test }) => (run && hasBegun(run) ? { ...run, title: test.title } : []));
  const counts: Partial<VerdictCounts> = {};
  for (const { verdict } of runs) counts[verdict ?? 'running'] = (counts[verdict ?? 'running'] ?? 0) + 1;
  const lineOnly = runs.filter((run) => isLineOnlyPass(run.verdict, run.lineOnly));
  const passed = runs.filter((run) => run.verdict === 'OK' && !isQualified(run));
  const skipped = runs.filter((run) => run.verdict === 'OK' && run.skippedChecks.length > 0);
  const untouched = tests.filter(({ applicable, run }) => applicable && !hasBegun(run)).length;
  const rows = (some: typeof runs) =>
    some.length > 0 && (
      <Rows>
        {some.map((run) => (
          <Row
            key={run.testId}
            title={run.title}
            about={dotted(run.testId, run.verdict === 'NO' && describeFault(run))}
            to={path('sessions', id, 'tests', technology, run.testId)}
          >
            <RunBadge run={run} />
          </Row>
        ))}
      </Rows>
    );
  return (
    <Card
      title={`Results on ${technology}`}
      about={untouched > 0 && `${count(untouched, 'test')} not run`}
      actions={<VerdictTally counts={counts} lineOnly={lineOnly.length} skipped={skipped.length} />}
    >
      {runs.length > 0 && (
        <>
          {rows(runs.filter((run) => !passed.includes(run)))}
          {lineOnly.length > 0 && (
            <Text size="sm" c="dimmed">
              Line only: at some step {LINE_ONLY_MEANING}.
            </Text>
          )}
          {passed.length > 0 && (
            <Text component="details" size="sm" open={runs.length <= 8}>
              <summary>{count(passed.length, runs.some(isQualified) ? 'more test' : 'test')} passed</summary>
              {rows(passed)}
            </Text>
          )}
        </>
      )}
    </Card>
  );
}

function Devices() {
  const { devices, revisions } = useSession();
  return (
    <Card title="Devices">
      <Rows>
        {devices.map((device) => {
          const revision = revisions.find(({ id }) => id === device.revisionId);
          return (
            <Row
              key={device.id}
              title={device.name}
              about={dotted(
                device.role,
                ownerOf(device),
                revision?.hardware && `hardware ${revision.hardware}`,
                revision?.software && `software ${revision.software}`,
              )}
            >
              {revision?.deviations.map((id) => (
                <Badge key={id} color="yellow">
                  Deviation: {id}
                </Badge>
              ))}
            </Row>
          );
        })}
      </Rows>
    </Card>
  );
}

export function ReviewTab() {
  const session = useSession();
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }}>
      <Stack>
        {session.sheets.map((sheet) => (
          <SheetSummary key={sheet.technology} sheet={sheet} />
        ))}
        <OverturnedFailures />
      </Stack>
      <Stack>
        <Approvals />
        <SessionReport session={session} />
        <Devices />
      </Stack>
    </SimpleGrid>
  );
}
