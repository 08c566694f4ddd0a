import { sign } from 'node:crypto';
import { inflateSync } from 'node:zlib';
import { algorithmFor, type OpenKey } from './keys';
import { Refusal } from './refusal';
import { MAX_TOKEN_BYTES } from './time-stamp';
import { requestTimeStamp, type TimeStampAuthority } from './time-stamp-request';

const MAX_SIGNATURE_BYTES = 128 * 1024;
const ATTACHMENT = '\n/Type /EmbeddedFile\n';

/** Adds a PAdES baseline signature (EN 319 142-1) over the whole file: B-T with an authority, else B-B. */
export async function signPdf(
  pdf: Uint8Array,
  key: OpenKey,
  now: Date,
  authority?: TimeStampAuthority,
): Promise<Buffer> {
  const { PDF } = await import('@libpdf/core');
  const { hash, jws } = algorithmFor(key.privateKey);
  const [certificate, ...certificateChain] = key.chain.map(({ raw }) => new Uint8Array(raw));
  const document = await PDF.load(new Uint8Array(pdf));
  let signature: Uint8Array;
  const { bytes } = await document.sign({
    signer: {
      certificate,
      certificateChain,
      keyType: jws === 'RS256' ? 'RSA' : 'EC',
      signatureAlgorithm: jws === 'RS256' ? 'RSASSA-PKCS1-v1_5' : 'ECDSA',
      sign: (data) => Promise.resolve((signature = new Uint8Array(sign(hash, data, key.privateKey)))),
    },
    subFilter: 'ETSI.CAdES.detached',
    digestAlgorithm: hash,
    signingTime: now,
    timestampAuthority: authority && {
      timestamp: (digest) => requestTimeStamp(authority, signature, digest, hash),
    },
    estimatedSize:
      key.chain.reduce((sum, { raw }) => sum + raw.length, 4096) + (authority ? MAX_TOKEN_BYTES : 0),
  });
  return Buffer.from(bytes);
}

/**
 * Splits a PDF into its last signature and the bytes that it covers, which must be all the others.
 * This file finds things by position and follows none of the PDF's references: the input is a stranger's.
 */
export function splitSignedPdf(pdf: Buffer): { cms: Buffer; content: Buffer[] } {
  const at = pdf.lastIndexOf('/ByteRange');
  if (at < 0) throw new Refusal('The PDF is not signed: it is a draft, or a printed or re-saved copy.');
  const range = /^\/ByteRange\s*\[\s*0\s+(\d+)\s+(\d+)\s+(\d+)\s*\]/.exec(
    pdf.toString('latin1', at, at + 80),
  );
  const [gapStart, gapEnd, tail] = range?.slice(1).map(Number) ?? [];
  if (gapEnd + tail < pdf.length) throw new Refusal('Content was added to the PDF after it was signed.');
  if (gapEnd + tail > pdf.length) throw new Refusal('The PDF is shorter than when it was signed.');
  const gap = gapEnd - gapStart <= 2 * MAX_SIGNATURE_BYTES ? pdf.toString('latin1', gapStart, gapEnd) : '';
  if (!/^<[0-9A-F]+>$/.test(gap) || gap.length % 2 !== 0)
    throw new Refusal("The PDF's signature is damaged.");
  return {
    cms: Buffer.from(gap.slice(1, -1), 'hex'),
    content: [pdf.subarray(0, gapStart), pdf.subarray(gapEnd)],
  };
}

/** The JSON record: the PDF's one attachment. */
export function attachedRecord(pdf: Buffer, maxBytes: number): Buffer {
  const at = pdf.indexOf(ATTACHMENT);
  if (at < 0) throw new Refusal('The PDF has no report record attached.');
  if (pdf.includes(ATTACHMENT, at + 1)) throw new Refusal('The PDF has more than one attachment.');
  try {
    const start = pdf.indexOf('\nstream\n', at) + '\nstream\n'.length;
    return inflateSync(pdf.subarray(start), { maxOutputLength: maxBytes });
  } catch {
    throw new Refusal('The record attached to the PDF is damaged or too large.');
  }
}
