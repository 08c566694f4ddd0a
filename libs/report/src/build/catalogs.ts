import { type Catalog, type CatalogDocument, type CatalogGroup, type IfsItem, isSame } from '#catalog';
import { catalogHash } from '#forms';
import { type Bearer, bearerOf, BEARERS, type KpiOptions } from '#kpi';
import type { EventInput, SessionInput } from './input';
import { kpisIn, ReportRules } from './rules';
import { asDocument, FIRST_REVISION, firstOfEach, frozenAt, runsOf } from './sources';

/** The catalogues that a report rests on. They come from its sessions, so the event may move on and change nothing. */
export class ReportCatalogs {
  /** The newest first. Where they differ, the first that has a row holds. */
  readonly used: CatalogDocument[];
  /** Such a report has none of the fields that came with catalogues, and so keeps the hash it was signed with. */
  readonly firstRevisionOnly: boolean;
  readonly groups: CatalogGroup[];
  readonly ifsItems: IfsItem[];
  /** Those of `used`. */
  readonly bearers: Bearer[];
  readonly kpiOptions: Record<Bearer, Required<KpiOptions>>;
  /** The calls were recorded under other KPI definitions than the sheets have now, and those hold. */
  readonly gradedAsRecorded: boolean;
  readonly rules: ReportRules;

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
    this.rules = new ReportRules(event, newestFirst);
    const { grading } = this.rules;
    const optionsOf = (bearer: Bearer): Required<KpiOptions> => ({
      thresholds: grading.thresholds,
      definitions: kpisIn([...grading.catalogs, ...given], bearer),
    });
    this.kpiOptions = { 'in-band': optionsOf('in-band'), ims: optionsOf('ims') };
    this.gradedAsRecorded = BEARERS.some((of) => !isSame(this.kpiOptions[of].definitions, kpisIn(given, of)));
    this.used = firstOfEach(
      [...given, ...(this.gradedAsRecorded ? grading.catalogs : [])].map(asDocument),
      catalogHash,
    );
    this.bearers = BEARERS.filter((bearer) => this.used.some((of) => bearerOf(of) === bearer));
    this.firstRevisionOnly = this.used.every((of) => catalogHash(of) === catalogHash(FIRST_REVISION));
    this.groups = firstOfEach(
      this.used.flatMap((of) => of.groups),
      ({ id }) => id,
    );
    this.ifsItems = firstOfEach(
      this.used.flatMap((of) => of.ifsItems),
      ({ id }) => id,
    );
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
