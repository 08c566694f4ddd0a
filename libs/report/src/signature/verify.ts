import { z } from 'zod';
import { InputError } from '#errors';
import { reportHash } from './canonical';
import {
  type CertificateInfo,
  describeCertificate,
  judgeTrust,
  oneLine,
  readCertificates,
} from './certificates';
import { verifyCms } from './cms';
import { type JwsSigner, verifyDetached } from './jws';
import { attachedRecord, splitSignedPdf } from './pades';
import { Refusal } from './refusal';
import { parseStrictJson } from './strict-json';
import { type TimeBasis, timeBasisOf } from './time-basis';
import type { TimeStamp } from './time-stamp';

export const MAX_REPORT_BYTES = 32 * 1024 * 1024;

/** Only a valid file has the fields of `TimeBasis`. */
export interface Verification extends Partial<TimeBasis> {
  /** The file is exactly what its signer signed, whoever that is. */
  valid: boolean;
  /** Valid, and signed with one of the trusted certificates. */
  trusted: boolean;
  /** The name in the certificate; only a claim unless `trusted`. Null unless `valid`, like all that follows. */
  signer: string | null;
  reason: string;
  certificate: CertificateInfo | null;
  /** By the signer's own clock. */
  signedAt: string | null;
  report: { hash: string; kind: string; title: string; revision: number; replaces: string | null } | null;
}

// Only what every format version has, so that this release can check older and newer reports.
const headSchema = z.object({
  kind: z.string().transform(oneLine),
  title: z.string().transform(oneLine),
  revision: z.number().int(),
  replaces: z.hash('sha256').nullable(),
});

interface Intact extends JwsSigner {
  report: object;
  stamp: TimeStamp | null;
}

/**
 * Checks a report, PDF or JSON, with no network.
 * @param trusted The contents of certificate files, each PEM (one or more certificates) or DER.
 * @param trustedAuthorities Likewise, for time stamps. They are apart, or an authority's root would vouch for signers too.
 * @throws InputError where the file is nothing like a report. A damaged report is an answer, not an error.
 */
export async function verifyReport(
  file: Uint8Array,
  trusted: readonly (string | Uint8Array)[] = [],
  trustedAuthorities: readonly (string | Uint8Array)[] = [],
): Promise<Verification> {
  if (file.length > MAX_REPORT_BYTES) {
    throw new InputError(`A report can be at most ${MAX_REPORT_BYTES / 2 ** 20} MiB.`);
  }
  const anchors = trusted.flatMap(readCertificates);
  const authorities = trustedAuthorities.flatMap(readCertificates);
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  try {
    const { report, chain, signedAt, stamp } = await (isPdf(bytes) ? openPdf(bytes) : openJson(bytes));
    const head = headSchema.safeParse(report);
    if (!head.success) throw new Refusal('What was signed is not a report.');
    const certificate = describeCertificate(chain[0]);
    const time = timeBasisOf(chain[0], stamp, authorities);
    const trust = judgeTrust(chain[0], time.timeStamp?.trusted ? [signedAt, stamp!.at] : [signedAt], anchors);
    return {
      valid: true,
      trusted: trust.trusted,
      signer: certificate.name,
      // A program that shows only the reason must not hide an expiry.
      reason: time.expired ? `${trust.reason} ${time.timeNote}` : trust.reason,
      certificate,
      signedAt: signedAt.toISOString(),
      report: { hash: reportHash(report), ...head.data },
      ...time,
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const reason = oneLine(error.message);
    return {
      valid: false,
      trusted: false,
      signer: null,
      reason,
      certificate: null,
      signedAt: null,
      report: null,
    };
  }
}

/** Lenient, so that a PDF with a damaged header is refused as a changed report. */
function isPdf(bytes: Buffer): boolean {
  if (/^\W*\{/.test(bytes.toString('latin1', 0, 16)) && !bytes.subarray(0, 16).includes('PDF')) return false;
  return bytes.subarray(0, 1024).includes('%PDF-') || bytes.subarray(-1024).includes('\n%%EOF');
}

async function openPdf(pdf: Buffer): Promise<Intact> {
  const { cms, content } = splitSignedPdf(pdf);
  const record = await openRecord(decode(attachedRecord(pdf, MAX_REPORT_BYTES)));
  const stamp = verifyCms(cms, content, record.chain);
  if (record.pdfStamped !== (stamp !== null)) {
    throw new Refusal(`A time stamp was ${stamp ? 'added to' : 'taken from'} the PDF after it was signed.`);
  }
  return { ...record, stamp };
}

function openJson(bytes: Buffer): Promise<Intact> {
  const text = bytes.toString('latin1').replaceAll('\0', '');
  if (
    !text.includes('"ecall-interop-report"') &&
    !(text.includes('"report"') && text.includes('"signature"'))
  ) {
    throw new InputError('That is not a report. Give the PDF or the JSON file of an ecall-interop report.');
  }
  return openRecord(decode(bytes));
}

/** UTF-8, or UTF-16 with a byte-order mark as Windows PowerShell saves it. */
function decode(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Refusal('The JSON is not valid UTF-8: it was changed or saved in another encoding.');
  }
}

async function openRecord(text: string): Promise<Intact> {
  const { report, signature, ...others } = (parseStrictJson(text) ?? {}) as Record<string, unknown>;
  if (typeof report !== 'object' || report === null) throw new Refusal('The file has no "report" member.');
  if (typeof signature !== 'string') throw new Refusal('The report is not signed: it is only a draft.');
  if (Object.keys(others).length > 0) throw new Refusal('The file holds content outside the signed report.');
  return { report, stamp: null, ...(await verifyDetached(report, signature)) };
}
