import { type CatalogSet, fullIfs } from '#catalog';
import { VERSION } from '#package';
import type { Tx } from '../../platform/database/database';
import type { Member } from '../../platform/http/actor';
import { CURRENT_REVISION } from '../devices/device-view';
import { revise } from '../devices/revise';

const SIMULATOR_SESSIONS_AT_ONCE = 500;

/** Every event has a simulated IVS and PSAP that support everything and belong to no company. */
export async function addSimulators(tx: Tx, eventId: string, catalogs: CatalogSet): Promise<void> {
  for (const role of ['IVS', 'PSAP'] as const) {
    await tx.device.create({
      data: {
        eventId,
        role,
        name: `Simulated ${role}`,
        simulated: true,
        technologies: catalogs.technologies,
        parallel: SIMULATOR_SESSIONS_AT_ONCE,
        revisions: {
          create: {
            number: 1,
            hardware: '',
            software: `ecall-interop ${VERSION}`,
            ifs: fullIfs(catalogs.combined, role),
          },
        },
      },
    });
  }
}

/** Keeps them supporting everything when the event's catalogues change. */
export async function updateSimulators(tx: Tx, member: Member, catalogs: CatalogSet): Promise<void> {
  const where = { eventId: member.eventId, companyId: null };
  await tx.device.updateMany({ where, data: { technologies: catalogs.technologies } });
  for (const { role, revisions } of await tx.device.findMany({
    where,
    include: { revisions: CURRENT_REVISION },
  }))
    await revise(tx, member, revisions[0], { ifs: fullIfs(catalogs.combined, role) });
}

/** The old IFS comes along as a draft: a vendor declares anew for each event. */
export async function copyCompanies(tx: Tx, fromEventId: string, eventId: string): Promise<void> {
  const companies = await tx.company.findMany({
    where: { eventId: fromEventId },
    include: { devices: { where: { withdrawn: false }, include: { revisions: CURRENT_REVISION } } },
  });
  for (const company of companies) {
    const { id: companyId } = await tx.company.create({ data: { eventId, name: company.name } });
    for (const {
      role,
      name,
      simulated,
      technologies,
      longNumber,
      sipAddress,
      parallel,
      revisions,
    } of company.devices) {
      const [{ hardware, software, ifs }] = revisions;
      await tx.device.create({
        data: {
          ...{ eventId, companyId, role, name, simulated, technologies, longNumber, sipAddress, parallel },
          ifsDraft: ifs ?? undefined,
          revisions: { create: { number: 1, hardware, software } },
        },
      });
    }
  }
}
