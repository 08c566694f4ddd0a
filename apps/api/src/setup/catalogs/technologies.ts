import { BUILT_IN_CATALOGS, CatalogSet } from '#catalog';
import { InputError } from '#errors';
import { catalogHash } from '#forms';
import { bearerOf } from '#kpi';

/**
 * `catalogs`, with one for each technology of NG-eCall that is named and has none: one in force that knows it, or else
 * the built-in one.
 */
export function withCatalogsFor(catalogs: CatalogSet, named: readonly string[]): CatalogSet {
  return named.reduce((set, technology) => {
    if (set.forTechnology(technology)) return set;
    const catalog = [...set.uses.map((use) => use.catalog), ...BUILT_IN_CATALOGS.toReversed()].find(
      (of) => bearerOf(of) === 'ims' && of.technologies.some(({ id }) => id === technology),
    );
    if (!catalog) return set;
    const use = {
      catalog,
      hash: catalogHash(catalog),
      technologies: catalog.technologies
        .map(({ id }) => id)
        .filter((id) => (set.forTechnology(id)?.catalog ?? catalog) === catalog),
    };
    const place = set.uses.findIndex((of) => of.catalog === catalog);
    return new CatalogSet(place < 0 ? [...set.uses, use] : set.uses.with(place, use));
  }, catalogs);
}

/** The chosen technologies without repeats, in the order of `known`. Refuses one that is not among those. */
export function checkedTechnologies(chosen: readonly string[], known: readonly string[]): string[] {
  const strange = chosen.find((id) => !known.includes(id));
  if (strange)
    throw new InputError(`There is no technology ${strange} here. Choose from ${known.join(', ')}.`);
  return [...new Set(known)].filter((id) => chosen.includes(id));
}
