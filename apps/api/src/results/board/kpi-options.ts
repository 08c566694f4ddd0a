import type { CatalogDocument } from '#catalog';
import type { KpiOptions } from '#kpi';
import type { EventWithCatalogs } from '../../setup/catalogs/stored-catalogs';
import { settingsOf } from '../../setup/events/settings';
import type { BoardSession } from './digests';

/**
 * The event's KPIs, graded as a report on these sessions grades them: by the catalogue of the newest session that
 * has results. A new catalogue therefore applies from its first result on.
 */
export function kpiOptionsOf(
  event: EventWithCatalogs,
  sessions: readonly BoardSession[],
): Required<KpiOptions> {
  const lastUsed = new Map<CatalogDocument, number>();
  for (const { digest } of sessions) {
    if (!digest.withoutRun) continue;
    for (const catalog of digest.sheetCatalogs)
      if (digest.frozenAt > (lastUsed.get(catalog) ?? -1)) lastUsed.set(catalog, digest.frozenAt);
  }
  const newestFirst = [...lastUsed].sort(([, a], [, b]) => b - a).flatMap(([{ kpis }]) => kpis);
  return {
    thresholds: settingsOf(event).kpiThresholds,
    definitions: event.catalogs.combined.kpis.map(
      (own) => newestFirst.find(({ kpi }) => kpi === own.kpi) ?? own,
    ),
  };
}
