import { createPrivateKey, KeyObject, randomBytes, webcrypto, X509Certificate } from 'node:crypto';
import { InputError, messageOf } from '#errors';
import { type CertificateInfo, describeCertificate, isValidAt, readCertificates } from './certificates';

/** Plain text, so that it can be stored and handed to a worker thread. */
export interface SigningKey {
  /** PKCS#8, PEM, not encrypted. */
  privateKey: string;
  /** PEM: the key's own certificate, then any issuers. */
  certificates: string;
}

export interface OpenKey {
  privateKey: KeyObject;
  chain: X509Certificate[];
}

export const MAX_PKCS12_BYTES = 64 * 1024;

const DAY_MS = 24 * 3600 * 1000;
const LIFETIME_DAYS = 20 * 365;

const ALGORITHMS = {
  RS256: { hash: 'SHA-256', cmsDigest: '2.16.840.1.101.3.4.2.1', cmsSignature: '1.2.840.113549.1.1.11' },
  ES256: { hash: 'SHA-256', cmsDigest: '2.16.840.1.101.3.4.2.1', cmsSignature: '1.2.840.10045.4.3.2' },
  ES384: { hash: 'SHA-384', cmsDigest: '2.16.840.1.101.3.4.2.2', cmsSignature: '1.2.840.10045.4.3.3' },
} as const;

export type Algorithm = { jws: keyof typeof ALGORITHMS } & (typeof ALGORITHMS)[keyof typeof ALGORITHMS];

/** The key decides the algorithm, so that a file cannot ask for a weaker one. */
export function algorithmFor(key: KeyObject): Algorithm {
  const { modulusLength = 0, namedCurve } = key.asymmetricKeyDetails ?? {};
  if (key.asymmetricKeyType === 'rsa' && modulusLength >= 2048) return { jws: 'RS256', ...ALGORITHMS.RS256 };
  if (namedCurve === 'prime256v1') return { jws: 'ES256', ...ALGORITHMS.ES256 };
  if (namedCurve === 'secp384r1') return { jws: 'ES384', ...ALGORITHMS.ES384 };
  throw new InputError('The key must be RSA of at least 2048 bits, or EC on P-256 or P-384.');
}

/** A new P-256 key with a self-signed certificate. */
export async function createSigningKey(name: string, now = new Date()): Promise<SigningKey> {
  await import('reflect-metadata');
  const x509 = await import('@peculiar/x509');
  const algorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
  const keys = await webcrypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
  const { digitalSignature, nonRepudiation } = x509.KeyUsageFlags;
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    serialNumber: `01${randomBytes(15).toString('hex')}`,
    name: new x509.Name([{ CN: [{ utf8String: name }] }]),
    // A day's grace for clocks that run behind.
    notBefore: new Date(now.getTime() - DAY_MS),
    notAfter: new Date(now.getTime() + LIFETIME_DAYS * DAY_MS),
    signingAlgorithm: algorithm,
    keys,
    extensions: [
      new x509.BasicConstraintsExtension(false, undefined, true),
      new x509.KeyUsagesExtension(digitalSignature | nonRepudiation, true),
    ],
  });
  return asText(KeyObject.from(keys.privateKey), readCertificates(certificate.toString('pem')));
}

/** Reads the organiser's own key and certificate. Nothing is fetched from the network. */
export async function importPkcs12(
  file: Uint8Array,
  password: string,
  now = new Date(),
): Promise<SigningKey> {
  if (file.length > MAX_PKCS12_BYTES) {
    throw new InputError(`A PKCS#12 file can be at most ${MAX_PKCS12_BYTES / 1024} KiB.`);
  }
  const { P12Signer } = await import('@libpdf/core');
  const bag = await P12Signer.create(new Uint8Array(file), password).catch((error: unknown) => {
    const cause = messageOf(error);
    throw new InputError(
      /password|integrity/i.test(cause)
        ? 'The password does not open this PKCS#12 file.'
        : `That is not a usable PKCS#12 (.p12, .pfx) file. ${cause}.`,
    );
  });
  // The library keeps the key to itself, and the JWS needs it too.
  const privateKey = KeyObject.from((bag as unknown as { privateKey: webcrypto.CryptoKey }).privateKey);
  const all = [bag.certificate, ...bag.certificateChain].flatMap((der) => readCertificates(der));
  const own = all.find((certificate) => certificate.checkPrivateKey(privateKey));
  if (!own) throw new InputError('The PKCS#12 file holds no certificate for its private key.');
  const key = asText(privateKey, [own, ...all.filter((certificate) => certificate !== own)]);
  openKey(key, now);
  return key;
}

export function describeKey(key: Pick<SigningKey, 'certificates'>): CertificateInfo {
  return describeCertificate(readCertificates(key.certificates)[0]);
}

/** Refuses a key whose signature nobody could trust. */
export function openKey(key: SigningKey, now: Date): OpenKey {
  const privateKey = createPrivateKey(key.privateKey);
  const chain = readCertificates(key.certificates);
  algorithmFor(privateKey);
  if (!isValidAt(chain[0], now)) {
    const { name, notBefore, notAfter } = describeCertificate(chain[0]);
    throw new InputError(
      `The certificate of ${name} is valid only from ${notBefore.slice(0, 10)} to ${notAfter.slice(0, 10)}.`,
    );
  }
  return { privateKey, chain };
}

function asText(privateKey: KeyObject, chain: readonly X509Certificate[]): SigningKey {
  return {
    privateKey: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
    certificates: chain.map((certificate) => certificate.toString()).join(''),
  };
}
