import { CATALOG_LIMITS, catalogConflicts, type CatalogInUse, CatalogSet } from '#catalog';
import type { ChosenCatalogs } from '#contract';
import { InputError } from '#errors';
import type { Tx } from '../../platform/database/database';
import { conflict } from '../../platform/http/refusal';
import { catalogOfEvent } from '../catalogs/stored-catalogs';
import { checkedTechnologies } from '../catalogs/technologies';

const MAX_CATALOGS = 5;

/** Refuses catalogues that cannot serve one event together. */
export async function chosenSet(tx: Tx, eventId: string, chosen: ChosenCatalogs): Promise<CatalogSet> {
  const uses: CatalogInUse[] = [];
  for (const { hash, technologies } of chosen) {
    const catalog = await catalogOfEvent(tx, eventId, hash);
    const { version } = catalog;
    if (await tx.eventCatalog.findFirst({ where: { eventId, version, adopted: true, hash: { not: hash } } }))
      throw conflict(
        `This event has had another ${version} since this one was stored. Make your change again.`,
      );
    const own = catalog.technologies.map(({ id }) => id);
    uses.push({ hash, catalog, technologies: checkedTechnologies(technologies ?? own, own) });
  }
  const set = new CatalogSet(uses);
  const folded = set.technologies.map((id) => id.toLowerCase());
  const problems = [
    ...set.technologies
      .filter((_, index) => folded.indexOf(folded[index]) < index)
      .map((id) => `${id} is given to two catalogues. Each technology has one.`),
    ...(folded.length > CATALOG_LIMITS.technologies
      ? [`An event has at most ${CATALOG_LIMITS.technologies} technologies.`]
      : []),
    ...(uses.length > MAX_CATALOGS ? [`An event has at most ${MAX_CATALOGS} catalogues.`] : []),
    ...catalogConflicts(uses.map(({ catalog }) => catalog)),
  ];
  if (problems.length > 0) throw new InputError('These catalogues cannot serve one event.', problems);
  return set;
}
