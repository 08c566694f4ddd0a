import type { Content } from 'pdfmake/interfaces';
import { NG_TESTS_ARE_OURS } from '../build/head';
import type { Report } from '../model/report';
import type { CertificateInfo } from '../signature/certificates';
import { KIND_NAMES, localTime, plural } from '../wording';
import { BAD, banner, MARGIN, MUTED, NAVY, QUIET, small, WIDTH } from './theme';

export function titleBlock(report: Report, signer: CertificateInfo | null): Content[] {
  const { event, kind, title, basis, revision, issuedAt, unapprovedSessions } = report;
  const dates = [...new Set([event.startsOn, event.endsOn])].join(' to ');
  const where = [kind.startsWith('event') ? null : event.name, event.venue, dates];
  const session = kind === 'session' ? report.session : null;
  const held = [
    session?.startsAt && `Session of ${localTime(session.startsAt, event.timeZone)}`,
    session?.testBed && `Test bed: ${session.testBed}`,
  ];
  const issued = [
    basis.standard,
    'Not a type approval',
    `Revision ${revision} of ${localTime(issuedAt, event.timeZone)}`,
    signer && `Signed by ${signer.name}`,
  ];
  const about = [held, issued].map((line) => line.filter(Boolean).join(' · ')).filter(Boolean);
  const why =
    unapprovedSessions > 0
      ? `The results of ${plural(unapprovedSessions, 'session')} are not approved.`
      : 'This is a preview.';
  const profiles =
    basis.codingProfiles.length > 0 ? ` Coding profile: ${basis.codingProfiles.join(', ')}.` : '';
  const simulated = session?.origin === 'simulated' || (kind === 'device' && report.device.simulated);
  return [
    {
      text: `eCall interoperability · ${KIND_NAMES[kind]}`,
      fontSize: 8,
      bold: true,
      color: MUTED,
    },
    { text: title, fontSize: title.length > 60 ? 15 : 20, bold: true, color: NAVY, margin: [0, 4, 0, 3] },
    { text: where.filter(Boolean).join(' · '), fontSize: 10 },
    { ...small(about.join('\n')), margin: [0, 2, 0, 6] },
    { canvas: [{ type: 'rect', x: 0, y: 0, w: WIDTH, h: 1.5, color: NAVY }], margin: [0, 0, 0, 6] },
    ...(signer ? [] : [banner(`Unsigned draft. ${why} Do not rely on it or pass it on.`, BAD)]),
    ...(simulated
      ? [banner(`These results were obtained with a simulator, not between real devices.${profiles}`, QUIET)]
      : []),
    ...(basis.statements.includes(NG_TESTS_ARE_OURS) ? [banner(NG_TESTS_ARE_OURS, QUIET)] : []),
  ];
}

export function footer(report: Report, hash: string, page: number, pages: number): Content {
  const state = report.status === 'draft' ? 'unsigned draft' : `revision ${report.revision} · ${hash}`;
  return {
    columns: [
      { text: `${KIND_NAMES[report.kind]} · ${state}`, width: '*' },
      { text: `Page ${page} of ${pages}`, width: 70, alignment: 'right' },
    ],
    fontSize: 7,
    color: MUTED,
    margin: [MARGIN, 16, MARGIN, 0],
  };
}
