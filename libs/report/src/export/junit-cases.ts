import { failureOf, liesElsewhere } from '../build/faults';
import type { Mark } from '../build/text-origin';
import type { FaultOwner, Origin, Outcome } from '../model/common';
import type { DeviceReport, EventReport, EventResults, NamedEventReport } from '../model/overviews';
import type { Report } from '../model/report';
import type { ReportedTest, SessionReport } from '../model/session';
import { failureLines, namesOf, ORIGIN_NAMES, passNotes, testNote } from '../wording';

export interface Case extends Mark {
  id: string;
  title: string;
  outcome: Outcome | 'withheld';
  note: string | null;
  /** What explains a failure or an error, line by line. */
  details?: string[];
  faultOf?: FaultOwner;
  /** A NO that was not the fault of the device that the report is on. */
  excused?: boolean;
  /** The steps, or in an event's report how many passes. */
  lineOnly?: readonly number[] | number;
  skippedChecks?: readonly number[] | number;
  rules?: readonly number[];
  catalogHash?: string;
}

export interface Suite {
  name: string;
  cases: Case[];
}

const mark = (origin?: Origin): string => (origin === 'simulated' ? ', with a simulator' : '');

export function suitesOf(report: Report): Suite[] {
  if (report.kind === 'device') return deviceSuites(report);
  if (report.kind === 'session') {
    return report.sheets.map(({ technology, tests }) => ({
      name: `${report.title}, ${technology}${mark(report.session.origin)}`,
      cases: tests.map((test) => sessionCase(report, technology, test)),
    }));
  }
  return report.results.map(({ origin, tests }) => ({
    name: ORIGIN_NAMES[origin],
    cases: tests.map((test) => eventCase(report, origin, test)),
  }));
}

function sessionCase(report: SessionReport, technology: string, test: ReportedTest): Case {
  const run = test.runs.at(-1);
  const log = run?.log ?? [];
  const failure = run?.failedStep ? failureOf(run.failedStep, test.steps, log) : null;
  const standing = log.filter(({ type, withdrawn }) => type === 'step' && !withdrawn);
  const last = standing.at(-1);
  const onTest = (about: { testId: string | null; technology: string | null }): boolean =>
    about.testId === test.id && (about.technology ?? technology) === technology;
  const details = [
    ...(failure ? failureLines(failure) : last ? [`The last step recorded was ${last.step}.`] : []),
    ...standing.flatMap(({ step, comment }) =>
      comment && comment !== failure?.comment ? `Comment on step ${step}: ${comment}` : [],
    ),
    ...report.comments.filter(onTest).map(({ by, text }) => `Comment by ${by}: ${text}`),
    ...report.msds
      .filter(onTest)
      .map(
        ({ sentHex, receivedHex }) =>
          `MSD: sent ${sentHex ?? 'unknown'}, received ${receivedHex ?? 'unknown'}`,
      ),
    ...report.evidence.filter(onTest).map(({ name, sha256 }) => `Evidence: ${name} (SHA-256 ${sha256})`),
  ];
  const { lineOnly, skippedChecks, faultOf, rules } = run ?? {};
  return { ...test, note: testNote(test), details, lineOnly, skippedChecks, faultOf, rules };
}

function deviceSuites({ matrix, partners, sessions, device }: DeviceReport): Suite[] {
  return matrix.columns.map(({ sessionId, partnerIds, technology }, i) => ({
    name: `${namesOf(partnerIds, partners)}, ${technology}${mark(sessions.find(({ id }) => id === sessionId)?.origin)}`,
    cases: matrix.rows.flatMap(({ id, title, cells }) => {
      const cell = cells[i];
      if (!cell) return [];
      const details = cell.failure && failureLines(cell.failure);
      return { id, title, ...cell, details, excused: liesElsewhere(cell.faultOf, device.role) };
    }),
  }));
}

function eventCase(
  report: EventReport | NamedEventReport,
  origin: Origin,
  { totals, ...test }: EventResults['tests'][number],
): Case {
  if (!totals) return { ...test, outcome: 'withheld', note: null };
  const { OK, NO, OT, lineOnly, skippedChecks } = totals;
  const note = [
    `${NO} of ${OK + NO} failed`,
    ...(OT > 0 ? [`${OT} ran out of time`] : []),
    ...passNotes(report, origin, totals),
  ].join('; ');
  const details =
    report.kind === 'event-named'
      ? report.sessions
          .filter((line) => line.origin === origin && line.failed.includes(test.id))
          .map(({ deviceIds }) => `Failed between ${namesOf(deviceIds, report.devices)}`)
      : [];
  const outcome = NO > 0 ? 'NO' : OT > 0 ? 'OT' : OK > 0 ? 'OK' : 'not run';
  return { ...test, outcome, note, details, lineOnly, skippedChecks };
}
