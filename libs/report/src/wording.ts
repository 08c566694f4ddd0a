import { DateTime } from 'luxon';
import { deviceLabel } from './build/devices';
import { noteOn } from './build/note';
import type { DeviceName, Origin } from './model/common';
import type { ReportKind } from './model/report';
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
