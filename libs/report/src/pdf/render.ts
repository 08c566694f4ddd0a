import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces';
import type { Report } from '../model/report';
import { oneLine } from '../signature/certificates';
import { KIND_NAMES, plural } from '../wording';
import { closingSections, type Signing } from './closing';
import { deviceContent } from './device';
import { eventContent } from './event';
import { Typesetter } from './fonts';
import { footer, titleBlock } from './frame';
import { sessionContent } from './session';
import { banner, INK, MARGIN, WARN } from './theme';

export interface PdfInput extends Signing {
  report: Report;
  /** The JSON file to attach. */
  record: Buffer;
  fonts: readonly string[];
}

type Pdfmake = typeof import('pdfmake');

export async function renderPdf({ report, record, fonts, ...signing }: PdfInput): Promise<Buffer> {
  const { hash, signer } = signing;
  const typesetter = await Typesetter.load(fonts);
  const top = typesetter.set(titleBlock(report, signer));
  const body = typesetter.set([...contentOf(report), ...closingSections(report, signing)]);
  const issuedAt = new Date(report.issuedAt);
  const attachment = {
    src: record,
    type: 'application/json',
    relationship: 'Source',
    creationDate: issuedAt,
  };
  const definition = {
    version: '1.7',
    language: 'en',
    info: {
      title: oneLine(`${KIND_NAMES[report.kind]}: ${report.title}`),
      creator: 'ecall-interop',
      creationDate: issuedAt,
    },
    pageSize: 'A4',
    pageMargins: [MARGIN, MARGIN, MARGIN, 50],
    defaultStyle: { font: 'Sans', fontSize: 8.5, color: INK, lineHeight: 1.05 },
    content: [...top, ...missingCharacters(typesetter.missing.size), ...body],
    footer: (page: number, pages: number) => footer(report, hash, page, pages),
    ...(!signer && { watermark: { text: 'DRAFT', color: '#a11616', opacity: 0.07, bold: true } }),
    files: { 'report.json': attachment },
  };

  // An instance of our own: the module's one holds its fonts for the whole process.
  const { default: shared } = await import('pdfmake');
  const pdfmake = new (shared.constructor as new () => Pdfmake)();
  const fontFiles = Object.values(typesetter.fonts).flatMap((family) => [family.normal, family.bold]);
  pdfmake.setFonts(typesetter.fonts);
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => fontFiles.includes(path));
  return pdfmake.createPdf(definition as unknown as TDocumentDefinitions).getBuffer();
}

function contentOf(report: Report): Content[] {
  if (report.kind === 'session') return sessionContent(report);
  return report.kind === 'device' ? deviceContent(report) : eventContent(report);
}

function missingCharacters(count: number): Content[] {
  const text = `No installed font has ${plural(count, 'character')} of this report; each is shown as [U+code], and the attached record holds the text as written. The organiser can put a font in the folder "fonts" of the service's data folder.`;
  return count === 0 ? [] : [banner(text, WARN)];
}
