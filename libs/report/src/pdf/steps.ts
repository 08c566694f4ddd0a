import type { Content, TableCell } from 'pdfmake/interfaces';
import { undoneFailures } from '../build/faults';
import { faultNote } from '../build/note';
import type { LogRow, ReportedRun, ReportedTest, SessionReport } from '../model/session';
import { differingTimers, rulesName } from '../rules-wording';
import { localTime, plural } from '../wording';
import { marked, outcomeChip } from './parts';
import {
  BAD,
  chip,
  GOOD,
  grid,
  heading,
  isLong,
  MUTED,
  PANEL,
  passage,
  QUIET,
  small,
  spanning,
  titleRow,
  WARN,
} from './theme';

const WIDTHS = [20, 42, '*', 170, 58] as const;
const RESULT_COLOURS = { done: MUTED, pass: GOOD.color, fail: BAD.color, skipped: MUTED };
/** A series may hold hundreds of calls; the attached record has the rest. */
const MAX_REMARKS = 4;

export function stepsSection(report: SessionReport): Content[] {
  return report.sheets.flatMap(({ technology, tests }) =>
    tests
      .flatMap((test) => test.runs.map((run) => ({ test, run })))
      .map(({ test, run }, i) => {
        const title = i === 0 ? [titleRow([heading(`Steps on ${technology}`)], WIDTHS.length)] : [];
        const body = [...title, runHeader(report, technology, test, run), ...stepRows(test, run)];
        const unbreakable = !run.log.some(({ comment }) => comment && isLong(comment));
        return { stack: [grid(WIDTHS, body, title.length + 1)], unbreakable };
      }),
  );
}

function runHeader(
  report: SessionReport,
  technology: string,
  test: ReportedTest,
  run: ReportedRun,
): TableCell[] {
  const counts = run.attempt === test.runs.length;
  const { simulator, log } = run;
  const { catalogs = [] } = report.basis;
  const revisions = run.devices.flatMap(({ deviceId, revision }) => {
    const device = report.devices.find(({ id }) => id === deviceId);
    return device && device.revisions.length > 1 ? [`${device.name} rev. ${revision}`] : [];
  });
  const recorders = new Set(log.map(({ by, source }) => (source === 'simulator' ? 'the simulator' : by)));
  const details = [
    test.clause ? `${technology}, clause ${test.clause}` : technology,
    catalogs.length > 1 && `catalogue ${catalogs.find(({ hash }) => hash === run.catalogHash)?.version}`,
    test.runs.length > 1 && `attempt ${run.attempt} of ${test.runs.length}${counts ? '' : ', superseded'}`,
    run.rounds > 1 && `${run.rounds} rounds`,
    ...revisions,
    log.length > 0 && `${localTime(log[0].at, report.event.timeZone)} by ${[...recorders].join(', ')}`,
    simulator &&
      `profile ${simulator.profile}${simulator.profileConfirmed === false ? ' (unconfirmed)' : ''}`,
    simulator?.channel && `channel ${simulator.channel}`,
    ...rulesDetails(report, run),
    simulator?.acks && `${simulator.acks.link} LL-ACKs, ${simulator.acks.application} AL-ACKs`,
    simulator?.faults.length && `injected fault ${simulator.faults.join(', ')}`,
  ];
  const stack = [
    marked({ text: `${test.id}  ${test.title}`, bold: true }, run),
    small(details.filter(Boolean).join(' · ')),
  ];
  return [
    ...spanning({ stack, fillColor: PANEL }, WIDTHS.length - 1),
    counts ? outcomeChip(run.outcome, run) : chip(`(${run.outcome})`, QUIET),
  ];
}

function rulesDetails(report: SessionReport, { rules, simulator }: ReportedRun): string[] {
  const timers = rules ? differingTimers(report, rules) : '';
  const own = Object.entries(simulator?.timers ?? {})
    .filter(([name, seconds]) => seconds !== report.event.timers[name])
    .map(([name, seconds]) => `${name} = ${seconds} s`);
  return [...(rules ? [rulesName(rules)] : []), ...(own.length > 0 ? own : [timers])];
}

function stepRows(test: ReportedTest, run: ReportedRun): TableCell[][] {
  const series = run.rounds > 1;
  const rows = (run.steps ?? test.steps).flatMap(({ number, type, text }, i): TableCell[][] => {
    const result = run.results[i];
    const remarks = remarksOn(
      run.log.filter(({ step }) => step === number),
      series,
    );
    const finding = run.findings.includes(number);
    const marks = [
      ...(run.lineOnly?.includes(number) ? ['line only'] : []),
      ...(run.skippedChecks?.includes(number) ? ['main check'] : []),
      ...(run.limitFindings?.some(({ step }) => step === number) ? ['finding'] : []),
    ];
    const below = isLong(remarks);
    const row: TableCell[] = [
      small(String(number)),
      small(type),
      ...(remarks && !below
        ? [
            { text, fontSize: 7.5 },
            { ...small(remarks), fontSize: 7 },
          ]
        : spanning({ text, fontSize: 7.5 }, 2)),
      {
        text: [
          finding ? 'fail (finding)' : (result ?? '–'),
          ...marks.map((mark) => ({ text: `\n${mark}`, color: WARN.color })),
        ],
        fontSize: 7.5,
        alignment: 'center',
        bold: result === 'fail',
        color: RESULT_COLOURS[result ?? 'skipped'],
      },
    ];
    return below ? [row, passage(small(remarks), WIDTHS.length)] : [row];
  });
  const closing = run.log.flatMap(({ type, result, comment, withdrawn }) =>
    type === 'step' || (type === 'undo' && !comment)
      ? []
      : [
          type === 'undo'
            ? `Correction: ${comment}`
            : `Closed as ${result}${withdrawn ? ', later withdrawn' : ''}: ${comment}`,
        ],
  );
  const undone = undoneFailures(run.log).map(
    ({ failed, undo }) => `${failed.by} failed step ${failed.step}, and ${undo.by} undid that.`,
  );
  const fault = faultNote(run);
  const lines = [...new Set(undone), ...closing, ...(fault ? [`${fault}.`] : [])];
  return [...rows, ...lines.map((text) => (isLong(text) ? passage : spanning)(small(text), WIDTHS.length))];
}

function remarksOn(rows: readonly LogRow[], series: boolean): string {
  // Of a series, only what stands out: every call that went well says the same.
  const telling = rows.filter(
    (row) =>
      !series ||
      rows.length === 1 ||
      row.result === 'fail' ||
      row.comment ||
      row.withdrawn ||
      row.evidence?.finding,
  );
  const remarks = telling.flatMap(({ evidence, comment, result, withdrawn, call, by }) => {
    const seen =
      evidence &&
      (result === 'fail' ? `Expected: ${evidence.expected}\nSeen: ${evidence.seen}` : evidence.seen);
    const parts = [
      withdrawn && `Withdrawn: ${result}.`,
      series && rows.length > 1 && call !== null && `Round ${call}: ${result}.`,
      seen && seen + (evidence.at === undefined ? '' : ` (at ${evidence.at.toFixed(1)} s)`),
      result !== 'fail' && evidence?.finding && `Finding, by a limit of ours: ${evidence.finding}`,
      comment && `${by}: ${comment}`,
    ].filter(Boolean);
    return parts.length > 0 ? [parts.join('\n')] : [];
  });
  const left = remarks.length - MAX_REMARKS;
  return [
    ...remarks.slice(0, MAX_REMARKS),
    ...(left > 0 ? [`${plural(left, 'more remark')} in the attached record.`] : []),
  ].join('\n');
}
