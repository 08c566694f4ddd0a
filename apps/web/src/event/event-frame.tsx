import { useEffect, useMemo } from 'react';
import { Outlet, useParams } from 'react-router';
import type { EventTopic, Me, RouteName } from '#contract';
import { useWithCatalogs } from '../api/catalogs';
import { refreshLazily, refreshSoon } from '../api/refresh';
import { useMessage, useRoom } from '../api/live';
import { useApi, useMe } from '../api/queries';
import { ChangeNotice } from '../catalog/change-notice';
import { VendorHome } from '../home/vendor-home';
import { WithdrawalNotice } from '../home/withdrawal-notice';
import { DiskNotice } from '../organiser/disk-notice';
import { eventPart } from '../parts';
import { Frame } from '../shell/frame';
import { NotFound } from '../ui/boundary';
import { ROLE_NAMES } from '../ui/words';
import { EventContext, eventContext, useEvent } from './context';
import { LAST_EVENT } from './start-page';

const TOTALS: RouteName[] = ['listSessions', 'getBoard', 'getAnonymousTotals'];

const STALE_AFTER: Record<EventTopic, RouteName[]> = {
  settings: [
    'getEvent',
    'listCatalogChanges',
    'getSession',
    'getProfile',
    'getEventLine',
    'getSessionLine',
    'listSipPsaps',
  ],
  devices: [
    'listDevices',
    'getDevice',
    'getSession',
    'getDraft',
    'findPartners',
    'listCompanies',
    'listSipPsaps',
    'getSessionLine',
  ],
  schedule: [...TOTALS, 'getDraft', 'listDraftSessions', 'listUnpaired', 'findPartners', 'listWithdrawals'],
  results: [...TOTALS, 'listKpis', 'listCalls', 'listReports', 'listFailures'],
};

function Member({ membership }: { membership: Me['memberships'][number] }) {
  const eventId = membership.event.id;
  const [event, byHash] = useWithCatalogs(eventId, useApi('getEvent', { eventId }), ({ catalogs }) =>
    catalogs.map(({ hash }) => hash),
  );
  const context = useMemo(() => eventContext(event, byHash, membership), [event, byHash, membership]);
  useRoom(`event:${eventId}`, () => refreshSoon(Object.values(STALE_AFTER).flat()));
  useMessage('event', ({ topic }) => (topic === 'results' ? refreshLazily : refreshSoon)(STALE_AFTER[topic]));
  useEffect(() => localStorage.setItem(LAST_EVENT, eventId), [eventId]);
  return (
    <EventContext value={context}>
      <Outlet />
    </EventContext>
  );
}

/** Gives the pages below it their event, and keeps them current. */
export function EventScope() {
  const { eventId } = useParams();
  const membership = useMe()?.memberships.find(({ event }) => event.id === eventId);
  if (membership) return <Member key={eventId} membership={membership} />;
  return (
    <Frame>
      <NotFound />
    </Frame>
  );
}

export function EventFrame() {
  const { event, path, role, company, isOrganiser } = useEvent();
  const names =
    role === 'observer'
      ? ['Catalogue', 'Reports']
      : [
          'Schedule',
          'Devices',
          'Catalogue',
          'Board',
          'Recordings',
          'Reports',
          'People',
          ...(isOrganiser ? ['Jobs', 'Settings'] : []),
        ];
  const tabs = [
    { to: path(), label: 'Home', end: true },
    ...names.map((label) => ({ to: path(label.toLowerCase()), label })),
  ];
  return (
    <Frame name={event.name} home={path()} tabs={tabs} standing={company?.name ?? ROLE_NAMES[role]}>
      {isOrganiser && <DiskNotice />}
      <ChangeNotice />
      <WithdrawalNotice />
      <Outlet />
    </Frame>
  );
}

export function EventHome() {
  const { role } = useEvent();
  if (role === 'organiser') return eventPart.page('OrganiserHome');
  return role === 'observer' ? eventPart.page('ObserverHome') : <VendorHome />;
}
