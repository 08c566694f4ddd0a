import { createHash, verify, type X509Certificate } from 'node:crypto';
import * as asn1 from 'asn1js';
import {
  attribute,
  bytesOf,
  children,
  messageDigest,
  type Node,
  octets,
  oid,
  parse,
  sequence,
  set,
  signedBytes,
  tagged,
} from './der';
import { algorithmFor } from './keys';
import { Refusal } from './refusal';
import { readTimeStamp, type TimeStamp } from './time-stamp';

const SIGNED_DATA = '1.2.840.113549.1.7.2';
const DATA = '1.2.840.113549.1.7.1';
const TIME_STAMP_TOKEN = '1.2.840.113549.1.9.16.2.14';

/**
 * Checks a detached CMS signature (RFC 5652) by `chain[0]` over `content`, and gives its time stamp if it has one.
 * No signature covers the CMS's own wrapping or the zeros after it, so both are rebuilt and compared.
 */
export function verifyCms(
  padded: Buffer,
  content: readonly Buffer[],
  chain: readonly X509Certificate[],
): TimeStamp | null {
  const key = chain[0].publicKey;
  const { hash } = algorithmFor(key);
  const parts = readCms(padded);
  const { attributes, signature, digest, certificate, token } = parts;
  if (!chain[0].raw.equals(certificate)) {
    throw new Refusal('The PDF and the record attached to it have different signers.');
  }
  const actual = content.reduce((sum, part) => sum.update(part), createHash(hash)).digest();
  if (!actual.equals(digest)) {
    throw new Refusal('The PDF does not match its signature: it was changed after signing.');
  }
  const expected = Buffer.alloc(padded.length);
  rebuilt(parts, chain).copy(expected);
  if (!expected.equals(padded) || !verify(hash, signedBytes(attributes), key, signature)) {
    throw new Refusal("The PDF's signature is damaged.");
  }
  return token ? readTimeStamp(bytesOf(token), signature) : null;
}

interface CmsParts {
  attributes: Node;
  signature: Uint8Array;
  digest: Uint8Array;
  certificate: Uint8Array;
  token?: Node;
}

function readCms(der: Buffer): CmsParts {
  try {
    const [, , , certificates, signerInfos] = children(children(children(parse(der))[1])[0]);
    const [, , , attributes, , signature, unsigned] = children(children(signerInfos)[0]);
    return {
      attributes,
      signature: octets(signature),
      digest: messageDigest(attributes),
      certificate: bytesOf(children(certificates)[0]),
      token: unsigned && attribute(unsigned, TIME_STAMP_TOKEN),
    };
  } catch {
    throw new Refusal("The PDF's signature is damaged.");
  }
}

function rebuilt(parts: CmsParts, chain: readonly X509Certificate[]): Buffer {
  try {
    return Buffer.from(wrap(parts, chain).toBER());
  } catch {
    throw new Refusal("The PDF's signature is damaged.");
  }
}

function wrap({ attributes, signature, token }: CmsParts, chain: readonly X509Certificate[]): Node {
  const { cmsDigest, cmsSignature } = algorithmFor(chain[0].publicKey);
  const certificates = chain.map((certificate) => parse(certificate.raw));
  // A version 1 certificate has no leading [0] version field.
  const fields = children(children(certificates[0])[0]);
  const [serial, , issuer] = fields[0] instanceof asn1.Integer ? fields : fields.slice(1);
  const version = new asn1.Integer({ value: 1 });
  const signerInfo = sequence(
    version,
    sequence(issuer, serial),
    sequence(oid(cmsDigest)),
    tagged(0, ...children(attributes)),
    sequence(oid(cmsSignature)),
    new asn1.OctetString({ valueHex: signature }),
    ...(token ? [tagged(1, sequence(oid(TIME_STAMP_TOKEN), set(token)))] : []),
  );
  const digests = set(sequence(oid(cmsDigest)));
  const signedData = sequence(
    version,
    digests,
    sequence(oid(DATA)),
    tagged(0, ...certificates),
    set(signerInfo),
  );
  return sequence(oid(SIGNED_DATA), tagged(0, signedData));
}
