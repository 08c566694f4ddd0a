import { applicability, catalogFor, findTest, type IfsAnswers } from '#catalog';
import { ifsOf } from '../../setup/devices/device-view';
import type { Device, DeviceRevision, Event, Technology } from '../../generated/client';

export type DeviceWithRevisions = Device & { revisions: DeviceRevision[] };

/** What of a device decides its sheets. */
export type GatedDevice = Pick<Device, 'role' | 'technologies'> & {
  revisions: Pick<DeviceRevision, 'id' | 'ifs'>[];
};

/** What decides a session's sheets. */
export interface Basis {
  revisionIds: string[];
  technologies: Technology[];
  testIds: string[];
}

/** @param devices Each with its current revision first. */
export function currentBasis(event: Event, devices: readonly GatedDevice[]): Basis {
  const catalog = catalogFor(event.catalogVersion);
  // Several IVS meet only for the parallel tests: their vendors are rivals, and see all of the session.
  const severalIvs = devices.filter((device) => device.role === 'IVS').length > 1;
  return {
    revisionIds: devices.map((device) => device.revisions[0].id),
    technologies: event.technologies.filter((technology) =>
      devices.every((device) => device.technologies.includes(technology)),
    ),
    testIds: event.testsInScope.filter((id) => !severalIvs || findTest(catalog, id).parallel),
  };
}

/** For each test of the catalogue, in its order, the IFS answers that the PSAP or any IVS lacks. */
export function missingAnswers(
  event: Event,
  devices: readonly GatedDevice[],
  basis: Basis,
): Map<string, string[]> {
  const catalog = catalogFor(event.catalogVersion);
  const forms = (role: Device['role']): IfsAnswers[] =>
    devices
      .filter((device) => device.role === role)
      .flatMap((device) => device.revisions.filter((revision) => basis.revisionIds.includes(revision.id)))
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

/** The tests in scope that these devices can run together, as they are now. */
export function sharedTests(event: Event, devices: readonly GatedDevice[]): string[] {
  const basis = currentBasis(event, devices);
  const missing = missingAnswers(event, devices, basis);
  return basis.testIds.filter((id) => missing.get(id)?.length === 0);
}
