import { InputError } from '#errors';
import { readCertificates, type SigningOptions } from '#report';
import type { Config } from '../../platform/config';

/** The files of certificates by which this service trusts a time stamp. */
export function trustedAuthorities({ timeStampCertificates }: Config): Uint8Array[] {
  if (!timeStampCertificates) return [];
  try {
    readCertificates(timeStampCertificates);
  } catch {
    throw new InputError(
      'The file that ECALL_TSA_CERTIFICATES names holds no certificate in PEM or DER form.',
    );
  }
  return [timeStampCertificates];
}

export function signingOptions({
  publicUrl,
  timeStampUrl,
  timeStampCertificates,
}: Config): Omit<SigningOptions, 'fonts'> {
  return {
    publicUrl,
    timeStampAuthority: timeStampUrl ? { url: timeStampUrl, certificates: timeStampCertificates } : undefined,
  };
}
