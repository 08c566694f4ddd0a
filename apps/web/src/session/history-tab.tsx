import { AuditTrail } from '../organiser/audit-trail';
import { Empty } from '../ui/empty';
import { Card } from '../ui/page';
import { Paged } from '../ui/paged';
import { useSession } from './context';

export function HistoryTab() {
  const { id, devices } = useSession();
  return (
    <Card title="History" about="Who did what and when, refused entries included. Newest first.">
      <Paged
        route="getSessionAudit"
        request={{ sessionId: id }}
        empty={<Empty title="Nothing has happened yet" />}
      >
        {(entries) => (
          <AuditTrail
            entries={entries}
            devices={devices}
            companies={devices.flatMap(({ company }) => company ?? [])}
          />
        )}
      </Paged>
    </Card>
  );
}
