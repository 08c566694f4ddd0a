import { AuditTrail } from '../organiser/audit-trail';
import { Empty } from '../ui/empty';
import { Card } from '../ui/page';
import { Paged } from '../ui/paged';
import { useSession } from './context';

export function HistoryTab() {
  return (
    <Card title="History" about="Who did what and when, refused entries included. Newest first.">
      <Paged
        route="getSessionAudit"
        request={{ sessionId: useSession().id }}
        empty={<Empty title="Nothing has happened yet" />}
      >
        {(entries) => <AuditTrail entries={entries} />}
      </Paged>
    </Card>
  );
}
