import { useAll } from '../api/queries';
import { useEvent } from '../event/context';
import { Empty } from '../ui/empty';
import { Card, Page } from '../ui/page';
import { Paged } from '../ui/paged';
import { AuditTrail } from './audit-trail';

export function AuditPage() {
  const { eventId, path } = useEvent();
  const devices = useAll('listDevices', { eventId });
  const companies = useAll('listCompanies', { eventId });
  return (
    <Page title="Audit trail" back={{ to: path('settings'), label: 'Settings' }}>
      <Card title="Who did what and when" about="Newest first.">
        <Paged route="getEventAudit" request={{ eventId }} empty={<Empty title="Nothing has happened yet" />}>
          {(entries) => <AuditTrail entries={entries} devices={devices} companies={companies} linked />}
        </Paged>
      </Card>
    </Page>
  );
}
