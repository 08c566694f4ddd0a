import type { Cell, Sheet } from '#tabular';
import type { Origin, Totals } from '../model/common';
import type { EventReport, NamedEventReport } from '../model/overviews';
import { lineOnlyNote, namesOf } from '../wording';
import { KPI, kpiCells, kpiSheet, LINE_ONLY, OWN, ownCells, sheet, TOTALS, totalsCells } from './sheet-parts';

export function eventSheets(report: EventReport | NamedEventReport): Sheet[] {
  const lineOnlyCells = (origin: Origin, totals: Totals | null): Cell[] => [
    totals?.lineOnly ?? null,
    totals && lineOnlyNote(report, origin, totals),
  ];
  const totals = [
    sheet(
      'Results',
      ['Origin', 'Group', 'Test', 'Title', 'Withheld', ...TOTALS, LINE_ONLY, 'Note'],
      report.results.flatMap(({ origin, tests }) =>
        tests.map((t) => [
          origin,
          t.group,
          t.id,
          t.title,
          !t.totals,
          ...totalsCells(t.totals),
          ...lineOnlyCells(origin, t.totals),
        ]),
      ),
    ),
    sheet(
      'Groups',
      ['Origin', 'Group', ...TOTALS, LINE_ONLY, 'Note'],
      report.results.flatMap(({ origin, groups, totals }) =>
        [...groups, { group: 'all', totals }].map((g) => [
          origin,
          g.group,
          ...totalsCells(g.totals),
          ...lineOnlyCells(origin, g.totals),
        ]),
      ),
    ),
    sheet(
      'KPI spread',
      ['Origin', ...KPI, 'Pairs', 'Lower quartile', 'Median', 'Upper quartile', ...OWN],
      report.kpiSpread.flatMap(({ origin, kpis }) =>
        kpis.flatMap(({ pooled, quartiles: q }) =>
          pooled
            ? [
                [
                  origin,
                  ...kpiCells(pooled),
                  ...(q ? [q.pairs, q.lower, q.median, q.upper] : [null, null, null, null]),
                  ...ownCells(pooled),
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
      ['Role', 'Device', 'Company', 'Origin', ...TOTALS, LINE_ONLY],
      devices.flatMap((d) =>
        d.totals.map(({ origin, totals }) => [
          d.role,
          d.name,
          d.company,
          origin,
          ...totalsCells(totals),
          totals.lineOnly ?? null,
        ]),
      ),
    ),
    sheet(
      'Sessions',
      ['Session', 'Starts', 'Devices', 'Origin', 'Approval', ...TOTALS, 'Failed tests', LINE_ONLY],
      sessions.map((s) => [
        s.id,
        s.startsAt,
        namesOf(s.deviceIds, devices),
        s.origin,
        s.approval,
        ...totalsCells(s.totals),
        s.failed.join(', '),
        s.totals.lineOnly ?? null,
      ]),
    ),
    kpiSheet(kpis),
  ];
}
