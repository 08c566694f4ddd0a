import { X509Certificate } from 'node:crypto';
import { InputError } from '#errors';
import { sha256 } from './canonical';

export interface CertificateInfo {
  /** The common name. Anyone can put any name in a certificate: only the fingerprint identifies it. */
  name: string;
  subject: string;
  issuer: string;
  /** SHA-256 of the certificate, in lower-case hex. */
  fingerprint: string;
  notBefore: string;
  notAfter: string;
}

const PEM = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** Reads one or more PEM certificates, or one in DER. */
export function readCertificates(source: string | Uint8Array): X509Certificate[] {
  const bytes = Buffer.from(source);
  // Without its zeros, the ASCII in a UTF-16 file is ASCII again.
  const blocks = bytes.toString('latin1').replaceAll('\0', '').match(PEM) ?? [bytes];
  try {
    return blocks.map((block) => new X509Certificate(block));
  } catch {
    throw new InputError('That is not a certificate. Give an X.509 certificate in PEM or DER form.');
  }
}

/** Names reach terminals, where a control character could overwrite the verdict beside them. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]+/gu, ' ').slice(0, 300);
}

export function describeCertificate(certificate: X509Certificate): CertificateInfo {
  const joined = (name: string | undefined): string =>
    oneLine((name ?? '').replaceAll('\n', ', ').replace(/\\([,+"<>;\\])/g, '$1'));
  const commonName = /^CN=(.*)$/m.exec(certificate.subject ?? '')?.[1].replace(/\\(.)/g, '$1');
  return {
    name: commonName ? oneLine(commonName) : joined(certificate.subject),
    subject: joined(certificate.subject),
    issuer: joined(certificate.issuer),
    fingerprint: sha256(certificate.raw),
    notBefore: new Date(certificate.validFrom).toISOString(),
    notAfter: new Date(certificate.validTo).toISOString(),
  };
}

export function isValidAt(certificate: X509Certificate, time: Date): boolean {
  return new Date(certificate.validFrom) <= time && time <= new Date(certificate.validTo);
}

/**
 * Trust goes by the certificate itself or by the signature of its direct issuer, never by a name. Issuers that
 * the report brings along count for nothing.
 * @param signedAt The signer's own time, and that of a trusted time stamp.
 */
export function judgeTrust(
  signer: X509Certificate,
  signedAt: readonly Date[],
  trusted: readonly X509Certificate[],
): { trusted: boolean; reason: string } {
  const no = (why: string): { trusted: false; reason: string } => ({
    trusted: false,
    reason: `The report is intact, but ${why}.`,
  });
  if (trusted.length === 0) return no('no trusted certificate was given, so anyone may have signed it');
  const vouches = (anchor: X509Certificate): boolean =>
    anchor.raw.equals(signer.raw) ||
    (anchor.ca && signer.checkIssued(anchor) && signer.verify(anchor.publicKey));
  const anchors = trusted.filter(vouches);
  if (anchors.length === 0) {
    return trusted.some((anchor) => anchor.subject === signer.subject)
      ? no('its certificate only has the same name as the trusted one and is a different certificate')
      : no('its signer is not one that you trust');
  }
  const wasValid = (certificate: X509Certificate): boolean =>
    signedAt.every((time) => isValidAt(certificate, time));
  if (!wasValid(signer) || !anchors.some(wasValid)) {
    return no('the certificate was not valid at the time of signing');
  }
  return { trusted: true, reason: 'The report is intact and its signer is trusted.' };
}
