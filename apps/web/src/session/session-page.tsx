import { Alert } from '@mantine/core';
import { Navigate, Outlet, useParams } from 'react-router';
import { useWithCatalogs } from '../api/catalogs';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { RefusedEntries } from '../outbox/unsent';
import { ProposalButtons } from '../schedule/proposal-buttons';
import { SimulatorJobs } from '../simulator/simulate';
import { Boundary } from '../ui/boundary';
import { Page } from '../ui/page';
import { LinkTabs } from '../ui/tabs';
import { bedName, dotted, pairName } from '../ui/words';
import { ConsentDialog } from './consent-dialog';
import { SessionCatalogs, SessionContext } from './context';
import { LockNotice } from './lock';
import { SessionFacts, SessionStatus } from './session-header';
import { catalogHashesOf } from './sheet-tests';
import { useLiveSession } from './use-live-session';

function Session({ sessionId }: { sessionId: string }) {
  const { eventId, path, times } = useEvent();
  const [session, byHash] = useWithCatalogs(eventId, useApi('getSession', { sessionId }), catalogHashesOf);
  const others = useLiveSession(session);
  const tab = (part: string, label: string) => ({ to: path('sessions', sessionId, part), label });
  return (
    <SessionContext value={session}>
      <SessionCatalogs value={byHash}>
        <Page
          title={pairName(session.devices)}
          about={
            <>
              {dotted(session.slot ? times.slot(session.slot) : 'Private practice', bedName(session.testBed))}
              <SessionFacts />
            </>
          }
          actions={<SessionStatus others={others} />}
        >
          {session.status !== 'confirmed' && (
            <Alert
              color="yellow"
              role="status"
              title={`This session is ${session.status}, so it takes no results.`}
            >
              {session.status === 'proposed' && <ProposalButtons session={session} />}
            </Alert>
          )}
          <RefusedEntries sessionId={sessionId} />
          <LinkTabs
            label="Session"
            tabs={[
              tab('tests', 'Tests'),
              tab('calls', 'KPIs'),
              tab('evidence', 'Evidence'),
              tab('review', 'Approval'),
              tab('history', 'History'),
            ]}
          />
          <LockNotice />
          <ConsentDialog />
          <SimulatorJobs />
          <Boundary>
            <Outlet />
          </Boundary>
        </Page>
      </SessionCatalogs>
    </SessionContext>
  );
}

export function SessionPage() {
  const { sessionId = '' } = useParams();
  return <Session key={sessionId} sessionId={sessionId} />;
}

/** The short address of a session, as in a calendar entry. */
export function SessionLink() {
  const { sessionId = '' } = useParams();
  const { eventId } = useApi('getSession', { sessionId });
  return <Navigate to={`/events/${eventId}/sessions/${sessionId}`} replace />;
}
