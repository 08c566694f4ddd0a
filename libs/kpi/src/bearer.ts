import { BUILT_IN_CATALOGS, type CatalogDocument, type CatalogSet } from '#catalog';

/** How a call carries its MSD. Calls over different bearers never share a KPI. */
export const BEARERS = ['in-band', 'ims'] as const;
export type Bearer = (typeof BEARERS)[number];

export const BEARER_NAMES: Record<Bearer, string> = { 'in-band': 'In-band eCall', ims: 'NG-eCall' };

/** A catalogue without a kit counts as in-band, as it has in every release. */
export const bearerOf = ({ kit }: Pick<CatalogDocument, 'kit'>): Bearer =>
  kit === 'ims' ? 'ims' : 'in-band';

/** The field by which stored and signed data name a bearer. In-band data has none, and so stays as it was. */
export const bearerField = (bearer: Bearer): { bearer?: 'ims' } => (bearer === 'ims' ? { bearer } : {});

const overIms = (catalog: CatalogDocument): boolean => bearerOf(catalog) === 'ims';

const BUILT_IN_IMS = BUILT_IN_CATALOGS.filter(overIms).flatMap((of) => of.technologies.map(({ id }) => id));

/** Those of an event's IMS catalogues, and the built-in ones that none of its catalogues has: it may have had them. */
export const imsTechnologies = (catalogs: CatalogSet): string[] => [
  ...new Set([
    ...catalogs.uses.flatMap(({ catalog, technologies }) => (overIms(catalog) ? technologies : [])),
    ...BUILT_IN_IMS.filter((id) => !catalogs.forTechnology(id)),
  ]),
];

export const bearerOfTechnology = (catalogs: CatalogSet, technology: string): Bearer =>
  imsTechnologies(catalogs).includes(technology) ? 'ims' : 'in-band';

/** The KPIs of one bearer. Where its catalogues differ, the first that defines a KPI holds. */
export function kpisOver(bearer: Bearer, catalogs: readonly CatalogDocument[]): CatalogDocument['kpis'] {
  const all = catalogs.flatMap((catalog) => (bearerOf(catalog) === bearer ? catalog.kpis : []));
  return all
    .filter((own, index) => all.findIndex(({ kpi }) => kpi === own.kpi) === index)
    .sort((a, b) => a.kpi - b.kpi);
}
