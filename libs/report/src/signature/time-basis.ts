import type { X509Certificate } from 'node:crypto';
import { type CertificateInfo, describeCertificate } from './certificates';
import { isTrustedStamp, type TimeStamp } from './time-stamp';

/** Whose word the time of signing is, and what follows for a certificate that has run out. */
export interface TimeBasis {
  /** The signer's certificate has run out by now. */
  expired: boolean;
  /** An authority's word that the signature existed at `at`. Only a claim unless `trusted`. */
  timeStamp: { at: string; authority: CertificateInfo; trusted: boolean } | null;
  /** The same in words. */
  timeNote: string;
}

export function timeBasisOf(
  signer: X509Certificate,
  stamp: TimeStamp | null,
  trustedAuthorities: readonly X509Certificate[],
): TimeBasis {
  const end = new Date(signer.validTo);
  const expired = end < new Date();
  const timeStamp = stamp && {
    at: stamp.at.toISOString(),
    authority: describeCertificate(stamp.authority),
    trusted: isTrustedStamp(stamp, trustedAuthorities),
  };
  const whose = !timeStamp
    ? "The time of signing is the signer's own word: this file has no time stamp."
    : timeStamp.trusted
      ? 'A trusted time-stamping authority confirms that the signature existed at the time of its stamp.'
      : "The time of signing is the signer's own word: the authority behind its time stamp is not among those trusted here.";
  const consequence = !timeStamp?.trusted
    ? 'and nothing proves that the report was signed before then'
    : stamp!.at <= end
      ? 'after the report was signed'
      : 'before the time stamp was made';
  const expiry = expired
    ? ` The certificate expired on ${end.toISOString().slice(0, 10)}, ${consequence}.`
    : '';
  return { expired, timeStamp, timeNote: whose + expiry };
}
