import type { Cell, Sheet } from '#tabular';
import type { Origin, Totals } from '../model/common';
import type { EventReport, NamedEventReport } from '../model/overviews';
import { groupName, namesOf, passNotes } from '../wording';
import {
  CATALOG,
  catalogCells,
  KPI,
  kpiDetailNames,
  kpiCells,
  kpiDetails,
  kpiSheet,
  LINE_ONLY,
  OWN,
  ownCells,
  sheet,
  TOTALS,
  TOTALS_DETAILS,
  totalsCells,
  totalsDetails,
} from './sheet-parts';

export function eventSheets(report: EventReport | NamedEventReport): Sheet[] {
  const detailCells = (origin: Origin, totals: Totals | null): Cell[] => [
    totals?.lineOnly ?? null,
    (totals && passNotes(report, origin, totals).join('; ')) || null,
    ...totalsDetails(totals),
  ];
  const totals = [
    sheet(
      'Results',
      [
        'Origin',
        'Group',
        'Test',
        'Title',
        'Withheld',
        ...TOTALS,
        LINE_ONLY,
        'Note',
        ...TOTALS_DETAILS,
        ...CATALOG,
        'Group title',
      ],
      report.results.flatMap(({ origin, tests }) =>
        tests.map((t) => [
          origin,
          t.group,
          t.id,
          t.title,
          !t.totals,
          ...totalsCells(t.totals),
          ...detailCells(origin, t.totals),
          ...catalogCells(report, t),
          groupName(report, t.group),
        ]),
      ),
    ),
    sheet(
      'Groups',
      ['Origin', 'Group', ...TOTALS, LINE_ONLY, 'Note', ...TOTALS_DETAILS, 'Group title'],
      report.results.flatMap(({ origin, groups, totals }) =>
        [...groups, { group: 'all', totals }].map((g) => [
          origin,
          g.group,
          ...totalsCells(g.totals),
          ...detailCells(origin, g.totals),
          groupName(report, g.group),
        ]),
      ),
    ),
    sheet(
      'KPI spread',
      [
        'Origin',
        ...KPI,
        'Pairs',
        'Lower quartile',
        'Median',
        'Upper quartile',
        ...OWN,
        ...kpiDetailNames(report),
      ],
      report.kpiSpread.flatMap(({ origin, bearer, kpis }) =>
        kpis.flatMap(({ pooled, quartiles: q }) =>
          pooled
            ? [
                [
                  origin,
                  ...kpiCells(pooled),
                  ...(q ? [q.pairs, q.lower, q.median, q.upper] : [null, null, null, null]),
                  ...ownCells(pooled),
                  ...kpiDetails(report, { bearer }, pooled),
                ],
              ]
            : [],
        ),
      ),
    ),
  ];
  if (report.kind === 'event') return totals;
  const { devices, sessions, kpis } = report;
  return [
    ...totals,
    sheet(
      'Devices',
      ['Role', 'Device', 'Company', 'Origin', ...TOTALS, LINE_ONLY, ...TOTALS_DETAILS],
      devices.flatMap((d) =>
        d.totals.map(({ origin, totals }) => [
          d.role,
          d.name,
          d.company,
          origin,
          ...totalsCells(totals),
          totals.lineOnly ?? null,
          ...totalsDetails(totals),
        ]),
      ),
    ),
    sheet(
      'Sessions',
      [
        'Session',
        'Starts',
        'Devices',
        'Origin',
        'Approval',
        ...TOTALS,
        'Failed tests',
        LINE_ONLY,
        ...TOTALS_DETAILS,
        'Rules',
      ],
      sessions.map((s) => [
        s.id,
        s.startsAt,
        namesOf(s.deviceIds, devices),
        s.origin,
        s.approval,
        ...totalsCells(s.totals),
        s.failed.join(', '),
        s.totals.lineOnly ?? null,
        ...totalsDetails(s.totals),
        s.rules?.join(', ') ?? null,
      ]),
    ),
    kpiSheet(report, kpis),
  ];
}
