import type { Tx } from '../../platform/database/database';
import type { Out } from '../../platform/http/route';
import { catalogSetOf } from '../catalogs/stored-catalogs';
import { settingsOf } from './settings';

export async function eventView(tx: Tx, eventId: string): Out<'getEvent'> {
  const event = await tx.event.findUniqueOrThrow({
    where: { id: eventId },
    include: { slots: { orderBy: { startsAt: 'asc' } } },
  });
  const catalogs = await catalogSetOf(tx, event.catalogUses);
  return {
    ...event,
    ...settingsOf(event),
    catalogs: catalogs.toJSON(),
    catalogVersion: catalogs.combined.version,
  };
}
