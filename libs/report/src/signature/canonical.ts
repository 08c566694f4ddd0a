import { createHash } from 'node:crypto';
import canonicalize from 'canonicalize';

/** The RFC 8785 form: the same bytes however the JSON was indented or ordered. */
export function canonicalBytes(value: object): Buffer {
  return Buffer.from(canonicalize(value) ?? '');
}

export function sha256(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** A report's identity: the SHA-256 of its canonical form, in lower-case hex. */
export function reportHash(report: object): string {
  return sha256(canonicalBytes(report));
}
