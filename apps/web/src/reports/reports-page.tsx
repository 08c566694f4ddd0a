import { Button, SimpleGrid } from '@mantine/core';
import { Link } from 'react-router';
import { api } from '../api/client';
import { useMyDevices } from '../devices/use-my-devices';
import { useEvent } from '../event/context';
import { SessionRows } from '../schedule/session-rows';
import { ActionButton } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { Card, Page } from '../ui/page';
import { Paged } from '../ui/paged';
import { DeviceReport, EventReport } from './report-cards';
import { ReportRows } from './report-rows';

function ToSign() {
  const { eventId, isOrganiser } = useEvent();
  const devices = useMyDevices();
  return (
    <>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        {isOrganiser && [false, true].map((named) => <EventReport key={String(named)} named={named} />)}
        {devices.map((device) => (
          <DeviceReport key={device.id} device={device} />
        ))}
      </SimpleGrid>
      <Paged
        name="unsigned"
        limit={5}
        route="listSessions"
        request={{ eventId, query: { unsigned: true } }}
        empty={null}
        frame={(list) => <Card title="Approved, and ready to sign">{list}</Card>}
      >
        {(sessions) => (
          <SessionRows
            sessions={sessions}
            tab="review"
            actions={({ id }) => (
              <ActionButton size="xs" label="Sign" run={() => api.signSessionReport({ sessionId: id })} />
            )}
          />
        )}
      </Paged>
    </>
  );
}

export function ReportsPage() {
  const { eventId, role } = useEvent();
  const verify = (
    <Button component={Link} to="/verify" variant="default">
      Verify a report
    </Button>
  );
  const empty = (
    <Empty title="Nothing is signed yet">
      {role === 'observer'
        ? "The event's report appears here once the organiser signs it."
        : 'A session can be signed once its companies have approved the results.'}
    </Empty>
  );
  return (
    <Page
      title="Reports"
      about="A signed report is a frozen record that anyone can verify. It is no type approval."
      actions={verify}
    >
      {role !== 'observer' && <ToSign />}
      <Card title="Signed reports">
        <Paged route="listReports" request={{ eventId }} empty={empty}>
          {(reports) => <ReportRows reports={reports} titled />}
        </Paged>
      </Card>
    </Page>
  );
}
