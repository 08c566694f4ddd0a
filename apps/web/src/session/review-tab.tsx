import { Badge, SimpleGrid, Stack, Text } from '@mantine/core';
import { findTest } from '#catalog';
import type { SessionView, VerdictCounts } from '#contract';
import { useEvent } from '../event/context';
import { SessionReport } from '../reports/report-cards';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { VerdictBadge, VerdictTally } from '../ui/verdict';
import { count, dotted, ownerOf } from '../ui/words';
import { Approvals } from './approvals';
import { useSession } from './context';
import { hasBegun } from './entries';

function SheetSummary({ sheet: { technology, tests } }: { sheet: SessionView['sheets'][number] }) {
  const { catalog, path } = useEvent();
  const { id } = useSession();
  const runs = tests.flatMap(({ run }) => (run && hasBegun(run) ? run : []));
  const counts: Partial<VerdictCounts> = {};
  for (const { verdict } of runs) counts[verdict ?? 'running'] = (counts[verdict ?? 'running'] ?? 0) + 1;
  const untouched = tests.filter(({ applicable, run }) => applicable && !hasBegun(run)).length;
  const rows = (some: typeof runs) =>
    some.length > 0 && (
      <Rows>
        {some.map(({ testId, verdict }) => (
          <Row
            key={testId}
            title={findTest(catalog, testId).title}
            about={testId}
            to={path('sessions', id, 'tests', technology, testId)}
          >
            <VerdictBadge verdict={verdict ?? 'running'} />
          </Row>
        ))}
      </Rows>
    );
  return (
    <Card
      title={`Results on ${technology}`}
      about={untouched > 0 && `${count(untouched, 'test')} not run`}
      actions={<VerdictTally counts={counts} />}
    >
      {runs.length > 0 && (
        <>
          {rows(runs.filter(({ verdict }) => verdict !== 'OK'))}
          {counts.OK && (
            <Text component="details" size="sm" open={runs.length <= 8}>
              <summary>{count(counts.OK, 'test')} passed</summary>
              {rows(runs.filter(({ verdict }) => verdict === 'OK'))}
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
      </Stack>
      <Stack>
        <Approvals />
        <SessionReport session={session} />
        <Devices />
      </Stack>
    </SimpleGrid>
  );
}
