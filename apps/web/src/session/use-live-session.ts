import { notifications } from '@mantine/notifications';
import { useEffect, useRef, useState } from 'react';
import type { Presence, RouteName, RunSummary, SessionView } from '#contract';
import { useMessage, useRoom } from '../api/live';
import { useMe } from '../api/queries';
import { refreshSoon } from '../api/refresh';
import { catchUp, storeRows, storeVersion } from './run-cache';

/** A simulator's step may bring calls and their files along. */
const AFTER_A_STEP: RouteName[] = [
  'getSessionAudit',
  'listAttachments',
  'listReports',
  'listOverturnedFailures',
  'previewRerun',
  'getSessionKpis',
  'listSessionCalls',
];
const JOBS: RouteName[] = ['listSessionJobs', 'getSessionLine'];
const ALL: RouteName[] = [
  ...AFTER_A_STEP,
  ...JOBS,
  'getSession',
  'listRuns',
  'listComments',
  'listMsds',
  'listCallImports',
  'listWithdrawals',
];

/** Keeps a session's pages current, and gives the others who have it open. */
export function useLiveSession({ id, sheets }: SessionView): Presence[] {
  const me = useMe();
  const [people, setPeople] = useState<Presence[]>([]);
  useRoom(`session:${id}`, () => refreshSoon(ALL));
  useMessage('presence', (message) => message.sessionId === id && setPeople(message.people));
  // Each `entries` is followed by the `session` message of the same change.
  const recorded = useRef<RunSummary>(null);
  useMessage('entries', ({ run, rows }) => {
    // A simulator's new attempt may have reopened other tests.
    recorded.current = run.attempt > 1 && rows[0]?.position === 0 ? null : run;
    storeRows(run, rows);
  });
  useMessage('session', (message) => {
    const run = recorded.current;
    recorded.current = null;
    if (message.action !== 'run.recorded') return refreshSoon(ALL);
    refreshSoon(AFTER_A_STEP);
    if (run?.sessionId !== message.sessionId || !storeVersion(run, message))
      refreshSoon(['getSession', 'listWithdrawals']);
  });
  useMessage('job', () => refreshSoon(JOBS));
  useMessage('conflict', ({ author, testId }) => {
    if (author === me?.name) return;
    const message = `${author} answered ${testId} just after someone else. Check that you saw the same.`;
    notifications.show({ color: 'yellow', message });
  });
  useEffect(() => {
    for (const { run } of sheets.flatMap(({ tests }) => tests)) if (run) void catchUp(run);
  }, [sheets]);
  return people.filter(({ userId }) => userId !== me?.id);
}
