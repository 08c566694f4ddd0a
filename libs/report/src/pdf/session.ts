import type { Content, TableCell } from 'pdfmake/interfaces';
import { LINE_ONLY_MEANING } from '#test-run';
import { undoneFailures } from '../build/faults';
import type { ReportedMsd, ReportedTest, SessionReport } from '../model/session';
import { localTime, testNote } from '../wording';
import { kpiComparison, kpiSection } from './kpis';
import { devicesTable, grouped, ifsSection, marked, outcomeChip, totalsSummary } from './parts';
import { stepsSection } from './steps';
import {
  BAD,
  banner,
  type Column,
  heading,
  isLong,
  mono,
  MUTED,
  passage,
  small,
  spanning,
  subheading,
  table,
  WARN,
} from './theme';

export function sessionContent(report: SessionReport): Content[] {
  const { session, devices, totals, kpis } = report;
  const wholes = kpis.filter(({ technology, deviceId }) => technology === null && deviceId === null);
  return [
    ...(session.practice ? [banner("Practice session: no part of the event's results.", WARN)] : []),
    ...(report.ruling?.outcome === 'annulled'
      ? [banner('The organiser has annulled these results.', BAD)]
      : []),
    heading('Summary'),
    ...totalsSummary(report, session.origin, totals),
    devicesTable(devices),
    attention(report),
    ...kpiComparison(report, wholes, subheading('KPI grades')),
    approvals(report),
    verdicts(report),
    ...kpiSection(report, kpis),
    comments(report),
    ...ifsSection(devices),
    ...stepsSection(report),
    ...report.msds.map((msd, i) => msdTable(msd, i === 0)),
    evidence(report),
  ];
}

const subject = ({ testId, technology }: { testId: string | null; technology: string | null }): string =>
  [testId, technology].filter(Boolean).join(', ') || 'Session';

const verdictChip = ({ outcome, runs }: ReportedTest): TableCell => outcomeChip(outcome, runs.at(-1));

/** The summary says once what "line only" means. A narrow column cannot, for each test. */
const briefNote = (test: ReportedTest): string | undefined =>
  testNote(test)?.replace(`: ${LINE_ONLY_MEANING}`, '');

function attention({ sheets }: SessionReport): Content {
  const rows = sheets.flatMap(({ technology, tests }) =>
    tests
      .filter(
        ({ outcome, runs }) =>
          outcome === 'NO' ||
          runs.at(-1)?.findings.length ||
          runs.at(-1)?.limitFindings ||
          runs.at(-1)?.skippedChecks ||
          undoneFailures(runs.at(-1)?.log ?? []).length > 0,
      )
      .map((test) => [
        test.id,
        marked(test.title, test),
        technology,
        verdictChip(test),
        small(briefNote(test) ?? ''),
      ]),
  );
  const columns: Column[] = [
    ['Test', 88],
    ['Title', '*'],
    ['Sheet', 36],
    ['Verdict', 56, 'center'],
    ['Note', 130],
  ];
  return table(columns, rows, subheading('Failures and conformance findings'));
}

function approvals({ approvals, disputes, ruling, event }: SessionReport): Content {
  const row = (
    what: string,
    party: string,
    { by, at }: { by: string; at: string },
    text = '',
  ): TableCell[][] => [
    [
      what,
      { stack: [party, ...(text && !isLong(text) ? [small(text)] : [])] },
      by,
      localTime(at, event.timeZone),
    ],
    ...(isLong(text) ? [passage(small(text), 4)] : []),
  ];
  const rows = [
    ...approvals.flatMap((approval) => row('Approved', approval.company, approval)),
    ...disputes.flatMap((dispute) => row('Disputed', dispute.company, dispute, dispute.reason)),
    ...(ruling
      ? row(ruling.outcome === 'upheld' ? 'Upheld' : 'Annulled', 'Organiser', ruling, ruling.text)
      : []),
  ];
  const columns: Column[] = [
    ['Decision', 56],
    ['Party', '*'],
    ['By', 120],
    ['When', 82],
  ];
  return table(columns, rows, subheading('Approvals'));
}

function verdicts(report: SessionReport): Content {
  const { sheets } = report;
  const tests = [...new Map(sheets.flatMap((sheet) => sheet.tests.map((test) => [test.id, test]))).values()];
  const columns: Column[] = [
    ['Test', 88],
    ['Title', '*'],
    ...sheets.map(({ technology }): Column => [technology, 58, 'center']),
    ['Note', 120],
  ];
  const rows = grouped(report, tests, columns.length, ({ id, title }) => {
    const entries = sheets.map((sheet) => sheet.tests.find((test) => test.id === id));
    const notes = entries.map((test) => test && briefNote(test));
    const distinct =
      new Set(notes).size === 1
        ? notes.slice(0, 1)
        : notes.map((text, i) => text && `${sheets[i].technology}: ${text}`);
    return [
      id,
      marked(title, entries.find((test) => test?.textOrigin) ?? {}),
      ...entries.map((test) => (test ? verdictChip(test) : '–')),
      small(distinct.filter(Boolean).join('\n')),
    ];
  });
  return table(columns, rows, heading('Verdicts'));
}

function comments({ comments, event }: SessionReport): Content {
  const rows = comments.flatMap(({ text, ...comment }): TableCell[][] => {
    const about = [subject(comment), { stack: [comment.by, small(localTime(comment.at, event.timeZone))] }];
    return isLong(text) ? [[...about, small('See below.')], passage({ text }, 3)] : [[...about, text]];
  });
  return table(
    [
      ['About', 92],
      ['By', 100],
      ['Comment', '*'],
    ],
    rows,
    heading('Comments'),
  );
}

function msdTable(msd: ReportedMsd, first: boolean): Content {
  const sides = (['sent', 'received'] as const).filter((side) => msd[`${side}Hex`] !== null);
  // One column says it all where the two are the same.
  const shown = msd.identical ? sides.slice(1) : sides;
  const name = (side: string): string =>
    msd.identical ? 'Sent and received' : side === 'sent' ? 'Sent' : 'Received';
  const hex = (text: string | null): Content => mono((text ?? '').replace(/(00){8,}$/, ' + zero fill'));
  const rows: TableCell[][] = [
    ...msd.fields.map((field) => [
      { text: field.name, color: MUTED, fontSize: 7.5 },
      ...shown.map((side) => ({
        text: field[side] ?? '–',
        fontSize: 7.5,
        ...(shown.length === 2 && field.sent !== field.received && BAD),
      })),
    ]),
    [small('Bytes'), ...shown.map((side) => hex(msd[`${side}Hex`]))],
    ...msd.findings.map((text) => spanning({ text, ...WARN, fontSize: 7.5 }, shown.length + 1)),
  ];
  const verdict =
    msd.identical === null ? '' : msd.identical ? ': received as sent' : ': not received as sent';
  const titles = [...(first ? [heading('MSDs')] : []), subheading(subject(msd) + verdict)];
  return {
    stack: [table([['Field', 140], ...shown.map((side): Column => [name(side), '*'])], rows, ...titles)],
    unbreakable: true,
  };
}

function evidence({ evidence }: SessionReport): Content {
  const rows = evidence.map((file) => [{ stack: [file.name, small(subject(file))] }, mono(file.sha256)]);
  return table(
    [
      ['File', '*'],
      ['SHA-256', 302],
    ],
    rows,
    heading('Evidence'),
  );
}
