import { type CatalogDifference, type CatalogSet, compareCatalogs, ifsItemsFor, whyByHand } from '#catalog';
import type { CatalogPreview } from '#contract';
import { Prisma } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import type { EventWithCatalogs } from '../catalogs/stored-catalogs';
import { CURRENT_REVISION, ifsOf } from '../devices/device-view';
import { settingsUnder } from '../events/settings';

export function differencesOf(before: CatalogSet, after: CatalogSet): CatalogDifference[] {
  const inUse = (set: CatalogSet) => ({
    ...set.combined,
    // Combining drops the kit and adds tests to readings, and neither is a change that anybody made.
    kit: [...new Set(set.uses.map(({ catalog }) => catalog.kit))].join(),
    readings: set.uses.flatMap(({ catalog }) => catalog.readings),
    kpiReadings: set.uses.flatMap(({ catalog }) => catalog.kpiReadings),
    technologies: set.combined.technologies.filter(({ id }) => set.technologies.includes(id)),
  });
  const differences = compareCatalogs(inUse(before), inUse(after));
  const added = after.uses.filter(({ hash }) => !before.uses.some((of) => of.hash === hash));
  if (added.length === 0 || after.uses.length !== before.uses.length + added.length) return differences;
  // The others are as they were, though the combination's standard and kit are not.
  return [
    ...added.map(({ catalog }): CatalogDifference => ({
      kind: 'catalogue',
      id: catalog.name,
      change: 'added',
      parts: [],
    })),
    ...differences.filter(({ kind }) => kind !== 'catalogue'),
  ];
}

async function devicesToUpdate(
  tx: Tx,
  eventId: string,
  after: CatalogSet,
  technologies: readonly string[],
): Promise<CatalogPreview['devices']> {
  const devices = await tx.device.findMany({
    where: { eventId, companyId: { not: null }, withdrawn: false },
    include: { revisions: CURRENT_REVISION },
    orderBy: [{ name: 'asc' }, { id: 'asc' }],
  });
  return devices
    .map((device) => {
      const answers = ifsOf(device.revisions[0]);
      const items = ifsItemsFor(after.formFor(device.technologies), device.role);
      return {
        id: device.id,
        name: device.name,
        unanswered: answers ? items.map(({ id }) => id).filter((id) => !answers[id]) : [],
        noTechnology: !device.technologies.some((id) => technologies.includes(id)),
      };
    })
    .filter(({ unanswered, noTechnology }) => unanswered.length > 0 || noTechnology);
}

export async function previewOf(
  tx: Tx,
  event: EventWithCatalogs,
  after: CatalogSet,
): Promise<CatalogPreview> {
  const differences = differencesOf(event.catalogs, after);
  const { technologies } = settingsUnder(after, event, event.catalogs);
  const session = { eventId: event.id, status: 'confirmed', kind: { not: 'practice' } } as const;
  const testIds = differences.filter(({ kind }) => kind === 'test').map(({ id }) => id);
  const runs = { session, latest: true, length: { gt: 0 }, testId: { in: testIds } };
  return {
    catalogs: after.toJSON(),
    differences,
    technologies,
    byHand: after.uses.flatMap(({ catalog }) =>
      catalog.tests.flatMap((test) => {
        const why = whyByHand(catalog, test);
        return why ? { testId: test.id, why } : [];
      }),
    ),
    devices: await devicesToUpdate(tx, event.id, after, technologies),
    runsKept: {
      finished: await tx.run.count({ where: { ...runs, verdict: { not: null } } }),
      underWay: await tx.run.count({ where: { ...runs, verdict: null } }),
    },
    sessions: {
      following: await tx.session.count({ where: { ...session, frozen: { equals: Prisma.DbNull } } }),
      kept: await tx.session.count({ where: { ...session, frozen: { not: Prisma.DbNull } } }),
    },
  };
}
