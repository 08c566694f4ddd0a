import type { Content, TableCell } from 'pdfmake/interfaces';
import { LINE_ONLY_MEANING } from '#test-run';
import type { DeviceReport } from '../model/overviews';
import { localTime, namesOf, ORIGIN_NAMES, SKIPPED_CHECK_MEANING } from '../wording';
import { kpiSection } from './kpis';
import {
  approvalCell,
  chunks,
  devicesTable,
  grouped,
  ifsSection,
  marked,
  outcomeChip,
  passesLegend,
  TOTALS_COLUMNS,
  totalsCells,
  totalsSummary,
} from './parts';
import { chip, type Column, heading, OUTCOME_TONES, small, subheading, table } from './theme';

const MAX_MATRIX_COLUMNS = 12;
/** With more columns than this there is no room for the tests' titles. */
const MAX_COLUMNS_WITH_TITLES = 8;

export function deviceContent(report: DeviceReport): Content[] {
  const { totals, device, kpis } = report;
  return [
    heading('Summary'),
    ...totals.flatMap((part) => [
      subheading(ORIGIN_NAMES[part.origin]),
      ...totalsSummary(report, part.origin, part.totals),
    ]),
    devicesTable([device]),
    sessions(report),
    ...kpiSection(report, kpis),
    ...matrix(report),
    ...notes(report),
    ...ifsSection([device]),
  ];
}

const numberOf = ({ sessions }: DeviceReport, sessionId: string): string =>
  `S${sessions.findIndex(({ id }) => id === sessionId) + 1}`;

function sessions(report: DeviceReport): Content {
  if (report.sessions.length === 0) return 'This device has no results yet.';
  const rows = report.sessions.map((line) => [
    { text: numberOf(report, line.id), bold: true },
    {
      stack: [
        namesOf(line.deviceIds, report.partners),
        ...(line.origin === 'simulated' ? [small('with a simulator')] : []),
      ],
    },
    small(localTime(line.startsAt, report.event.timeZone)),
    ...totalsCells(line.totals),
    approvalCell(line),
  ]);
  return table(
    [['', 28], ['Partner', '*'], ['When', 72], ...TOTALS_COLUMNS, ['Approval', 46]],
    rows,
    subheading('Sessions'),
    ...passesLegend(report.sessions.map(({ totals }) => totals)),
  );
}

const DAGGERS = {
  '†': `Line only: ${LINE_ONLY_MEANING}`,
  '‡': `Main check skipped: ${SKIPPED_CHECK_MEANING}`,
};

const daggersOf = (
  cell: DeviceReport['matrix']['rows'][number]['cells'][number],
): (keyof typeof DAGGERS)[] =>
  cell?.outcome === 'OK'
    ? [...(cell.lineOnly ? (['†'] as const) : []), ...(cell.skippedChecks ? (['‡'] as const) : [])]
    : [];

function matrix(report: DeviceReport): Content[] {
  const { columns, rows } = report.matrix;
  const titled = columns.length <= MAX_COLUMNS_WITH_TITLES;
  const size = Math.ceil(columns.length / Math.ceil(columns.length / MAX_MATRIX_COLUMNS));
  return chunks([...columns.entries()], size || 1).map((part) => {
    const headings: Column[] = [
      ...(titled
        ? ([
            ['Test', 88],
            ['Title', '*'],
          ] as const)
        : ([['Test', 92]] as const)),
      ...part.map(([, { sessionId, technology }]): Column => [
        `${numberOf(report, sessionId)}\n${technology}`,
        titled ? 34 : '*',
        'center',
      ]),
    ];
    const body = grouped(report, rows, headings.length, ({ id, title, cells, textOrigin }) => [
      ...(titled
        ? [id, marked({ text: title, fontSize: 7.5 }, { textOrigin })]
        : [marked(id, { textOrigin })]),
      ...part.map(([i]): TableCell => {
        const cell = cells[i];
        if (!cell) return '';
        const text = cell.outcome.length > 2 ? '–' : cell.outcome + daggersOf(cell).join('');
        return chip(cell.attempts > 1 ? `${text}*` : text, OUTCOME_TONES[cell.outcome]);
      }),
    ]);
    const partners = new Set(
      part.map(([, c]) => `${numberOf(report, c.sessionId)}: ${namesOf(c.partnerIds, report.partners)}.`),
    );
    const shown = new Set(rows.flatMap(({ cells }) => part.flatMap(([i]) => daggersOf(cells[i]))));
    const daggers = [...shown].sort().map((dagger) => ` ${dagger} ${DAGGERS[dagger]}.`);
    const legend = small(
      `${[...partners].join(' ')} A star marks a rerun, a dash a test without a verdict.${daggers.join('')}`,
    );
    return { stack: [table(headings, body, heading('Tests by partner'), legend)], unbreakable: true };
  });
}

function notes(report: DeviceReport): Content[] {
  const { columns, rows } = report.matrix;
  const lines = columns.flatMap(({ sessionId, technology }, i) =>
    rows.flatMap(({ id, cells }) => {
      const cell = cells[i];
      if (!cell?.note || cell.attempts === 0) return [];
      const verdict = outcomeChip(cell.outcome, cell);
      return [
        [`${numberOf(report, sessionId)} ${technology}`, id, verdict, String(cell.revision), cell.note],
      ];
    }),
  );
  const headings: Column[] = [
    ['Session', 58],
    ['Test', 92],
    ['Verdict', 58, 'center'],
    ['Rev.', 30],
    ['Note', '*'],
  ];
  return lines.length > 0 ? [table(headings, lines, heading('Failures, findings and other notes'))] : [];
}
