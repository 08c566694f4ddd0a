import type { Cell, Sheet } from '#tabular';
import { deviceLabel } from '../build/devices';
import type { Device, Totals } from '../model/common';
import type { Kpi, KpiPool } from '../model/kpi';

export const sheet = (name: string, header: string[], rows: Cell[][]): Sheet => ({
  name,
  rows: [header, ...rows],
});

/** The heading of a result's line-only steps, or of a total's line-only passes. */
export const LINE_ONLY = 'Line only';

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

export function kpiSheet(pools: readonly KpiPool[]): Sheet {
  const rows = pools.flatMap(({ origin, label, kpis }) =>
    kpis.map((kpi) => [origin, label, ...kpiCells(kpi), ...ownCells(kpi)]),
  );
  return sheet('KPIs', ['Origin', 'Calls', ...KPI, ...OWN], rows);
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
      ]),
    ),
  );
  return sheet(
    'IFS',
    ['Role', 'Device', 'Revision', 'Hardware', 'Software', 'Item', 'Status', 'Answer', 'Deviation'],
    rows,
  );
}
