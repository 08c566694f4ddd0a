import { DateTime } from 'luxon';
import { ORIGIN_WORDING } from '#catalog';
import { describeOwnSeconds, percent } from '#kpi';
import { LINE_ONLY_MEANING } from '#test-run';
import { LINE_ONLY_WITHHELD, SKIPPED_CHECKS_WITHHELD } from './build/anonymity';
import { deviceLabel } from './build/devices';
import { undoneFailures } from './build/faults';
import { noteOn } from './build/note';
import { FIRST_REVISION } from './build/sources';
import type { Mark } from './build/text-origin';
import type { DeviceName, Origin, Totals } from './model/common';
import type { Failure } from './model/overviews';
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

export const groupName = ({ basis }: Report, group: string): string =>
  (basis.groups ?? FIRST_REVISION.groups).find(({ id }) => id === group)?.title ?? group;

type KpiName = NonNullable<Report['basis']['kpis']>[number];

/** Whatever names a bearer: a pool, or an event's KPIs. */
export type OverBearer = Pick<KpiName, 'bearer'>;

export const kpisOf = ({ basis }: Report, { bearer }: OverBearer): readonly KpiName[] =>
  basis.kpis?.filter((of) => of.bearer === bearer) ?? FIRST_REVISION.kpis;

export const kpiNameOf = (report: Report, over: OverBearer, kpi: KpiName['kpi']): KpiName =>
  kpisOf(report, over).find((of) => of.kpi === kpi)!;

export const hasNgKpis = ({ basis }: Report): boolean => basis.kpis?.some(({ bearer }) => bearer) ?? false;

/** What to call the calls of one bearer. */
export const callsNoun = (report: Report, { bearer }: OverBearer): string =>
  bearer ? 'NG-eCalls' : hasNgKpis(report) ? 'in-band calls' : 'calls';

/** Null for the standard's own text. */
export const textNote = ({ textOrigin }: Mark): string | null =>
  textOrigin ? ORIGIN_WORDING[textOrigin] : null;

/** The catalogue with this hash, or without one all of the report's. */
export function catalogNames({ basis }: Report, only?: string): string {
  if (!basis.catalogs) return basis.catalogVersion;
  return basis.catalogs
    .filter(({ hash }) => hash === (only ?? hash))
    .map(({ version, hash }) => `${version} (${hash})`)
    .join(', ');
}

export const readingPlace = ({ place, onlyIn }: Report['basis']['readings'][number]): string =>
  onlyIn ? `${place} (in ${onlyIn.join(', ')})` : place;

export const SKIPPED_CHECK_MEANING = "a check that is the test's objective was skipped";

export const plural = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

export { percent };

export function localTime(iso: string | null, zone: string, format = 'yyyy-MM-dd HH:mm'): string {
  return iso === null ? '–' : DateTime.fromISO(iso, { zone, locale: 'en' }).toFormat(format);
}

export function testNote({ missing, runs }: ReportedTest): string | null {
  const last = runs.at(-1);
  const note = noteOn(missing, runs.length, last ? { ...last, faults: last.simulator?.faults ?? [] } : null);
  const undone = new Set(
    undoneFailures(last?.log ?? []).map(
      ({ failed, undo }) => `A failure at step ${failed.step} was undone by ${undo.by}`,
    ),
  );
  return [...(note ? [note] : []), ...undone].join('; ') || null;
}

/** A sentence, without its full stop, on the failures in a device's total that were not its fault. */
export function faultElsewhereNote({ OK, NO, faultElsewhere }: Totals): string | null {
  if (!faultElsewhere) return null;
  const judged = OK + NO - faultElsewhere;
  const without = judged > 0 ? `. Leaving that out, its success is ${percent((100 * OK) / judged)}` : '';
  return `In ${faultElsewhere} of ${NO} NO, the sides agreed that the fault was the partner's, the network's or the test bed's, and not this device's${without}`;
}

export const failureLines = ({ step, text, expected, seen, comment }: Failure): string[] =>
  [
    `Step ${step}: ${text}`,
    expected && `Expected: ${expected}`,
    seen && `Seen: ${seen}`,
    comment && `Comment: ${comment}`,
  ].flatMap((line) => line || []);

export function namesOf(ids: readonly string[], devices: readonly DeviceName[]): string {
  return devices
    .filter(({ id }) => ids.includes(id))
    .map(deviceLabel)
    .join(', ');
}

/** Whether the report's counts of line-only passes may leave some out. */
export const withholdsLineOnly = ({ basis }: Report): boolean =>
  basis.statements.includes(LINE_ONLY_WITHHELD);

/** A sentence, without its full stop, on each thing that qualifies the passes in a total. */
export const passNotes = (report: Report, origin: Origin, totals: Totals): string[] =>
  [lineOnlyNote(report, origin, totals), skippedCheckNote(report, totals)].filter((note) => note !== null);

function skippedCheckNote({ basis }: Report, { OK, skippedChecks }: Totals): string | null {
  const withholds = basis.statements.includes(SKIPPED_CHECKS_WITHHELD);
  if (!skippedChecks)
    return withholds && OK > 0 ? `In some OK it may be that ${SKIPPED_CHECK_MEANING}` : null;
  return `In ${withholds && skippedChecks < OK ? 'at least ' : ''}${skippedChecks} of ${OK} OK ${SKIPPED_CHECK_MEANING}`;
}

function lineOnlyNote(report: Report, origin: Origin, { OK, lineOnly }: Totals): string | null {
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
