import { LRUCache } from 'lru-cache';
import {
  BUILT_IN_CATALOGS,
  type CatalogDocument,
  type CatalogInUse,
  CatalogSet,
  type CatalogUse,
  findTest,
  type TestDescription,
} from '#catalog';
import { catalogHash } from '#forms';
import type { Event, Run } from '../../generated/client';
import { json, type Tx } from '../../platform/database/database';
import { notFound } from '../../platform/http/refusal';

export type EventWithCatalogs = Event & { catalogs: CatalogSet };

export const BUILT_IN = new Map(BUILT_IN_CATALOGS.map((catalog) => [catalogHash(catalog), catalog]));

/** A hash names one content for ever, so nothing here can be stale. Tests' machines are compiled once for each object. */
const documents = new LRUCache<string, CatalogDocument>({ max: 100 });

/** For a hash that an event or a run names. A hash from a request goes through `catalogOfEvent`. */
export async function catalogByHash(tx: Tx, hash: string): Promise<CatalogDocument> {
  const known = BUILT_IN.get(hash) ?? documents.get(hash);
  if (known) return known;
  const { document } = await tx.catalog.findUniqueOrThrow({ where: { hash } });
  const catalog = document as unknown as CatalogDocument;
  documents.set(hash, catalog);
  return catalog;
}

/** One organiser's test plan is not for another event's members. */
export async function catalogOfEvent(tx: Tx, eventId: string, hash: string): Promise<CatalogDocument> {
  if (!BUILT_IN.has(hash) && !(await tx.eventCatalog.findFirst({ where: { eventId, hash } })))
    throw notFound('catalogue');
  return catalogByHash(tx, hash);
}

/** @param uses As `CatalogSet.toJSON` stored them. */
export async function catalogSetOf(tx: Tx, uses: unknown): Promise<CatalogSet> {
  const loaded: CatalogInUse[] = [];
  for (const use of uses as CatalogUse[]) loaded.push({ ...use, catalog: await catalogByHash(tx, use.hash) });
  return new CatalogSet(loaded);
}

export async function withCatalogs<Row extends Pick<Event, 'catalogUses'>>(
  tx: Tx,
  event: Row,
): Promise<Row & { catalogs: CatalogSet }> {
  return { ...event, catalogs: await catalogSetOf(tx, event.catalogUses) };
}

export const loadEvent = async (tx: Tx, id: string): Promise<EventWithCatalogs> =>
  withCatalogs(tx, await tx.event.findUniqueOrThrow({ where: { id } }));

/** The steps that a run's log follows, whatever the event's catalogues say now. */
export const testOfRun = async (tx: Tx, run: Pick<Run, 'catalogHash' | 'testId'>): Promise<TestDescription> =>
  findTest(await catalogByHash(tx, run.catalogHash), run.testId);

/** Stores a catalogue, if it is new, and lets the event's members read it. */
export async function storeCatalog(
  tx: Tx,
  eventId: string,
  catalog: CatalogDocument,
  { adopted }: { adopted: boolean },
): Promise<void> {
  const hash = catalogHash(catalog);
  await tx.catalog.createMany({ data: { hash, document: json(catalog) }, skipDuplicates: true });
  await tx.eventCatalog.upsert({
    where: { eventId_hash: { eventId, hash } },
    create: { eventId, hash, version: catalog.version, adopted },
    update: adopted ? { adopted } : {},
  });
}
