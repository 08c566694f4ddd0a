import { catalogFor } from '#catalog';
import type { Ruling } from '#contract';
import { inBookingOrder } from './device-order';
import type { Tx } from '../../platform/database/database';
import { revisionView } from '../../setup/devices/device-view';
import type { Out } from '../../platform/http/route';
import { basisOf, gateSheets, SHEET_SOURCES } from './sheets';

export async function sessionView(tx: Tx, sessionId: string): Out<'getSession'> {
  const session = await tx.session.findUniqueOrThrow({
    where: { id: sessionId },
    include: { ...SHEET_SOURCES, slot: true, approvals: { orderBy: { at: 'asc' } } },
  });
  const catalog = catalogFor(session.event.catalogVersion);
  const basis = basisOf(session);
  const devices = inBookingOrder(session.devices);
  // A partner sees the revisions that bear on this session, not the device's whole history.
  const shown = new Set([...basis.revisionIds, ...session.runs.flatMap((run) => run.revisionIds)]);
  // Anyone can propose a session, so a proposal must not open the other side's IFS, versions or number.
  const agreed = session.status === 'confirmed';
  return {
    ...session,
    devices: devices.map((device) => ({
      ...device,
      ...(agreed ? {} : { longNumber: null, sipAddress: null }),
      revisionId: (device.revisions.find(({ id }) => basis.revisionIds.includes(id)) ?? device.revisions[0])
        .id,
    })),
    revisions: devices.flatMap(({ role, revisions }) =>
      revisions
        .filter(({ id }) => agreed && shown.has(id))
        .map((revision) => revisionView(catalog, role, revision)),
    ),
    sheets: agreed ? gateSheets(session, basis) : [],
    ruling: session.ruling as Ruling | null,
  };
}
