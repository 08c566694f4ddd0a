import type { Content, TableCell } from 'pdfmake/interfaces';
import { LINE_ONLY_MEANING } from '#test-run';
import { liesElsewhere } from '../build/faults';
import type { DeviceReport, MatrixCell } from '../model/overviews';
import { rulesName } from '../rules-wording';
import { failureLines, localTime, namesOf, ORIGIN_NAMES, SKIPPED_CHECK_MEANING } from '../wording';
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
import {
  chip,
  type Column,
  heading,
  isLong,
  note,
  OUTCOME_TONES,
  passage,
  QUIET,
  small,
  subheading,
  table,
} from './theme';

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
    notes(report),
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
  '°': "The sides agreed that the fault was not this device's",
};

function daggersOf(cell: MatrixCell | null, { device }: DeviceReport): (keyof typeof DAGGERS)[] {
  if (liesElsewhere(cell?.faultOf, device.role)) return ['°'];
  if (cell?.outcome !== 'OK') return [];
  return [...(cell.lineOnly ? (['†'] as const) : []), ...(cell.skippedChecks ? (['‡'] as const) : [])];
}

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
        const text = cell.outcome.length > 2 ? '–' : cell.outcome + daggersOf(cell, report).join('');
        const tone = liesElsewhere(cell.faultOf, report.device.role) ? QUIET : OUTCOME_TONES[cell.outcome];
        return chip(cell.attempts > 1 ? `${text}*` : text, tone);
      }),
    ]);
    const partners = new Set(
      part.map(([, c]) => `${numberOf(report, c.sessionId)}: ${namesOf(c.partnerIds, report.partners)}.`),
    );
    const shown = new Set(rows.flatMap(({ cells }) => part.flatMap(([i]) => daggersOf(cells[i], report))));
    const daggers = [...shown].sort().map((dagger) => ` ${dagger} ${DAGGERS[dagger]}.`);
    const legend = small(`A star marks a rerun, a dash a test without a verdict.${daggers.join('')}`);
    // Not among the titles, which repeat on each page and so must fit on one.
    return [table(headings, body, heading('Tests by partner'), legend), note([...partners].join(' '))];
  });
}

function notes(report: DeviceReport): Content {
  const { columns, rows } = report.matrix;
  const lines = columns.flatMap(({ sessionId, technology }, i) =>
    rows.flatMap(({ id, cells }): TableCell[][] => {
      const cell = cells[i];
      if (!cell?.note || cell.attempts === 0) return [];
      const verdict = liesElsewhere(cell.faultOf, report.device.role)
        ? chip('NO, not\nits fault', QUIET)
        : outcomeChip(cell.outcome, cell);
      const details = [
        ...(cell.failure ? failureLines(cell.failure) : []),
        ...(cell.rules ? [`Recorded under ${rulesName(cell.rules)}.`] : []),
      ];
      const about = [`${numberOf(report, sessionId)} ${technology}`, id, verdict, String(cell.revision)];
      const text = [cell.note, ...details].join('\n');
      if (isLong(text)) return [[...about, small('See below.')], passage(small(text), about.length + 1)];
      return [[...about, { stack: [cell.note, ...details.map(small)] }]];
    }),
  );
  const headings: Column[] = [
    ['Session', 58],
    ['Test', 92],
    ['Verdict', 58, 'center'],
    ['Rev.', 30],
    ['Note', '*'],
  ];
  return table(headings, lines, heading('Failures, findings and other notes'));
}
