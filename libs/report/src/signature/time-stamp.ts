import { constants, createHash, verify, X509Certificate } from 'node:crypto';
import type * as asn1 from 'asn1js';
import { isValidAt } from './certificates';
import {
  attribute,
  bytesOf,
  children,
  hasTag,
  messageDigest,
  type Node,
  octets,
  oidOf,
  parse,
  signedBytes,
} from './der';
import { Refusal } from './refusal';

export const MAX_TOKEN_BYTES = 24 * 1024;
const MAX_CERTIFICATES = 10;

const TST_INFO = '1.2.840.113549.1.9.16.1.4';
const SIGNING_CERTIFICATE = '1.2.840.113549.1.9.16.2.12';
const SIGNING_CERTIFICATE_V2 = '1.2.840.113549.1.9.16.2.47';
const TIME_STAMPING = '1.3.6.1.5.5.7.3.8';
const RSA_PSS = '1.2.840.113549.1.1.10';
const HASHES = new Map([
  ['2.16.840.1.101.3.4.2.1', 'sha256'],
  ['2.16.840.1.101.3.4.2.2', 'sha384'],
  ['2.16.840.1.101.3.4.2.3', 'sha512'],
]);

export interface TimeStamp {
  at: Date;
  authority: X509Certificate;
  /** All that the token brings along. */
  certificates: X509Certificate[];
}

const refusal = (why: string): Refusal => new Refusal(`The time stamp ${why}.`);
const digest = (hash: string, bytes: Uint8Array): Buffer => createHash(hash).update(bytes).digest();

function hashOf(algorithm: Node): string {
  const hash = HASHES.get(oidOf(children(algorithm)[0]));
  if (!hash) throw refusal('uses a hash other than SHA-256, SHA-384 or SHA-512');
  return hash;
}

/** Checks that an RFC 3161 token is intact and is for `signature`. Whether to believe its authority is another matter. */
export function readTimeStamp(token: Uint8Array, signature: Uint8Array): TimeStamp {
  if (token.length > MAX_TOKEN_BYTES) throw refusal(`is larger than ${MAX_TOKEN_BYTES / 1024} KiB`);
  try {
    const fields = children(children(children(parse(token))[1])[0]);
    const [type, content] = children(fields[2]);
    if (oidOf(type) !== TST_INFO) throw refusal('is damaged');
    const info = octets(children(content)[0]);
    const bag = fields.find((field) => hasTag(field, 0));
    const certificates = (bag ? children(bag) : [])
      .filter(({ idBlock }) => idBlock.tagClass === 1)
      .slice(0, MAX_CERTIFICATES)
      .map((node) => new X509Certificate(bytesOf(node)));
    const authority = signerOf(children(fields.at(-1)!)[0], info, certificates);

    const [, , imprint, , time] = children(parse(info));
    const [algorithm, hashed] = children(imprint);
    if (!digest(hashOf(algorithm), signature).equals(octets(hashed)))
      throw refusal('is for another signature');
    const at = (time as asn1.GeneralizedTime).toDate();
    // Node's `keyUsage` is the extended key usage.
    if (!authority.keyUsage?.includes(TIME_STAMPING))
      throw refusal('has a certificate that is not for time stamps');
    if (!isValidAt(authority, at)) throw refusal('has a certificate that was not valid at its time');
    return { at, authority, certificates };
  } catch (error) {
    throw error instanceof Refusal ? error : refusal('is damaged');
  }
}

function signerOf(signerInfo: Node, content: Buffer, certificates: X509Certificate[]): X509Certificate {
  const [, , digestAlgorithm, attributes, signatureAlgorithm, signature] = children(signerInfo);
  const hash = hashOf(digestAlgorithm);
  const signer = certificates.find(namedIn(attributes));
  if (!signer) throw refusal("lacks its authority's certificate");
  const isPss = oidOf(children(signatureAlgorithm)[0]) === RSA_PSS;
  const key = { key: signer.publicKey, ...(isPss && { padding: constants.RSA_PKCS1_PSS_PADDING }) };
  if (
    !digest(hash, content).equals(messageDigest(attributes)) ||
    !verify(hash, signedBytes(attributes), key, octets(signature))
  ) {
    throw refusal('does not match its signature');
  }
  return signer;
}

/** The signed attributes name the authority's certificate by a hash: SHA-1 in the first version, any in RFC 5816's. */
function namedIn(attributes: Node): (certificate: X509Certificate) => boolean {
  const v2 = attribute(attributes, SIGNING_CERTIFICATE_V2);
  const [first, second] = children(
    children(children(v2 ?? attribute(attributes, SIGNING_CERTIFICATE)!)[0])[0],
  );
  const [hash, expected] = first.idBlock.isConstructed
    ? [hashOf(first), second]
    : [v2 ? 'sha256' : 'sha1', first];
  return ({ raw }) => digest(hash, raw).equals(octets(expected));
}

/** Authorities sit below intermediates, so here, unlike for a report's signer, the token's own certificates may lead to a trusted one. */
export function isTrustedStamp(
  { at, authority, certificates }: TimeStamp,
  trusted: readonly X509Certificate[],
): boolean {
  // A set's loop takes in what is added meanwhile, and each certificate once.
  const reached = new Set([authority]);
  for (const certificate of reached) {
    if (trusted.some(({ raw }) => raw.equals(certificate.raw))) return true;
    for (const issuer of [...trusted, ...certificates]) {
      if (
        issuer.ca &&
        isValidAt(issuer, at) &&
        certificate.checkIssued(issuer) &&
        certificate.verify(issuer.publicKey)
      )
        reached.add(issuer);
    }
  }
  return false;
}
