import { createHash } from 'node:crypto';
import { canonicalJson, type CatalogDocument } from '#catalog';

const hashes = new WeakMap<CatalogDocument, string>();

/** What identifies a revision: the SHA-256 of its canonical JSON, in hex. */
export function catalogHash(catalog: CatalogDocument): string {
  const hash = hashes.get(catalog) ?? createHash('sha256').update(canonicalJson(catalog)).digest('hex');
  hashes.set(catalog, hash);
  return hash;
}
