import type { Ruling } from '#contract';
import { inBookingOrder } from './device-order';
import type { Tx } from '../../platform/database/database';
import { revisionView } from '../../setup/devices/device-view';
import type { Out } from '../../platform/http/route';
import { sheetInputsOf, gateSheets, SHEET_SOURCES, withSheets } from './sheets';
import { withdrawalsOf } from './withdrawals';

export async function sessionView(tx: Tx, sessionId: string): Out<'getSession'> {
  const row = await tx.session.findUniqueOrThrow({
    where: { id: sessionId },
    include: { ...SHEET_SOURCES, slot: true, approvals: { orderBy: { at: 'asc' } } },
  });
  const session = await withSheets(tx, row);
  const inputs = sheetInputsOf(session);
  const devices = inBookingOrder(session.devices);
  // A partner sees the revisions that bear on this session, not the device's whole history.
  const shown = new Set([...inputs.revisionIds, ...session.runs.flatMap((run) => run.revisionIds)]);
  // Anyone can propose a session, so a proposal must not open the other side's IFS, versions or number.
  const agreed = session.status === 'confirmed';
  const failed = session.runs.filter(({ latest, verdict }) => latest && verdict === 'NO');
  const where = { OR: failed.map(({ id, length }) => ({ runId: id, length })) };
  return {
    ...session,
    devices: devices.map((device) => ({
      ...device,
      ...(agreed ? {} : { longNumber: null, sipAddress: null }),
      revisionId: (device.revisions.find(({ id }) => inputs.revisionIds.includes(id)) ?? device.revisions[0])
        .id,
    })),
    revisions: devices.flatMap(({ role, revisions }) =>
      revisions
        .filter(({ id }) => agreed && shown.has(id))
        .map((revision) => revisionView(inputs.catalogs.combined, role, revision)),
    ),
    sheets: agreed ? gateSheets(session, inputs) : [],
    ruling: session.ruling as Ruling | null,
    withdrawals: withdrawalsOf(session.withdrawn),
    faultClaims: failed.length > 0 ? await tx.faultClaim.findMany({ where, orderBy: { at: 'asc' } }) : [],
  };
}
