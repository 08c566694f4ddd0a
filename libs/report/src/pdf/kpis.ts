import type { Content, TableCell } from 'pdfmake/interfaces';
import { describeOwnSeconds, describeSupport, formatKpiValue, GRADES } from '#kpi';
import { groupBy } from '#totals';
import type { Kpi, KpiPool } from '../model/kpi';
import type { Report } from '../model/report';
import { callsNoun, kpiNameOf, kpisOf, type OverBearer, percent, plural } from '../wording';
import { GRADE_FILLS, kpiChart } from './charts';
import { marked } from './parts';
import { type Column, heading, INK, MUTED, note, small, subheading, table } from './theme';

const CHART_WIDTH = 262;

export const KPI_COLUMNS: readonly Column[] = [
  ['KPI', 104],
  ['Value', 58, 'right'],
  ['Grade', 66, 'center'],
  ['Against the thresholds', '*'],
];

export function kpiLegend(more = ''): Content {
  const grades = GRADES.toReversed().flatMap((grade) => [
    { text: `\u00a0${grade}\u00a0`, color: INK, background: GRADE_FILLS[GRADES.indexOf(grade)] },
    '  ',
  ]);
  const marks = `Better is to the right. The dot is the value, the line its 95 % interval; an arrow means off the scale. ${more}`;
  return { ...note(''), text: [...grades, marks] };
}

const gradeFill = ({ grade }: Kpi): { fillColor?: string } =>
  grade === null ? {} : { fillColor: GRADE_FILLS[GRADES.indexOf(grade)] };

export function kpiName(report: Report, over: OverBearer, kpi: Kpi['kpi']): TableCell {
  const name = kpiNameOf(report, over, kpi);
  return { stack: [{ text: `KPI ${kpi}`, bold: true }, marked(small(name.title), name)] };
}

export function kpiRow(
  report: Report,
  over: OverBearer,
  kpi: Kpi,
  quartiles?: { lower: number; upper: number } | null,
  more: string[] = [],
): TableCell[] {
  const { counts, interval, byInitiated, spread, national, unit, n } = kpi;
  const figure = (value: number | null): string => String(Number(value?.toFixed(2)));
  const sample = [
    describeSupport(kpi),
    interval && `Interval ${figure(interval.low)} to ${figure(interval.high)} ${unit}.`,
    byInitiated && byInitiated.n > 0 && `Of ${byInitiated.n} initiated: ${percent(byInitiated.value)}.`,
    spread &&
      n > 0 &&
      `Median ${figure(spread.median)} s, 95th percentile ${figure(spread.p95)} s, maximum ${figure(spread.max)} s.`,
    spread && spread.unmeasured > 0 && `${spread.unmeasured} not timed.`,
    ...national.map(
      (set) => set.grade && `By ${set.name}: ${set.grade}${set.supported ? '' : ' (not established)'}.`,
    ),
    describeOwnSeconds(kpi),
    ...more,
  ];
  const size = n === 0 ? '' : counts ? `${counts.successes} of ${n}` : plural(n, 'call');
  const caveat = kpi.grade && !kpi.supported ? [{ text: 'not established', fontSize: 6.5 }] : [];
  return [
    kpiName(report, over, kpi.kpi),
    { stack: [{ text: formatKpiValue(kpi), bold: true }, small(size)], alignment: 'right' },
    {
      stack: [{ text: kpi.grade ?? '–', bold: true, fontSize: 7.5 }, ...caveat],
      alignment: 'center',
      ...gradeFill(kpi),
    },
    {
      stack: [
        ...(n === 0 ? [] : [kpiChart(kpi, CHART_WIDTH, quartiles)]),
        { ...small(sample.filter(Boolean).join(' ')), fontSize: 7 },
      ],
    },
  ];
}

/** The whole of each origin and bearer with charts, then its parts side by side. */
export function kpiSection(report: Report, pools: readonly KpiPool[]): Content[] {
  const wholes = pools.filter(({ technology, deviceId }) => technology === null && deviceId === null);
  if (wholes.length === 0 && report.basis.kpis?.length !== 0)
    return [note('No calls were recorded, so there are no KPI grades.')];
  const first = wholes.find(({ kpis }) => kpis.length > 0);
  return wholes.flatMap((whole) => {
    if (whole.kpis.length === 0) return parallelNote(whole);
    const titles = [
      ...(whole === first ? [heading('KPIs'), kpiLegend()] : []),
      subheading(`${whole.label} (${whole.calls})`),
    ];
    const rows = whole.kpis.map((kpi) => kpiRow(report, whole, kpi));
    return [
      table(KPI_COLUMNS, rows, ...titles),
      ...parallelNote(whole),
      ...kpiComparison(
        report,
        pools.filter(
          (pool) => pool.origin === whole.origin && pool.bearer === whole.bearer && pool !== whole,
        ),
        subheading('By technology and partner'),
      ),
    ];
  });
}

function parallelNote({ parallel }: KpiPool): Content[] {
  if (!parallel) return [];
  const { voice, msd, meanMsdSeconds } = parallel;
  const mean = meanMsdSeconds === null ? 'not timed' : `${meanMsdSeconds.toFixed(2)} s`;
  return [
    note(
      `Parallel eCalls: voice in ${voice.successes} of ${voice.n} (${percent(voice.value)}), a correct MSD in ${msd.successes} of ${msd.n} (${percent(msd.value)}), mean MSD time ${mean}.`,
    ),
  ];
}

/** A table for each bearer, since each has its own KPIs. The titles stand above the first. */
export function kpiComparison(report: Report, pools: readonly KpiPool[], ...titles: Content[]): Content[] {
  const graded = pools.filter(({ kpis }) => kpis.length > 0);
  return [...groupBy(graded, ({ bearer }) => bearer).values()].map((part, i) =>
    comparisonTable(report, part, i === 0 ? titles : []),
  );
}

function comparisonTable(report: Report, pools: readonly KpiPool[], titles: Content[]): Content {
  const cell = (kpi: Kpi): TableCell =>
    kpi.grade === null
      ? { text: '–', color: MUTED, alignment: 'center' }
      : {
          stack: [
            `${formatKpiValue(kpi)}${kpi.supported ? '' : ' *'}`,
            { text: `${kpi.grade}, n=${kpi.n}`, fontSize: 6 },
          ],
          alignment: 'center',
          ...gradeFill(kpi),
        };
  const columns = kpisOf(report, pools[0]).map(({ kpi, textOrigin }): Column => [
    `KPI ${kpi}${textOrigin ? "\n(organiser's)" : ''}`,
    72,
    'center',
  ]);
  const noun = callsNoun(report, pools[0]);
  return table(
    [[noun[0].toUpperCase() + noun.slice(1), '*'], ...columns],
    pools.map(({ label, kpis }) => [label, ...kpis.map(cell)]),
    ...titles,
    small('* Too few calls to establish the grade.'),
  );
}
