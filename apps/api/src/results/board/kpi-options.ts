import type { CatalogDocument, KpiDefinition, KpiNumber } from '#catalog';
import type { KpiOptions } from '#kpi';
import type { RulesPeriod } from '#report';
import type { Tx } from '../../platform/database/database';
import { type EventWithCatalogs, loadEvent } from '../../setup/catalogs/stored-catalogs';
import { rulesPeriods } from '../../testing/calls/rules-in-force';
import type { BoardSession } from './digests';

export interface EventRules {
  event: EventWithCatalogs;
  periods: RulesPeriod[];
}

export async function loadRules(db: Tx, eventId: string): Promise<EventRules> {
  const event = await loadEvent(db, eventId);
  return { event, periods: await rulesPeriods(db, event) };
}

/**
 * The event's KPIs, graded as a report on these sessions grades them: by the thresholds under which the newest call
 * was recorded. New ones therefore apply from the next call on.
 */
export function kpiOptionsOf(
  { event, periods }: EventRules,
  sessions: readonly BoardSession[],
): Required<KpiOptions> {
  const newest = sessions.reduce((at, { digest }) => Math.max(at, digest.lastCallAt), 0);
  const { thresholds, scope } = periods.find(({ until }) => until === null || newest < Date.parse(until))!;
  const called = (technology: string): boolean =>
    sessions.some(({ digest }) => digest.calls.some((set) => set.technology === technology));
  const inForce = (scope?.catalogs ?? [])
    .filter(({ technologies }) => technologies.some(called))
    .map(({ catalog }) => catalog as CatalogDocument);
  let ofSheets: CatalogDocument[] | undefined;
  const definitions = event.catalogs.combined.kpis.map(
    (own) =>
      definitionIn(inForce, own.kpi) ??
      definitionIn((ofSheets ??= sheetCatalogsOf(sessions)), own.kpi) ??
      own,
  );
  return { thresholds, definitions };
}

const definitionIn = (catalogs: readonly CatalogDocument[], wanted: KpiNumber): KpiDefinition | undefined =>
  catalogs.flatMap(({ kpis }) => kpis).find(({ kpi }) => kpi === wanted);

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
