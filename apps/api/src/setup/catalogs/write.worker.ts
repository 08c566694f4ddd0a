import type { CatalogDocument } from '#catalog';
import { writeCatalog } from '#forms';

export default function write([catalog, format]: [CatalogDocument, 'json' | 'xlsx']): Promise<Uint8Array> {
  return writeCatalog(catalog, format);
}
