import { currentCatalog, type KpiNumber, type Reading, type TestDescription } from '#catalog';
import type { CallRecord, Grade, KpiDefinition } from './types';

/** Best first. */
export const GRADES: readonly Grade[] = ['High Quality', 'Standard', 'Basic', 'Sub-Standard'];

/** Fewer calls than this say too little about rare long transfers for an interval of the mean to hold. */
export const LEAST_TIMED_CALLS = 30;

/** Those of TS 103 428. */
export const KPI_DEFINITIONS: readonly KpiDefinition[] = currentCatalog.kpis;
export const KPI_READINGS: readonly Reading[] = currentCatalog.kpiReadings;

export const kpiDefinition = (kpi: KpiNumber): KpiDefinition => KPI_DEFINITIONS[kpi - 1];

/** A catalogue's own title and thresholds for a KPI, or else those of TS 103 428. */
export const kpiDefinitionIn = (
  definitions: readonly KpiDefinition[] | undefined,
  kpi: KpiNumber,
): KpiDefinition => definitions?.find((of) => of.kpi === kpi) ?? kpiDefinition(kpi);

/** Whether a grade passes a test whose last check it is. */
export const passesWith = (
  { leastGrade = 'Basic' }: Pick<TestDescription, 'leastGrade'>,
  grade: Grade,
): boolean => GRADES.indexOf(grade) <= GRADES.indexOf(leastGrade);

/** Whether a call is in a KPI's denominator. */
export function countsFor(kpi: KpiNumber, call: CallRecord): boolean {
  if (kpi === 1 && call.voiceUntried) return false;
  if (kpi === 2) return call.kind === 'callback';
  if (kpi === 4) return call.kind === 'resend';
  return call.kind === 'ecall' && call.established && (kpi !== 5 || typeof call.blockedSeconds === 'number');
}

/** Whether a call that a KPI counts succeeded. Null where it is not counted, and for KPI 5, which is no rate. */
export function succeededFor(kpi: KpiNumber, call: CallRecord): boolean | null {
  if (kpi === 5 || !countsFor(kpi, call)) return null;
  return call.established && (kpi === 2 || call.msd === 'ok') && (kpi > 2 || call.voice);
}
