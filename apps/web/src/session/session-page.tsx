import { Alert } from '@mantine/core';
import { useEffect, useState } from 'react';
import { Navigate, Outlet, useParams } from 'react-router';
import type { Presence, SessionView } from '#contract';
import { queryClient, refreshAll, refreshSoon } from '../api/cache';
import { useMessage, useRoom } from '../api/live';
import { useApi, useMe } from '../api/queries';
import { useEvent } from '../event/context';
import { RefusedEntries } from '../outbox/unsent';
import { ProposalButtons } from '../schedule/proposal-buttons';
import { Boundary } from '../ui/boundary';
import { Page } from '../ui/page';
import { LinkTabs } from '../ui/tabs';
import { bedName, dotted, pairName } from '../ui/words';
import { notifications } from '@mantine/notifications';
import { SessionContext } from './context';
import { LockNotice } from './lock';
import { runsQuery } from './run-cache';
import { SessionFacts, SessionStatus } from './session-header';
import { SimulatorJobs } from '../simulator/simulate';

function useLiveSession({ id, sheets }: SessionView): Presence[] {
  const me = useMe();
  const [people, setPeople] = useState<Presence[]>([]);
  useRoom(`session:${id}`, () => void refreshAll());
  useMessage('presence', (message) => message.sessionId === id && setPeople(message.people));
  useMessage('session', ({ action }) => {
    refreshSoon([
      'getSession',
      'listRuns',
      'getSessionAudit',
      'listAttachments',
      'listReports',
      'getSessionKpis',
      'listSessionCalls',
    ]);
    if (action !== 'run.recorded')
      refreshSoon(['listComments', 'listMsds', 'listSessionJobs', 'listCallImports']);
  });
  useMessage('job', () => refreshSoon(['listSessionJobs', 'getSessionLine']));
  useMessage('conflict', ({ author, testId }) => {
    if (author === me?.name) return;
    const message = `${author} answered ${testId} just after someone else. Check that you saw the same.`;
    notifications.show({ color: 'yellow', message });
  });

  // Unfinished runs can then be continued without the network.
  useEffect(() => {
    for (const { run } of sheets.flatMap(({ tests }) => tests))
      if (run && !run.verdict) void queryClient.prefetchQuery({ ...runsQuery(run), staleTime: Infinity });
  }, [sheets]);
  return people.filter(({ userId }) => userId !== me?.id);
}

function Session({ sessionId }: { sessionId: string }) {
  const { path, times } = useEvent();
  const session = useApi('getSession', { sessionId });
  const others = useLiveSession(session);
  const tab = (part: string, label: string) => ({ to: path('sessions', sessionId, part), label });
  return (
    <SessionContext value={session}>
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
        <SimulatorJobs />
        <Boundary>
          <Outlet />
        </Boundary>
      </Page>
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
