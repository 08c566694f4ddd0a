import type { Cell, Sheet } from '#tabular';
import { deviceLabel } from '../build/devices';
import type { Device, Totals } from '../model/common';
import type { Kpi, KpiPool } from '../model/kpi';
import type { DeviceReport, EventReport, NamedEventReport } from '../model/overviews';
import type { Report } from '../model/report';
import type { SessionReport } from '../model/session';
import { namesOf, testNote } from '../wording';

const sheet = (name: string, header: string[], rows: Cell[][]): Sheet => ({ name, rows: [header, ...rows] });

const TOTALS = ['OK', 'NO', 'NA', 'OT', 'Open', 'Success %', 'NA share %', 'OT share %'];
const totalsCells = (t: Totals | null): Cell[] =>
  t ? [t.OK, t.NO, t.NA, t.OT, t.open, t.success, t.naShare, t.otShare] : TOTALS.map(() => null);

const KPI = [
  'KPI',
  'Value',
  'Unit',
  'n',
  'Successes',
  'Interval low',
  'Interval high',
  'Grade',
  'Established',
  'Clean calls needed',
  'National grades',
];
const kpiCells = (k: Kpi): Cell[] => [
  k.kpi,
  k.value,
  k.unit,
  k.n,
  k.counts?.successes ?? null,
  k.interval?.low ?? null,
  k.interval?.high ?? null,
  k.grade,
  k.supported,
  k.callsNeeded,
  k.national.map(({ name, grade }) => `${name}: ${grade ?? 'none'}`).join('; '),
];

/** A report as tables. The first holds its results. */
export function sheetsOf(report: Report): Sheet[] {
  if (report.kind === 'session') return sessionSheets(report);
  return report.kind === 'device' ? deviceSheets(report) : eventSheets(report);
}

function kpiSheet(pools: readonly KpiPool[]): Sheet {
  const rows = pools.flatMap(({ origin, label, kpis }) =>
    kpis.map((kpi) => [origin, label, ...kpiCells(kpi)]),
  );
  return sheet('KPIs', ['Origin', 'Calls', ...KPI], rows);
}

function ifsSheet(devices: readonly Device[]): Sheet {
  const rows = devices.flatMap((device) =>
    device.revisions.flatMap(({ number, hardware, software, ifs }) =>
      ifs.map((item) => [
        device.role,
        deviceLabel(device),
        number,
        hardware,
        software,
        item.id,
        item.status,
        item.answer,
        item.deviation,
      ]),
    ),
  );
  return sheet(
    'IFS',
    ['Role', 'Device', 'Revision', 'Hardware', 'Software', 'Item', 'Status', 'Answer', 'Deviation'],
    rows,
  );
}

function sessionSheets(report: SessionReport): Sheet[] {
  const tests = report.sheets.flatMap(({ technology, tests }) => tests.map((test) => ({ technology, test })));
  const log = tests.flatMap(({ technology, test }) =>
    test.runs.flatMap(({ attempt, log }) =>
      log.map((row) => [
        technology,
        test.id,
        attempt,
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
      ]),
    ),
  );
  const { approvals, disputes, ruling } = report;
  return [
    sheet(
      'Results',
      ['Technology', 'Test', 'Title', 'Verdict', 'Origin', 'Attempts', 'Note'],
      tests.map(({ technology, test }) => [
        technology,
        test.id,
        test.title,
        test.outcome,
        report.session.origin,
        test.runs.length,
        testNote(test),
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
      ],
      log,
    ),
    kpiSheet(report.kpis),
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
      ],
      report.calls.map((c) => [
        c.at,
        c.origin,
        c.technology,
        c.testId,
        namesOf(c.ivsId ? [c.ivsId] : [], report.devices),
        c.kind,
        c.established,
        c.voice,
        c.msd,
        c.blockedSeconds,
        c.msdSeconds,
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

function deviceSheets({ matrix, partners, sessions, kpis, device }: DeviceReport): Sheet[] {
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
      matrix.rows.map(({ id, cells }) => [id, ...cells.map((cell) => cell?.outcome ?? null)]),
    ),
    sheet(
      'Sessions',
      ['Session', 'Starts', 'Partner', 'Origin', 'Approval', ...TOTALS],
      sessions.map((s) => [
        s.id,
        s.startsAt,
        namesOf(s.deviceIds, partners),
        s.origin,
        s.approval,
        ...totalsCells(s.totals),
      ]),
    ),
    kpiSheet(kpis),
    ifsSheet([device]),
  ];
}

function eventSheets(report: EventReport | NamedEventReport): Sheet[] {
  const totals = [
    sheet(
      'Results',
      ['Origin', 'Group', 'Test', 'Title', 'Withheld', ...TOTALS],
      report.results.flatMap(({ origin, tests }) =>
        tests.map((t) => [origin, t.group, t.id, t.title, !t.totals, ...totalsCells(t.totals)]),
      ),
    ),
    sheet(
      'Groups',
      ['Origin', 'Group', ...TOTALS],
      report.results.flatMap(({ origin, groups, totals }) =>
        [...groups, { group: 'all', totals }].map((g) => [origin, g.group, ...totalsCells(g.totals)]),
      ),
    ),
    sheet(
      'KPI spread',
      ['Origin', ...KPI, 'Pairs', 'Lower quartile', 'Median', 'Upper quartile'],
      report.kpiSpread.flatMap(({ origin, kpis }) =>
        kpis.flatMap(({ pooled, quartiles: q }) =>
          pooled ? [[origin, ...kpiCells(pooled), ...(q ? [q.pairs, q.lower, q.median, q.upper] : [])]] : [],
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
      ['Role', 'Device', 'Company', 'Origin', ...TOTALS],
      devices.flatMap((d) =>
        d.totals.map(({ origin, totals }) => [d.role, d.name, d.company, origin, ...totalsCells(totals)]),
      ),
    ),
    sheet(
      'Sessions',
      ['Session', 'Starts', 'Devices', 'Origin', 'Approval', ...TOTALS, 'Failed tests'],
      sessions.map((s) => [
        s.id,
        s.startsAt,
        namesOf(s.deviceIds, devices),
        s.origin,
        s.approval,
        ...totalsCells(s.totals),
        s.failed.join(', '),
      ]),
    ),
    kpiSheet(kpis),
  ];
}
