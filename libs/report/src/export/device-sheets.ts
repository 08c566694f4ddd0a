import type { Sheet } from '#tabular';
import { verdictLabel } from '#test-run';
import { liesElsewhere } from '../build/faults';
import type { DeviceReport, MatrixCell } from '../model/overviews';
import { namesOf } from '../wording';
import {
  ifsSheet,
  kpiSheet,
  LINE_ONLY,
  RESULT_DETAILS,
  resultDetails,
  sheet,
  TOTALS,
  TOTALS_DETAILS,
  totalsCells,
  totalsDetails,
} from './sheet-parts';

export function deviceSheets(report: DeviceReport): Sheet[] {
  const { matrix, partners, sessions, kpis, device } = report;
  const label = ({ outcome, lineOnly, skippedChecks, faultOf }: MatrixCell): string =>
    liesElsewhere(faultOf, device.role)
      ? `NO, the ${faultOf}'s fault`
      : verdictLabel(outcome, lineOnly, skippedChecks);
  const results = matrix.columns.flatMap(({ sessionId, partnerIds, technology }, i) =>
    matrix.rows.flatMap(({ id, title, cells }) => {
      const cell = cells[i];
      const origin = sessions.find((session) => session.id === sessionId)?.origin ?? null;
      return cell
        ? [
            [
              sessionId,
              namesOf(partnerIds, partners),
              technology,
              id,
              title,
              cell.outcome,
              origin,
              cell.attempts,
              cell.revision,
              cell.note,
              cell.lineOnly?.join(', ') ?? null,
              ...resultDetails(report, cell, cell),
            ],
          ]
        : [];
    }),
  );
  return [
    sheet(
      'Results',
      [
        'Session',
        'Partner',
        'Technology',
        'Test',
        'Title',
        'Verdict',
        'Origin',
        'Attempts',
        'Revision',
        'Note',
        LINE_ONLY,
        ...RESULT_DETAILS,
      ],
      results,
    ),
    sheet(
      'Matrix',
      [
        'Test',
        ...matrix.columns.map(
          ({ partnerIds, technology }) => `${namesOf(partnerIds, partners)}, ${technology}`,
        ),
      ],
      matrix.rows.map(({ id, cells }) => [id, ...cells.map((cell) => cell && label(cell))]),
    ),
    sheet(
      'Sessions',
      [
        'Session',
        'Starts',
        'Partner',
        'Origin',
        'Approval',
        ...TOTALS,
        LINE_ONLY,
        ...TOTALS_DETAILS,
        'NO, not its fault',
        'Rules',
      ],
      sessions.map((s) => [
        s.id,
        s.startsAt,
        namesOf(s.deviceIds, partners),
        s.origin,
        s.approval,
        ...totalsCells(s.totals),
        s.totals.lineOnly ?? null,
        ...totalsDetails(s.totals),
        s.totals.faultElsewhere ?? null,
        s.rules?.join(', ') ?? null,
      ]),
    ),
    kpiSheet(report, kpis),
    ifsSheet([device]),
  ];
}
