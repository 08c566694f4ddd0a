import * as asn1 from 'asn1js';

export type Node = asn1.AsnType;

const MESSAGE_DIGEST = '1.2.840.113549.1.9.4';
const SET_TAG = 0x31;

// The readers throw where the structure is not the expected one. Their callers turn that into a refusal.
export const parse = (der: Uint8Array): Node => asn1.fromBER(der).result;
export const children = (node: Node): Node[] => (node as asn1.Constructed).valueBlock.value;
export const octets = (node: Node): Buffer => Buffer.from((node as asn1.OctetString).getValue());
export const oidOf = (node: Node): string => (node as asn1.ObjectIdentifier).getValue();
export const bytesOf = (node: Node): Buffer => Buffer.from(node.valueBeforeDecodeView);
export const hasTag = ({ idBlock }: Node, tag: number): boolean =>
  idBlock.tagClass === 3 && idBlock.tagNumber === tag;

export const sequence = (...value: Node[]): Node => new asn1.Sequence({ value });
export const set = (...value: Node[]): Node => new asn1.Set({ value });
export const oid = (value: string): Node => new asn1.ObjectIdentifier({ value });
export const tagged = (tagNumber: number, ...value: Node[]): Node =>
  new asn1.Constructed({ idBlock: { tagClass: 3, tagNumber }, value });

/** The first value of a CMS attribute. */
export function attribute(attributes: Node, type: string): Node | undefined {
  const found = children(attributes)
    .map(children)
    .find(([id]) => oidOf(id) === type);
  return found && children(found[1])[0];
}

export const messageDigest = (attributes: Node): Buffer => octets(attribute(attributes, MESSAGE_DIGEST)!);

/** RFC 5652, clause 5.4: the attributes are signed under a SET tag, though stored under [0]. */
export const signedBytes = (attributes: Node): Buffer => bytesOf(attributes).fill(SET_TAG, 0, 1);
