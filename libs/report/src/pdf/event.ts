import type { Content, TableCell } from 'pdfmake/interfaces';
import { LINE_ONLY_WITHHELD } from '../build/anonymity';
import { deviceLabel } from '../build/devices';
import type { Totals } from '../model/common';
import type { EventKpis, EventReport, EventResults, NamedEventReport } from '../model/overviews';
import type { Report } from '../model/report';
import {
  callsNoun,
  groupName,
  localTime,
  namesOf,
  ORIGIN_NAMES,
  percent,
  withholdsLineOnly,
} from '../wording';
import { verdictBar } from './charts';
import { KPI_COLUMNS, kpiComparison, kpiLegend, kpiName, kpiRow } from './kpis';
import {
  approvalCell,
  failures,
  grouped,
  marked,
  passes,
  passesLegend,
  TOTALS_COLUMNS,
  totalsCells,
  totalsSummary,
} from './parts';
import {
  BAD,
  banner,
  type Column,
  heading,
  note,
  small,
  spanning,
  subheading,
  table,
  tiles,
  WARN,
} from './theme';

const BAR_WIDTH = 56;
const SHARE_COLUMNS: readonly Column[] = [
  ['OK', 34, 'right'],
  ['NO', 28, 'right'],
  ['Success', 44, 'right'],
  ['NA share', 48, 'right'],
  ['OT share', 48, 'right'],
  ['', BAR_WIDTH + 8],
];

export function eventContent(report: EventReport | NamedEventReport): Content[] {
  const { companies, ivs, psaps, sessions } = report.participation;
  const named = report.kind === 'event-named';
  return [
    ...(named
      ? [banner("Confidential. This report names vendors and is for the event's organisers only.", WARN)]
      : []),
    heading('Summary'),
    tiles([
      { value: String(companies), label: 'companies' },
      { value: String(ivs), label: 'in-vehicle systems' },
      { value: String(psaps), label: 'answering points' },
      { value: String(sessions), label: 'sessions' },
    ]),
    ...(sessions === 0 ? ['This event has no results yet.'] : []),
    ...report.results.flatMap((results) => summary(report, results)),
    ...report.kpiSpread.filter(({ kpis }) => kpis.length > 0).map((spread) => kpiSpread(report, spread)),
    ...report.results.map((results) => perTest(report, results)),
    ...(named ? withNames(report) : []),
  ];
}

function shareCells(totals: Totals | null): TableCell[] {
  if (!totals)
    return spanning(
      { ...small('withheld: too few companies ran it'), alignment: 'center' },
      SHARE_COLUMNS.length,
    );
  const { success, naShare, otShare } = totals;
  return [
    passes(totals),
    failures(totals),
    percent(success),
    percent(naShare),
    percent(otShare),
    verdictBar(totals, BAR_WIDTH),
  ];
}

function summary(
  report: EventReport | NamedEventReport,
  { origin, totals, groups, tests }: EventResults,
): Content[] {
  const withheld = tests.filter((test) => test.totals === null).length;
  const caveat = `${withheld} of ${tests.length} tests are withheld and in none of these sums: too few companies ran them for a total to hide each one.`;
  const rows = groups.map(({ group, totals }) => [groupName(report, group), ...shareCells(totals)]);
  const stack = [
    subheading(ORIGIN_NAMES[origin]),
    ...(totals
      ? [
          ...totalsSummary(report, origin, totals),
          table([['Group', '*'], ...SHARE_COLUMNS], rows, ...passesLegend([totals])),
        ]
      : []),
    ...(withheld > 0 ? [note(caveat)] : []),
  ];
  return [{ stack, unbreakable: true }];
}

function perTest(report: Report, { origin, tests, totals }: EventResults): Content {
  if (!totals) return [];
  const columns: Column[] = [['Test', 88], ['Title', '*'], ...SHARE_COLUMNS];
  const rows = grouped(report, tests, columns.length, (test) => [
    test.id,
    marked({ text: test.title, fontSize: 7.5 }, test),
    ...shareCells(test.totals),
  ]);
  const legend = small(
    'Success is OK / (OK + NO). The NA and OT shares are of all verdicts. The bar shows OK, NO, OT and NA in that order.',
  );
  return table(
    columns,
    rows,
    heading(`Results per test: ${ORIGIN_NAMES[origin].toLowerCase()}`),
    legend,
    ...passesLegend([totals]),
    ...(origin === 'simulated' && withholdsLineOnly(report) ? [small(LINE_ONLY_WITHHELD)] : []),
  );
}

function kpiSpread(report: Report, spread: EventKpis): Content {
  const { origin, kpis } = spread;
  const calls = `${origin} ${callsNoun(report, spread)}`;
  const absent =
    report.kind === 'event-named' ? 'No calls.' : 'Withheld: no calls, or calls of too few companies.';
  if (kpis.every(({ pooled }) => !pooled)) return note(`KPIs of ${calls}. ${absent}`);
  const rows = kpis.map(({ kpi, pooled, quartiles: q }) => {
    if (!pooled) return [kpiName(report, spread, kpi), ...spanning(small(absent), KPI_COLUMNS.length - 1)];
    return kpiRow(
      report,
      spread,
      pooled,
      q,
      q ? [`Quartiles of ${q.pairs} pairs: ${q.lower}, ${q.median}, ${q.upper} ${pooled.unit}.`] : [],
    );
  });
  const titles = [heading(`KPIs: ${calls}`), kpiLegend('The box holds the middle half of the pairs.')];
  return table(KPI_COLUMNS, rows, ...titles);
}

function withNames(report: NamedEventReport): Content[] {
  const { devices, sessions, kpis, event } = report;
  const deviceRows = devices.flatMap((device) =>
    device.totals.map(({ origin, totals }) => [
      device.role,
      deviceLabel(device),
      small(origin),
      ...totalsCells(totals),
    ]),
  );
  const legend = passesLegend(sessions.map(({ totals }) => totals));
  const sessionRows = sessions.map((line) => {
    const side = (role: string): string =>
      namesOf(
        line.deviceIds,
        devices.filter((device) => device.role === role),
      );
    const stack = [
      {
        text: `${side('IVS')} with ${side('PSAP')}${line.origin === 'simulated' ? ', simulated' : ''}`,
        fontSize: 7.5,
      },
      ...(line.failed.length > 0 ? [{ text: line.failed.join(', '), fontSize: 6.5, color: BAD.color }] : []),
    ];
    return [
      small(localTime(line.startsAt, event.timeZone, 'MM-dd HH:mm')),
      { stack },
      ...totalsCells(line.totals),
      approvalCell(line),
    ];
  });
  return [
    table(
      [['Role', 34], ['Device', '*'], ['Results', 48], ...TOTALS_COLUMNS],
      deviceRows,
      heading('Results per device'),
      ...legend,
    ),
    ...(['real', 'simulated'] as const).flatMap((origin) =>
      kpiComparison(
        report,
        kpis.filter((pool) => pool.origin === origin),
        heading(`KPIs per technology and device: ${origin} calls`),
      ),
    ),
    table(
      [['When', 54], ['Pair, and its failed tests', '*'], ...TOTALS_COLUMNS, ['Approval', 46]],
      sessionRows,
      heading('Sessions'),
      ...legend,
    ),
  ];
}
