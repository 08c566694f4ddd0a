import { type Catalog, type IfsAnswers, type Role, validateIfs } from '#catalog';
import type { Revision } from '#contract';
import type { Tx } from '../../platform/database/database';
import type { DeviceRevision } from '../../generated/client';
import type { Out } from '../../platform/http/route';
import { catalogSetOf } from '../catalogs/stored-catalogs';

/** For `include: { revisions: CURRENT_REVISION }`. Every device has at least one. */
export const CURRENT_REVISION = { orderBy: { number: 'desc' }, take: 1 } as const;

export const ifsOf = (revision: Pick<DeviceRevision, 'ifs'>): IfsAnswers | null =>
  revision.ifs as IfsAnswers | null;

export function revisionView(catalog: Catalog, role: Role, revision: DeviceRevision): Revision {
  const ifs = ifsOf(revision);
  return {
    ...revision,
    ifs,
    deviations: ifs ? validateIfs(catalog, role, ifs).deviations : [],
    createdAt: revision.createdAt.toISOString(),
  };
}

export async function deviceView(tx: Tx, deviceId: string): Out<'getDevice'> {
  const device = await tx.device.findUniqueOrThrow({
    where: { id: deviceId },
    include: { company: true, event: true, revisions: { orderBy: { number: 'desc' } } },
  });
  const catalog = (await catalogSetOf(tx, device.event.catalogUses)).combined;
  return {
    ...device,
    ifsDraft: device.ifsDraft as IfsAnswers | null,
    ifsSubmitted: device.revisions[0].ifs !== null,
    revisions: device.revisions.map((revision) => revisionView(catalog, device.role, revision)),
  };
}
