import type { Sheet } from '#tabular';
import type { SessionReport } from '../model/session';
import { namesOf, testNote } from '../wording';
import {
  CATALOG,
  catalogCells,
  ifsSheet,
  kpiSheet,
  LINE_ONLY,
  OWN,
  ownCells,
  RESULT_DETAILS,
  resultDetails,
  sheet,
} from './sheet-parts';

export function sessionSheets(report: SessionReport): Sheet[] {
  const tests = report.sheets.flatMap(({ technology, tests }) => tests.map((test) => ({ technology, test })));
  const log = tests.flatMap(({ technology, test }) =>
    test.runs.flatMap((run) =>
      run.log.map((row) => [
        technology,
        test.id,
        run.attempt,
        row.call,
        row.type,
        row.step,
        row.result,
        row.withdrawn,
        row.at,
        row.by,
        row.source,
        row.evidence?.expected ?? null,
        row.evidence?.seen ?? null,
        row.comment,
        row.evidence?.lineOnly ?? false,
        row.evidence?.finding ?? null,
        ...catalogCells(report, run),
      ]),
    ),
  );
  const { approvals, disputes, ruling } = report;
  return [
    sheet(
      'Results',
      ['Technology', 'Test', 'Title', 'Verdict', 'Origin', 'Attempts', 'Note', LINE_ONLY, ...RESULT_DETAILS],
      tests.map(({ technology, test }) => [
        technology,
        test.id,
        test.title,
        test.outcome,
        report.session.origin,
        test.runs.length,
        testNote(test),
        test.runs.at(-1)?.lineOnly?.join(', ') ?? null,
        ...resultDetails(report, test, test.runs.at(-1)),
      ]),
    ),
    sheet(
      'Steps',
      [
        'Technology',
        'Test',
        'Attempt',
        'Round',
        'Entry',
        'Step',
        'Result',
        'Withdrawn',
        'At',
        'By',
        'Source',
        'Expected',
        'Seen',
        'Comment',
        LINE_ONLY,
        'Finding',
        ...CATALOG,
      ],
      log,
    ),
    kpiSheet(report, report.kpis),
    sheet(
      'Calls',
      [
        'At',
        'Origin',
        'Technology',
        'Test',
        'IVS',
        'Kind',
        'Established',
        'Voice',
        'MSD',
        'Blocked s',
        'MSD s',
        ...OWN,
      ],
      report.calls.map((c) => [
        c.at,
        c.origin,
        c.technology,
        c.testId,
        namesOf(c.ivsId ? [c.ivsId] : [], report.devices),
        c.kind,
        c.established,
        c.voiceUntried ? 'not tried' : c.voice,
        c.msd,
        c.blockedSeconds,
        c.msdSeconds,
        ...ownCells(c),
      ]),
    ),
    ifsSheet(report.devices),
    sheet(
      'MSDs',
      ['Technology', 'Test', 'Sent', 'Received', 'Identical', 'Findings'],
      report.msds.map((m) => [
        m.technology,
        m.testId,
        m.sentHex,
        m.receivedHex,
        m.identical,
        m.findings.join('\n'),
      ]),
    ),
    sheet(
      'Comments',
      ['Technology', 'Test', 'At', 'By', 'Comment'],
      report.comments.map((c) => [c.technology, c.testId, c.at, c.by, c.text]),
    ),
    sheet(
      'Evidence',
      ['Technology', 'Test', 'File', 'SHA-256'],
      report.evidence.map((e) => [e.technology, e.testId, e.name, e.sha256]),
    ),
    sheet(
      'Approvals',
      ['Decision', 'Party', 'At', 'By', 'Reason'],
      [
        ...approvals.map(({ company, at, by }) => ['approved', company, at, by, null]),
        ...disputes.map(({ company, at, by, reason }) => ['disputed', company, at, by, reason]),
        ...(ruling ? [[ruling.outcome, 'Organiser', ruling.at, ruling.by, ruling.text]] : []),
      ],
    ),
  ];
}
