import { createHash, verify, type X509Certificate } from 'node:crypto';
import * as asn1 from 'asn1js';
import { algorithmFor } from './keys';
import { Refusal } from './refusal';

const SIGNED_DATA = '1.2.840.113549.1.7.2';
const DATA = '1.2.840.113549.1.7.1';
const MESSAGE_DIGEST = '1.2.840.113549.1.9.4';
const SET_TAG = 0x31;

type Node = asn1.AsnType;

const children = (node: Node): Node[] => (node as asn1.Constructed).valueBlock.value;
const octets = (node: Node): Uint8Array => (node as asn1.OctetString).valueBlock.valueHexView;
const parse = (der: Uint8Array): Node => asn1.fromBER(der).result;
const sequence = (...value: Node[]): Node => new asn1.Sequence({ value });
const set = (...value: Node[]): Node => new asn1.Set({ value });
const oid = (value: string): Node => new asn1.ObjectIdentifier({ value });
const tagged = (...value: Node[]): Node =>
  new asn1.Constructed({ idBlock: { tagClass: 3, tagNumber: 0 }, value });

/**
 * Checks a detached CMS signature (RFC 5652) by `chain[0]` over `content`.
 * No signature covers the CMS's own wrapping or the zeros after it, so both are rebuilt and compared.
 */
export function verifyCms(
  padded: Buffer,
  content: readonly Buffer[],
  chain: readonly X509Certificate[],
): void {
  const key = chain[0].publicKey;
  const { hash } = algorithmFor(key);
  const { attributes, signature, digest, certificate } = readCms(padded);
  if (!chain[0].raw.equals(certificate)) {
    throw new Refusal('The PDF and the record attached to it have different signers.');
  }
  const actual = content.reduce((sum, part) => sum.update(part), createHash(hash)).digest();
  if (!actual.equals(digest)) {
    throw new Refusal('The PDF does not match its signature: it was changed after signing.');
  }
  // Clause 5.4: the attributes are signed under a SET tag, though stored under [0].
  const signed = Buffer.from(attributes.valueBeforeDecodeView).fill(SET_TAG, 0, 1);
  const expected = Buffer.alloc(padded.length);
  Buffer.from(wrap(attributes, signature, chain).toBER()).copy(expected);
  if (!expected.equals(padded) || !verify(hash, signed, key, signature)) {
    throw new Refusal("The PDF's signature is damaged.");
  }
}

interface CmsParts {
  attributes: Node;
  signature: Uint8Array;
  digest: Uint8Array;
  certificate: Uint8Array;
}

function readCms(der: Buffer): CmsParts {
  try {
    const [, , , certificates, signerInfos] = children(children(children(parse(der))[1])[0]);
    const [, , , attributes, , signature] = children(children(signerInfos)[0]);
    const [, digests] = children(attributes)
      .map(children)
      .find(([type]) => (type as asn1.ObjectIdentifier).getValue() === MESSAGE_DIGEST)!;
    return {
      attributes,
      signature: Buffer.from(octets(signature)),
      digest: Buffer.from(octets(children(digests)[0])),
      certificate: children(certificates)[0].valueBeforeDecodeView,
    };
  } catch {
    throw new Refusal("The PDF's signature is damaged.");
  }
}

function wrap(attributes: Node, signature: Uint8Array, chain: readonly X509Certificate[]): Node {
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
    tagged(...children(attributes)),
    sequence(oid(cmsSignature)),
    new asn1.OctetString({ valueHex: signature }),
  );
  const digests = set(sequence(oid(cmsDigest)));
  const signedData = sequence(
    version,
    digests,
    sequence(oid(DATA)),
    tagged(...certificates),
    set(signerInfo),
  );
  return sequence(oid(SIGNED_DATA), tagged(signedData));
}
