import { createContext, use } from 'react';
import { catalogFor } from '#catalog';
import type { DeviceSummary, EventView, Me } from '#contract';
import { timesIn } from './time';

export function eventContext(event: EventView, { role, company }: Me['memberships'][number]) {
  return {
    event,
    eventId: event.id,
    catalog: catalogFor(event.catalogVersion),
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
