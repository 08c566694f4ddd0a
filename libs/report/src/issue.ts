import { InputError } from '#errors';
import type { Report, ReportFile } from './model/report';
import { renderPdf } from './pdf/render';
import { reportHash } from './signature/canonical';
import { signDetached } from './signature/jws';
import { describeKey, openKey, type SigningKey } from './signature/keys';
import { signPdf } from './signature/pades';
import type { TimeStampAuthority } from './signature/time-stamp-request';
import { MAX_REPORT_BYTES, verifyReport } from './signature/verify';
import { plural } from './wording';

export interface PdfOptions {
  /** Paths of TrueType or OpenType fonts for the characters that DejaVu Sans lacks. */
  fonts?: readonly string[];
  /** The service's address. A signed PDF prints the link to its verify page. */
  publicUrl?: string;
}

export interface SigningOptions extends PdfOptions {
  /** Given this, the PDF gets its time stamp or nothing is signed. */
  timeStampAuthority?: TimeStampAuthority;
}

export interface SignedReport {
  hash: string;
  json: Buffer;
  pdf: Buffer;
}

const serialise = (file: ReportFile): Buffer => Buffer.from(`${JSON.stringify(file, null, 2)}\n`);

/** Signs the JSON record, then the PDF that shows and carries it. */
export async function signReport(
  report: Report,
  key: SigningKey,
  { fonts = [], publicUrl, timeStampAuthority }: SigningOptions = {},
): Promise<SignedReport> {
  if (report.status !== 'final') {
    const { unapprovedSessions: count } = report;
    throw new InputError(
      count > 0
        ? `The results of ${plural(count, 'session')} are not approved, so the report can only be a draft.`
        : 'A draft cannot be signed.',
    );
  }
  const now = new Date();
  const open = openKey(key, now);
  const hash = reportHash(report);
  const json = serialise({ report, signature: await signDetached(report, open, now, !!timeStampAuthority) });
  if (json.length > MAX_REPORT_BYTES) {
    throw new InputError(
      `The report's record is larger than the limit of ${MAX_REPORT_BYTES / 2 ** 20} MiB.`,
    );
  }
  const pages = await renderPdf({ report, hash, record: json, signer: describeKey(key), fonts, publicUrl });
  const pdf = await signPdf(pages, open, now, timeStampAuthority);
  // Better to fail here than in front of a vendor's customer.
  const check = await verifyReport(pdf, [key.certificates]);
  if (!check.trusted) throw new Error(`A report that was just signed does not verify: ${check.reason}`);
  return { hash, json, pdf };
}

/** Whatever has no signature says that it is a draft. */
const asDraft = (report: Report): Report => ({ ...report, status: 'draft' });

export function draftJson(report: Report): Buffer {
  return serialise({ report: asDraft(report), signature: null });
}

export function draftPdf(report: Report, { fonts = [] }: PdfOptions = {}): Promise<Buffer> {
  const draft = asDraft(report);
  return renderPdf({ report: draft, hash: reportHash(draft), record: draftJson(draft), signer: null, fonts });
}
