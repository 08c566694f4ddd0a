import { BEARER_NAMES } from '#kpi';
import type { Cell, Sheet } from '#tabular';
import { deviceLabel } from '../build/devices';
import type { Mark } from '../build/text-origin';
import type { Device, FaultOwner, Totals } from '../model/common';
import type { Kpi, KpiPool } from '../model/kpi';
import type { Report } from '../model/report';
import { hasNgKpis, type OverBearer, catalogNames, kpiNameOf, textNote } from '../wording';

export const sheet = (name: string, header: string[], rows: Cell[][]): Sheet => ({
  name,
  rows: [header, ...rows],
});

/** The heading of a result's line-only steps, or of a total's line-only passes. */
export const LINE_ONLY = 'Line only';

const SKIPPED = 'Main check skipped';

// Scripts may read columns by their places, so these newer ones end their sheets.
export const CATALOG = ['Catalogue', 'Text'];
export const catalogCells = (report: Report, row: Mark & { catalogHash?: string }): Cell[] => [
  catalogNames(report, row.catalogHash),
  textNote(row),
];

export const RESULT_DETAILS = [SKIPPED, ...CATALOG, 'Agreed fault', 'Rules'];
export const resultDetails = (
  report: Report,
  test: Mark & { catalogHash?: string },
  last?: { skippedChecks?: number[]; faultOf?: FaultOwner; rules?: number[] },
): Cell[] => [
  last?.skippedChecks?.join(', ') ?? null,
  ...catalogCells(report, test),
  last?.faultOf ?? null,
  last?.rules?.join(', ') ?? null,
];

export const TOTALS_DETAILS = [SKIPPED, 'Closed as NA', 'Does not apply'];
export const totalsDetails = (t: Totals | null): Cell[] => [
  t?.skippedChecks ?? null,
  t?.closedAsNA ?? null,
  t?.doesNotApply ?? null,
];

export const kpiDetailNames = (report: Report): string[] => [
  'Title',
  'High Quality',
  'Standard',
  'Basic',
  'Text',
  ...(hasNgKpis(report) ? ['Kind'] : []),
];
export function kpiDetails(report: Report, over: OverBearer, { kpi, thresholds }: Kpi): Cell[] {
  const name = kpiNameOf(report, over, kpi);
  return [
    name.title,
    thresholds.highQuality,
    thresholds.standard,
    thresholds.basic,
    textNote(name),
    ...(hasNgKpis(report) ? [BEARER_NAMES[over.bearer ?? 'in-band']] : []),
  ];
}

export const OWN = ['Simulator: acknowledgements s', 'Simulator: jitter buffer s'];
export const ownCells = ({ ownSeconds }: Pick<Kpi, 'ownSeconds'>): Cell[] => [
  ownSeconds?.acknowledgements ?? null,
  ownSeconds?.jitterBuffer ?? null,
];

export const TOTALS = ['OK', 'NO', 'NA', 'OT', 'Open', 'Success %', 'NA share %', 'OT share %'];
export const totalsCells = (t: Totals | null): Cell[] =>
  t ? [t.OK, t.NO, t.NA, t.OT, t.open, t.success, t.naShare, t.otShare] : TOTALS.map(() => null);

export const KPI = [
  'KPI',
  'Value',
  'Unit',
  'n',
  'Successes',
  'Interval low',
  'Interval high',
  'Grade',
  'Established',
  'Clean calls needed',
  'National grades',
];
export const kpiCells = (k: Kpi): Cell[] => [
  k.kpi,
  k.value,
  k.unit,
  k.n,
  k.counts?.successes ?? null,
  k.interval?.low ?? null,
  k.interval?.high ?? null,
  k.grade,
  k.supported,
  k.callsNeeded,
  k.national.map(({ name, grade }) => `${name}: ${grade ?? 'none'}`).join('; '),
];

export function kpiSheet(report: Report, pools: readonly KpiPool[]): Sheet {
  const rows = pools.flatMap(({ origin, bearer, label, kpis }) =>
    kpis.map((kpi) => [
      origin,
      label,
      ...kpiCells(kpi),
      ...ownCells(kpi),
      ...kpiDetails(report, { bearer }, kpi),
    ]),
  );
  return sheet('KPIs', ['Origin', 'Calls', ...KPI, ...OWN, ...kpiDetailNames(report)], rows);
}

export function ifsSheet(devices: readonly Device[]): Sheet {
  const rows = devices.flatMap((device) =>
    device.revisions.flatMap(({ number, hardware, software, ifs }) =>
      ifs.map((item) => [
        device.role,
        deviceLabel(device),
        number,
        hardware,
        software,
        item.id,
        item.status,
        item.answer,
        item.deviation,
        textNote(item),
      ]),
    ),
  );
  return sheet(
    'IFS',
    ['Role', 'Device', 'Revision', 'Hardware', 'Software', 'Item', 'Status', 'Answer', 'Deviation', 'Text'],
    rows,
  );
}
