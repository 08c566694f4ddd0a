import { compactDecrypt, CompactEncrypt } from 'jose';

// Node's own encrypted PKCS#8 is fixed at 2,048 rounds, which hardly slows a guesser.
const ROUNDS = 300_000;
const HEADER = { alg: 'PBES2-HS512+A256KW', enc: 'A256GCM' };

const bytes = (text: string): Uint8Array => new Uint8Array(Buffer.from(text));

export const isSealed = (stored: string): boolean => !stored.startsWith('-----BEGIN');

/** A private key in PEM, encrypted under a passphrase as a compact JWE (RFC 7516). */
export function sealKey(pem: string, passphrase: string): Promise<string> {
  return new CompactEncrypt(bytes(pem))
    .setProtectedHeader(HEADER)
    .setKeyManagementParameters({ p2c: ROUNDS })
    .encrypt(bytes(passphrase));
}

/** Null for a passphrase that does not open it. */
export async function unsealKey(sealed: string, passphrase: string): Promise<string | null> {
  const options = { keyManagementAlgorithms: [HEADER.alg], maxPBES2Count: 10 * ROUNDS };
  const opened = await compactDecrypt(sealed, bytes(passphrase), options).catch(() => null);
  return opened && Buffer.from(opened.plaintext).toString();
}
