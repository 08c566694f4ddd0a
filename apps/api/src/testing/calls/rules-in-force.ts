import type { CatalogSet } from '#catalog';
import type { KpiOptions } from '#kpi';
import type { RulesPeriod } from '#report';
import type { Event, FormerRules } from '../../generated/client';
import type { Tx } from '../../platform/database/database';
import { catalogSetOf } from '../../setup/catalogs/stored-catalogs';
import { callTimes } from './call-times.queries';

const formerRules = (tx: Tx, eventId: string): Promise<FormerRules[]> =>
  tx.formerRules.findMany({ where: { eventId }, orderBy: { id: 'asc' } });

const thresholdsOf = (row: Event | FormerRules): RulesPeriod['thresholds'] =>
  row.kpiThresholds as unknown as RulesPeriod['thresholds'];

/** An event's timers, thresholds and scope through time, oldest first. */
export async function rulesPeriods(tx: Tx, event: Event): Promise<RulesPeriod[]> {
  const former = await formerRules(tx, event.id);
  const periods: RulesPeriod[] = [];
  for (const row of former) periods.push(await periodOf(tx, row, row.until.toISOString(), row.assumed));
  return [...periods, await periodOf(tx, event, null, false)];
}

export type RecordedGrading = Pick<KpiOptions, 'thresholds'> & { catalogs?: CatalogSet };

/** What grades a session's calls, on screen as in its report, if the rules have changed since its last call. */
export async function gradingWhenRecorded(
  tx: Tx,
  eventId: string,
  sessionId: string,
): Promise<RecordedGrading> {
  const former = await formerRules(tx, eventId);
  const changes = former.map(({ until }) => until.toISOString());
  const last = (await callTimes(tx, [sessionId], changes)).get(sessionId)?.sort().at(-1);
  const row = last ? former.find(({ until }) => new Date(last) < until) : undefined;
  if (!row) return {};
  const thresholds = thresholdsOf(row);
  if (row.assumed) return { thresholds };
  return { thresholds, catalogs: await catalogSetOf(tx, row.catalogUses) };
}

async function periodOf(
  tx: Tx,
  row: Event | FormerRules,
  until: string | null,
  assumed: boolean,
): Promise<RulesPeriod> {
  const rules = {
    until,
    timers: row.timers as RulesPeriod['timers'],
    thresholds: thresholdsOf(row),
  };
  if (assumed) return rules;
  const { uses } = await catalogSetOf(tx, row.catalogUses);
  return { ...rules, scope: { technologies: row.technologies, testIds: row.testsInScope, catalogs: uses } };
}
