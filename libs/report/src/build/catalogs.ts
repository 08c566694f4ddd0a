import {
  BUILT_IN_CATALOGS,
  type Catalog,
  type CatalogDocument,
  type CatalogGroup,
  type IfsItem,
  type KpiDefinition,
} from '#catalog';
import { catalogHash } from '#forms';
import type { KpiOptions } from '#kpi';
import { groupBy } from '#totals';
import type { EventInput, RunInput, SessionInput } from './input';

/** What a report that names no catalogues rests on. */
export const [FIRST_REVISION] = BUILT_IN_CATALOGS;

const documents = new WeakMap<Catalog, CatalogDocument>();

function asDocument(catalog: Catalog): CatalogDocument {
  const document = documents.get(catalog) ?? { ...FIRST_REVISION, ...catalog };
  documents.set(catalog, document);
  return document;
}

export const runsOf = ({ sheets }: SessionInput): RunInput[] =>
  sheets.flatMap(({ tests }) => tests.flatMap(({ runs }) => runs));

export const firstOfEach = <Row>(rows: readonly Row[], keyOf: (row: Row) => unknown): Row[] =>
  [...groupBy(rows, keyOf).values()].map(([first]) => first);

/** A session has the catalogues and timers of the time of its first approval, and until then today's. */
function frozenAt({ approvals, ruling }: SessionInput): number {
  return Math.min(
    Number.MAX_SAFE_INTEGER,
    ...[...approvals, ...(ruling ? [ruling] : [])].map(({ at }) => Date.parse(at)),
  );
}

/** The catalogues that a report rests on. They come from its sessions, so the event may move on and change nothing. */
export class ReportCatalogs {
  /** The newest first. Where they differ, the first that has a row holds. */
  readonly used: CatalogDocument[];
  /** Such a report has none of the fields that came with catalogues, and so keeps the hash it was signed with. */
  readonly firstRevisionOnly: boolean;
  readonly groups: CatalogGroup[];
  readonly ifsItems: IfsItem[];
  readonly kpis: KpiDefinition[];
  readonly kpiOptions: KpiOptions;
  /** Of the newest session. */
  readonly timers: Record<string, number>;

  constructor(
    private readonly event: EventInput,
    sessions: readonly SessionInput[],
  ) {
    const newestFirst = sessions.toSorted((a, b) => frozenAt(b) - frozenAt(a));
    const named = new Set([
      ...newestFirst.flatMap(({ sheets }) => sheets.map(({ catalog }) => catalog ?? event.catalog)),
      ...newestFirst.flatMap(runsOf).flatMap(({ catalog }) => catalog ?? []),
    ]);
    const given = named.size > 0 ? [...named] : (event.catalogs ?? [event.catalog]);
    this.used = firstOfEach(given.map(asDocument), catalogHash);
    this.firstRevisionOnly = this.used.every((of) => catalogHash(of) === catalogHash(FIRST_REVISION));
    this.groups = firstOfEach(
      this.used.flatMap((of) => of.groups),
      ({ id }) => id,
    );
    this.ifsItems = firstOfEach(
      this.used.flatMap((of) => of.ifsItems),
      ({ id }) => id,
    );
    this.kpis = firstOfEach(
      this.used.flatMap((of) => of.kpis),
      ({ kpi }) => kpi,
    ).sort((a, b) => a.kpi - b.kpi);
    this.kpiOptions = { thresholds: event.thresholds, definitions: this.kpis };
    this.timers = newestFirst.at(0)?.timers ?? event.timers;
  }

  /** The one of `used` that a run or a sheet names. */
  find(named: Catalog = this.event.catalog): CatalogDocument {
    const hash = catalogHash(asDocument(named));
    return this.used.find((of) => catalogHash(of) === hash)!;
  }

  /** The field by which a test or a run names its catalogue. */
  reference(catalog: CatalogDocument): { catalogHash?: string } {
    return this.firstRevisionOnly ? {} : { catalogHash: catalogHash(catalog) };
  }
}
