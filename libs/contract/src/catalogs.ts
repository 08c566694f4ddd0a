import { z } from 'zod';
import { catalogSchema } from '#catalog';
import { catalogUse, event } from './events';
import { catalogHash, id, instant, MIB, page, paging, paragraph, technologyIds, withAtMost } from './fields';
import { defineRoutes } from './route';

export const catalogSummary = z.object({
  hash: catalogHash,
  name: z.string(),
  version: z.string(),
  standard: z.string(),
  builtIn: z.boolean(),
  technologies: z.array(z.object({ id: z.string(), title: z.string() })),
  tests: z.number(),
});
export type CatalogSummary = z.infer<typeof catalogSummary>;

const storedCatalog = catalogSummary.extend({ notices: z.array(z.string()) });
export type StoredCatalog = z.infer<typeof storedCatalog>;

const differences = z.array(
  z.object({
    kind: z.string(),
    id: z.string(),
    change: z.enum(['added', 'removed', 'changed']),
    parts: z.array(z.string()),
  }),
);

const chosenCatalogs = z
  .array(
    z.strictObject({
      hash: catalogHash,
      technologies: technologyIds.optional().describe("Left out, all of the catalogue's"),
    }),
  )
  .min(1)
  .max(5);
export type ChosenCatalogs = z.infer<typeof chosenCatalogs>;

export const catalogPreview = z.object({
  catalogs: z.array(catalogUse),
  differences,
  technologies: z.array(z.string()).describe("The event's technologies afterwards"),
  byHand: z.array(z.object({ testId: z.string(), why: z.string() })),
  /** Their owners must act before they can run every test again. */
  devices: z.array(
    z.object({ id, name: z.string(), unanswered: z.array(z.string()), noTechnology: z.boolean() }),
  ),
  /** Attempts at tests that change or go. They keep the steps that they began with. Practice is not counted. */
  runsKept: z.object({ finished: z.number(), underWay: z.number() }),
  /** Those with an approval or a ruling keep their sheets, and the others follow. */
  sessions: z.object({ following: z.number(), kept: z.number() }),
});
export type CatalogPreview = z.infer<typeof catalogPreview>;

export const catalogChange = z.object({
  id: z.number(),
  from: z.string(),
  to: z.string(),
  differences,
  note: z.string().nullable(),
  author: z.string(),
  at: instant,
});
export type CatalogChange = z.infer<typeof catalogChange>;

export const catalogRoutes = defineRoutes({
  listBuiltInCatalogs: {
    method: 'GET',
    path: '/api/catalogs',
    summary: 'The catalogues that this release holds, oldest revision first',
    response: z.array(catalogSummary),
  },
  getCatalogSchema: {
    method: 'GET',
    path: '/api/catalog-schema',
    summary: "A catalogue's JSON Schema",
    response: z.looseObject({}),
  },
  getCatalog: {
    method: 'GET',
    path: '/api/events/:eventId/catalogs/:hash',
    summary: 'A built-in catalogue, or one that was brought to this event. It never changes',
    response: catalogSchema,
  },
  downloadCatalog: {
    method: 'GET',
    path: '/api/events/:eventId/catalogs/:hash/file',
    summary: 'A catalogue as a file to edit',
    query: z.object({ format: z.enum(['json', 'xlsx']).default('xlsx') }),
    response: 'file',
  },
  uploadCatalog: {
    method: 'POST',
    path: '/api/events/:eventId/catalog-uploads',
    summary: 'Check and store a catalogue from JSON or xlsx. It is not yet in force',
    upload: 8 * MIB,
    response: storedCatalog,
  },
  reviseCatalog: {
    method: 'POST',
    path: '/api/events/:eventId/catalogs/:hash/revisions',
    summary: 'Check and store the next revision, with one test added or corrected. It is not yet in force',
    body: z.object({
      test: withAtMost(50, z.looseObject({ id: z.string().max(200), group: z.string().max(200) })).describe(
        "As in a catalogue's `tests`",
      ),
    }),
    response: storedCatalog,
  },
  previewCatalogs: {
    method: 'POST',
    path: '/api/events/:eventId/catalog-preview',
    summary: 'What would change if these catalogues were in force',
    body: z.object({ catalogs: chosenCatalogs }),
    response: catalogPreview,
  },
  setCatalogs: {
    method: 'PUT',
    path: '/api/events/:eventId/catalogs',
    summary: "Put these catalogues in force, and tell the event's members what changed",
    body: z.object({
      catalogs: chosenCatalogs,
      replaces: z
        .array(z.union([z.object({ hash: catalogHash, technologies: technologyIds }), catalogHash]))
        .max(5)
        .describe(
          "The event's `catalogs` as I saw them. Refused if others are in force now. A hash alone says nothing of its technologies",
        ),
      note: paragraph.optional(),
    }),
    response: event,
  },
  listCatalogChanges: {
    method: 'GET',
    path: '/api/events/:eventId/catalog-changes',
    summary: "How the event's catalogues have changed, newest first",
    query: paging,
    response: page(catalogChange),
  },
});
