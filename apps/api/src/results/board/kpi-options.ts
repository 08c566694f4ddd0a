import type { CatalogDocument, KpiDefinition } from '#catalog';
import { type Bearer, bearerOf, type KpiOptions, kpisOver } from '#kpi';
import type { RulesPeriod } from '#report';
import type { Tx } from '../../platform/database/database';
import { type EventWithCatalogs, loadEvent } from '../../setup/catalogs/stored-catalogs';
import { rulesPeriods } from '../../testing/calls/rules-in-force';
import type { BoardSession } from './digests';

export interface EventRules {
  event: EventWithCatalogs;
  periods: RulesPeriod[];
}

/** An event without NG-eCall has no `ims`. */
export type Gradings = Record<'in-band', Required<KpiOptions>> &
  Partial<Record<Bearer, Required<KpiOptions>>>;

export async function loadRules(db: Tx, eventId: string): Promise<EventRules> {
  const event = await loadEvent(db, eventId);
  return { event, periods: await rulesPeriods(db, event) };
}

/**
 * The event's KPIs, graded as a report on these sessions grades them: by the thresholds under which the newest call
 * was recorded. New ones therefore apply from the next call on.
 */
export function kpiOptionsOf({ event, periods }: EventRules, sessions: readonly BoardSession[]): Gradings {
  const newest = sessions.reduce((at, { digest }) => Math.max(at, digest.lastCallAt), 0);
  const { thresholds, scope } = periods.find(({ until }) => until === null || newest < Date.parse(until))!;
  const called = (technology: string): boolean =>
    sessions.some(({ digest }) => digest.calls.some((set) => set.technology === technology));
  const inForce = (scope?.catalogs ?? [])
    .filter(({ technologies }) => technologies.some(called))
    .map(({ catalog }) => catalog as CatalogDocument);
  const today = event.catalogs.uses.map(({ catalog }) => catalog);
  let ofSheets: CatalogDocument[] | undefined;
  const sheets = (): CatalogDocument[] => (ofSheets ??= sheetCatalogsOf(sessions));
  const isTested = (bearer: Bearer): boolean => today.some((of) => bearerOf(of) === bearer);
  const optionsOf = (bearer: Bearer): Required<KpiOptions> => {
    const like = ({ kpi }: KpiDefinition, catalogs: CatalogDocument[]): KpiDefinition | undefined =>
      kpisOver(bearer, catalogs).find((of) => of.kpi === kpi);
    // The calls of a bearer that the event has dropped keep their KPIs.
    const listed = kpisOver(bearer, isTested(bearer) ? today : [...inForce, ...sheets()]);
    return { thresholds, definitions: listed.map((own) => like(own, inForce) ?? like(own, sheets()) ?? own) };
  };
  const overIms =
    isTested('ims') || sessions.some(({ digest }) => digest.calls.some(({ bearer }) => bearer === 'ims'));
  return { 'in-band': optionsOf('in-band'), ...(overIms && { ims: optionsOf('ims') }) };
}

/** The newest session's first. They decide for the time of which the rules were not kept. */
function sheetCatalogsOf(sessions: readonly BoardSession[]): CatalogDocument[] {
  const lastUsed = new Map<CatalogDocument, number>();
  for (const { digest } of sessions) {
    if (!digest.withoutRun) continue;
    for (const catalog of digest.sheetCatalogs)
      if (digest.frozenAt > (lastUsed.get(catalog) ?? -1)) lastUsed.set(catalog, digest.frozenAt);
  }
  return [...lastUsed].sort(([, a], [, b]) => b - a).map(([catalog]) => catalog);
}
