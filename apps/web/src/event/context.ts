import { createContext, use } from 'react';
import { CatalogSet } from '#catalog';
import type { DeviceSummary, EventView, Me } from '#contract';
import type { CatalogsByHash } from '../api/catalogs';
import { timesIn } from './time';

export function eventContext(
  event: EventView,
  byHash: CatalogsByHash,
  { role, company }: Me['memberships'][number],
) {
  const catalogs = new CatalogSet(event.catalogs.map((of) => ({ ...of, catalog: byHash[of.hash]! })));
  return {
    event,
    eventId: event.id,
    catalogs,
    /** Those in force, seen as one. A run follows the catalogue that it names. */
    catalog: catalogs.combined,
    times: timesIn(event.timeZone),
    role,
    company,
    isOrganiser: role === 'organiser',
    isManager: role === 'organiser' || role === 'company_admin',
    isMine: (device: DeviceSummary) => company !== null && device.company?.id === company.id,
    /** The address of one of this event's pages. */
    path: (...parts: string[]) => ['/events', event.id, ...parts].join('/'),
  };
}

export const EventContext = createContext<ReturnType<typeof eventContext> | null>(null);

/** The event that the page is in, and my place in it. */
export const useEvent = () => use(EventContext)!;
