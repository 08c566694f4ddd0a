import * as who from './audiences';

const inForce = ({ event }) => ({ hash: event.catalogs[0].hash });

export const table = {
  listBuiltInCatalogs: { allow: who.EVERYONE },
  getCatalogSchema: { allow: who.EVERYONE },
  getCatalog: { allow: who.MEMBERS, request: inForce },
  downloadCatalog: {
    allow: who.MEMBERS,
    request: (world) => ({ ...inForce(world), query: { format: 'json' } }),
  },
  uploadCatalog: { allow: who.ORGANISER },
  reviseCatalog: { allow: who.ORGANISER, request: inForce },
  previewCatalogs: { allow: who.ORGANISER },
  setCatalogs: { allow: who.ORGANISER },
  listCatalogChanges: { allow: who.MEMBERS },
};
