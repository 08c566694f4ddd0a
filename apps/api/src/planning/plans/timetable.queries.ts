import { type Company, type Device, type DeviceRevision, Prisma, type Session } from '../../generated/client';
import { type AsJson, jsonRows } from '../../platform/database/common.queries';
import type { Tx } from '../../platform/database/database';
import type { Occupant } from '../bookings/placement';

// A large event has thousands of each, and every look at the schedule reads them all.

/** A confirmed session that has a slot. */
export interface Entry
  extends Occupant, Pick<Session, 'id' | 'kind' | 'pinned' | 'filler' | 'started' | 'sequence'> {
  slotId: string;
  annulled: boolean;
}

export type Registered<Revision = DeviceRevision> = Device & {
  company: Company | null;
  revisions: Revision[];
};

/** By name, each with its current revision. */
export async function devicesOf(tx: Tx, eventId: string): Promise<Registered[]> {
  const devices = await jsonRows<Registered<AsJson<DeviceRevision>>>(
    tx,
    Prisma.sql`
    SELECT id, "eventId", "companyId", role, name, simulated, "longNumber", "sipAddress", parallel, withdrawn, "ifsDraft",
      coalesce(technologies, '{}') AS technologies, coalesce("unavailableSlotIds", '{}') AS "unavailableSlotIds",
      (SELECT c FROM "Company" c WHERE id = d."companyId") AS company,
      ARRAY(SELECT r FROM "DeviceRevision" r WHERE "deviceId" = d.id ORDER BY number DESC LIMIT 1) AS revisions
    FROM "Device" d WHERE "eventId" = ${eventId}::uuid ORDER BY name, id`,
  );
  return devices.map((device) => ({
    ...device,
    revisions: device.revisions.map((revision) => ({ ...revision, createdAt: new Date(revision.createdAt) })),
  }));
}

export function entriesOf(tx: Tx, eventId: string): Promise<Entry[]> {
  return jsonRows<Entry>(
    tx,
    Prisma.sql`
      SELECT s.id, s.kind::text, s."slotId", s."testBed", s.pinned, s.filler, s.started, s.sequence,
        s.review = 'annulled' AS annulled, array_agg(sd."deviceId") AS "deviceIds"
      FROM "Session" s JOIN "SessionDevice" sd ON sd."sessionId" = s.id
      WHERE s."eventId" = ${eventId}::uuid AND s.status = 'confirmed' AND s."slotId" IS NOT NULL
      GROUP BY s.id ORDER BY s.id`,
  );
}
