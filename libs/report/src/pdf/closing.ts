import type { Content } from 'pdfmake/interfaces';
import { NG_TESTS_ARE_OURS } from '../build/head';
import type { Report } from '../model/report';
import { rulesFacts } from '../rules-wording';
import type { CertificateInfo } from '../signature/certificates';
import { readingPlace } from '../wording';
import { marked } from './parts';
import { facts, heading, mono, NAVY, small, table } from './theme';

export interface Signing {
  hash: string;
  /** Null for a draft. */
  signer: CertificateInfo | null;
  /** The address of the organiser's service. */
  publicUrl?: string;
}

const QR_SIZE = 100;

export function closingSections(report: Report, signing: Signing): Content[] {
  // Kept together, they fill enough of the last page.
  const stack = [basisOf(report), ...signature(report, signing)];
  return [readings(report), { stack, unbreakable: true }];
}

function readings({ basis }: Report): Content {
  return table(
    [
      ['Place', 105],
      ['Reading', '*'],
    ],
    basis.readings.map((reading) => [
      small(readingPlace(reading)),
      marked({ text: reading.text, fontSize: 7.5 }, reading),
    ]),
    heading(basis.statements.includes(NG_TESTS_ARE_OURS) ? 'Readings' : 'Readings of the standard'),
    small('Where the text is silent or unclear, the results follow these readings.'),
  );
}

function basisOf(report: Report): Content {
  const { basis, event } = report;
  const legend = small('Thresholds are given as High Quality / Standard / Basic.');
  return facts(
    [
      basis.catalogs
        ? [
            'Catalogue',
            { stack: basis.catalogs.flatMap((of) => [`${of.version}: ${of.standard}`, mono(of.hash)]) },
          ]
        : ['Standard', `${basis.standard} (catalogue ${basis.catalogVersion})`],
      ['Remarks', basis.statements.join('\n')],
      ['Coding profile', basis.codingProfiles.join(', ') || 'None recorded.'],
      ...rulesFacts(report),
      ['Times', `Local to ${event.timeZone}.`],
    ],
    heading('Basis of this report'),
    ...(basis.rules?.some(({ thresholds }) => thresholds.length > 0) ? [legend] : []),
  );
}

function signature({ replaces }: Report, { hash, signer, publicUrl }: Signing): Content[] {
  if (!signer) return [];
  const howToCheck = [
    "What is printed here proves nothing; the file's signature does. Get the certificate from the organiser, not from whoever sent you this report, and run:",
    { ...mono('ecall-interop verify REPORT.pdf --trust organiser.pem'), margin: [0, 3, 0, 3] },
    'The full record is attached to this file as report.json.',
  ] satisfies Content[];
  return [
    facts(
      [
        ['Signer', signer.subject],
        ['Certificate SHA-256', mono(signer.fingerprint)],
        ['Report hash', mono(hash)],
        ...(replaces ? [['Replaces', mono(replaces)] as const] : []),
        ['How to check', { stack: howToCheck }],
        ['Is it current?', statusPage(hash, publicUrl)],
      ],
      heading('Signature'),
    ),
  ];
}

function statusPage(hash: string, publicUrl?: string): Content {
  const purpose =
    "The organiser's service tells from the hash whether this report has been replaced or revoked";
  if (!publicUrl) return `${purpose}.`;
  const page = `${publicUrl.replace(/\/+$/, '')}/verify`;
  const link = `${page}?hash=${hash}`;
  const stack: Content[] = [
    `${purpose}. Scan the code, or enter the hash at:`,
    { ...mono(page), link, color: NAVY, margin: [0, 3, 0, 3] },
    "Make sure that this address is the organiser's.",
  ];
  // A scanner needs white all round the code.
  const code = { width: QR_SIZE, stack: [{ qr: link, fit: QR_SIZE, eccLevel: 'M' as const }] };
  return {
    columns: [
      { width: 280, stack },
      { ...code, margin: [0, 6, 0, 6] },
    ],
    columnGap: 12,
  };
}
