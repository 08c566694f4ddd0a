import { applicability, type Catalog, type CatalogSet, type IfsAnswers } from '#catalog';
import type { Device, DeviceRevision, Prisma } from '../../generated/client';
import { json, type Tx } from '../../platform/database/database';
import { catalogSetOf, type EventWithCatalogs } from '../../setup/catalogs/stored-catalogs';
import { ifsOf } from '../../setup/devices/device-view';

export type DeviceWithRevisions = Device & { revisions: DeviceRevision[] };

/** What of a device decides its sheets. */
export type GatedDevice = Pick<Device, 'role' | 'technologies'> & {
  revisions: Pick<DeviceRevision, 'id' | 'ifs'>[];
};

/** What decides a session's sheets. The first approval freezes it. */
export interface SheetInputs {
  catalogs: CatalogSet;
  revisionIds: string[];
  technologies: string[];
  testIds: string[];
  /** For its report: the event's change with its catalogues. */
  timers: Record<string, number>;
}

export const freeze = (inputs: SheetInputs): Prisma.InputJsonValue =>
  json({ ...inputs, catalogs: inputs.catalogs.toJSON() });

/** @param frozen A session's column of that name. */
export async function thaw(tx: Tx, frozen: unknown): Promise<SheetInputs | null> {
  const stored = frozen as SheetInputs | null;
  return stored && { ...stored, catalogs: await catalogSetOf(tx, stored.catalogs) };
}

/** @param devices Each with its current revision first. */
export function currentSheetInputs(event: EventWithCatalogs, devices: readonly GatedDevice[]): SheetInputs {
  const { catalogs } = event;
  // Several IVS meet only for the parallel tests: their vendors are rivals, and see all of the session.
  const severalIvs = devices.filter((device) => device.role === 'IVS').length > 1;
  return {
    catalogs,
    revisionIds: devices.map((device) => device.revisions[0].id),
    technologies: event.technologies.filter((technology) =>
      devices.every((device) => device.technologies.includes(technology)),
    ),
    testIds: event.testsInScope.filter((id) => !severalIvs || catalogs.find(id)?.test.parallel),
    timers: event.timers as SheetInputs['timers'],
  };
}

/** For each test of the catalogue, in its order, the IFS answers that the PSAP or any IVS lacks. */
export function missingAnswers(
  catalog: Catalog,
  devices: readonly GatedDevice[],
  { revisionIds }: SheetInputs,
): Map<string, string[]> {
  const forms = (role: Device['role']): IfsAnswers[] =>
    devices
      .filter((device) => device.role === role)
      .flatMap((device) => device.revisions.filter((revision) => revisionIds.includes(revision.id)))
      .map((revision) => ifsOf(revision) ?? {});
  const missing = new Map<string, string[]>();
  for (const ivs of forms('IVS')) {
    for (const test of applicability(catalog, ivs, forms('PSAP')[0])) {
      const others = missing.get(test.id);
      missing.set(test.id, others ? [...new Set([...others, ...test.missing])] : test.missing);
    }
  }
  return missing;
}

/** For each of the session's technologies, the tests in scope that apply. */
export function plannedTests(devices: readonly GatedDevice[], inputs: SheetInputs): Map<string, string[]> {
  return new Map(
    inputs.catalogs.uses.flatMap(({ catalog, technologies }) => {
      const shared = technologies.filter((technology) => inputs.technologies.includes(technology));
      if (shared.length === 0) return [];
      const testIds = [...missingAnswers(catalog, devices, inputs)].flatMap(([id, lacking]) =>
        lacking.length === 0 && inputs.testIds.includes(id) ? [id] : [],
      );
      return shared.map((technology) => [technology, testIds]);
    }),
  );
}

/** Whether these devices, as they are now, can run any test together. */
export const haveTestInCommon = (event: EventWithCatalogs, devices: readonly GatedDevice[]): boolean =>
  [...plannedTests(devices, currentSheetInputs(event, devices)).values()].some((ids) => ids.length > 0);
