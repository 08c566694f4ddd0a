import { X509Certificate } from 'node:crypto';
import { CompactSign, decodeProtectedHeader, flattenedVerify } from 'jose';
import { z } from 'zod';
import { canonicalBytes } from './canonical';
import { algorithmFor, type OpenKey } from './keys';
import { Refusal } from './refusal';

/** Keeps anything else that the organiser's key has signed from passing as a report. */
const TYPE = 'ecall-interop-report';

const headerSchema = z.object({
  typ: z.literal(TYPE),
  iat: z
    .number()
    .int()
    .min(0)
    .max(2 ** 37),
  x5c: z.array(z.base64()).min(1).max(20),
  pdfStamped: z.boolean().default(false),
});

export interface JwsSigner {
  chain: X509Certificate[];
  /** By the signer's own clock. */
  signedAt: Date;
  /** No signature covers a PDF's time stamp, so only this shows that one was taken away or added. */
  pdfStamped: boolean;
}

/** A compact JWS with its payload left out (RFC 7515, appendix F): the payload is the report beside it. */
export async function signDetached(
  report: object,
  key: OpenKey,
  now: Date,
  pdfStamped = false,
): Promise<string> {
  const jws = await new CompactSign(new Uint8Array(canonicalBytes(report)))
    .setProtectedHeader({
      alg: algorithmFor(key.privateKey).jws,
      typ: TYPE,
      iat: Math.floor(now.getTime() / 1000),
      x5c: key.chain.map((certificate) => certificate.raw.toString('base64')),
      ...(pdfStamped && { pdfStamped }),
    })
    .sign(key.privateKey);
  const [header, , signature] = jws.split('.');
  return `${header}..${signature}`;
}

export async function verifyDetached(report: object, jws: string): Promise<JwsSigner> {
  const [header, payload, signature = '', ...extra] = jws.split('.');
  let signer: JwsSigner;
  try {
    // Base64 has spare bits in its last character, which decoders ignore.
    const respelled = Buffer.from(signature, 'base64url').toString('base64url') !== signature;
    if (payload !== '' || extra.length > 0 || respelled) throw new Error('Not a detached JWS');
    const { iat, x5c, pdfStamped } = headerSchema.parse(decodeProtectedHeader(jws));
    const chain = x5c.map((der) => new X509Certificate(Buffer.from(der, 'base64')));
    signer = { chain, signedAt: new Date(iat * 1000), pdfStamped };
  } catch {
    throw new Refusal('The signature is damaged.');
  }
  try {
    const key = signer.chain[0].publicKey;
    const parts = { protected: header, payload: canonicalBytes(report).toString('base64url'), signature };
    await flattenedVerify(parts, key, { algorithms: [algorithmFor(key).jws] });
  } catch {
    throw new Refusal('The report does not match its signature: it was changed after signing.');
  }
  return signer;
}
