import { DateTime } from 'luxon';
import { describeOwnSeconds } from '#kpi';
import { LINE_ONLY_MEANING } from '#test-run';
import { LINE_ONLY_WITHHELD } from './build/anonymity';
import { deviceLabel } from './build/devices';
import { noteOn } from './build/note';
import type { DeviceName, Origin, Totals } from './model/common';
import type { Report, ReportKind } from './model/report';
import type { ReportedTest } from './model/session';

export const KIND_NAMES: Record<ReportKind, string> = {
  session: 'Session report',
  device: 'Device report',
  event: 'Event report',
  'event-named': 'Event report with names',
};

export const ORIGIN_NAMES: Record<Origin, string> = {
  real: 'Between real devices',
  simulated: 'With a simulator',
};

const GROUP_NAMES: Record<string, string> = {
  basic: 'Basic tests',
  'advanced-ivs': 'Advanced IVS tests',
  'advanced-psap': 'Advanced PSAP tests',
  performance: 'Performance tests',
};

export const groupName = (group: string): string => GROUP_NAMES[group] ?? group;

export const plural = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

export { percent } from '#kpi';

export function localTime(iso: string | null, zone: string, format = 'yyyy-MM-dd HH:mm'): string {
  return iso === null ? '–' : DateTime.fromISO(iso, { zone, locale: 'en' }).toFormat(format);
}

export function testNote({ missing, runs }: ReportedTest): string | null {
  const last = runs.at(-1);
  return noteOn(missing, runs.length, last ? { ...last, faults: last.simulator?.faults ?? [] } : null);
}

export function namesOf(ids: readonly string[], devices: readonly DeviceName[]): string {
  return devices
    .filter(({ id }) => ids.includes(id))
    .map(deviceLabel)
    .join(', ');
}

/** Whether the report's counts of line-only passes may leave some out. */
export const withholdsLineOnly = ({ basis }: Report): boolean =>
  basis.statements.includes(LINE_ONLY_WITHHELD);

/** One sentence, without its full stop, on the line-only passes in a total. Null where there is nothing to say. */
export function lineOnlyNote(report: Report, origin: Origin, { OK, lineOnly }: Totals): string | null {
  const withholds = origin === 'simulated' && withholdsLineOnly(report);
  if (!lineOnly) return withholds && OK > 0 ? `An OK may be line only: ${LINE_ONLY_MEANING}` : null;
  const atLeast = withholds && lineOnly < OK ? 'At least ' : '';
  return `${atLeast}${lineOnly} of ${OK} OK ${lineOnly === 1 ? 'is' : 'are'} line only: ${LINE_ONLY_MEANING}`;
}

/** The simulator's part of KPI 5 over all the report's simulated calls. */
export function ownSecondsNote(report: Report): string | null {
  const kpis =
    report.kind === 'event'
      ? report.kpiSpread.flatMap(({ kpis }) => kpis.flatMap(({ pooled }) => pooled ?? []))
      : report.kpis.flatMap(({ technology, deviceId, kpis }) => (technology || deviceId ? [] : kpis));
  const blocking = kpis.find(({ ownSeconds }) => ownSeconds);
  return blocking ? describeOwnSeconds(blocking) : null;
}
