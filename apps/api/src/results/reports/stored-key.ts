import { isSealed, sealKey, unsealKey } from '#report';
import { conflict } from '../../platform/http/refusal';

/** A private key as the database is to hold it. */
export const toStored = async (pem: string, passphrase?: string): Promise<string> =>
  passphrase ? sealKey(pem, passphrase) : pem;

/** @throws Refusal where the key is encrypted and the passphrase is missing or wrong. */
export async function fromStored(stored: string, passphrase?: string): Promise<string> {
  if (!isSealed(stored)) return stored;
  const pem = passphrase && (await unsealKey(stored, passphrase));
  if (pem) return pem;
  const cause = passphrase ? 'does not open it' : 'is not set';
  throw conflict(
    `Nothing can be signed: the signing key is encrypted, and ECALL_KEY_PASSPHRASE ${cause}. The service's operator must start it with the right passphrase, or its administrator make a new key.`,
  );
}
