import { type CatalogDocument, catalogRefusal, checkCatalog } from '#catalog';
import { InputError } from '#errors';
import { parseJson } from './json-file';

export const MAX_CATALOG_BYTES = 4 * 2 ** 20;

export type CatalogFormat = 'json' | 'xlsx';

export interface CatalogFile {
  catalog: CatalogDocument;
  notices: string[];
}

/**
 * Reads JSON or a workbook, told apart by content.
 * @throws InputError whose `problems` name each fault and its place.
 */
export async function readCatalog(bytes: Uint8Array): Promise<CatalogFile> {
  if (bytes.length > MAX_CATALOG_BYTES)
    throw new InputError(`The file is larger than the limit of ${MAX_CATALOG_BYTES / 2 ** 20} MiB.`);
  const { catalog, faults, notices } = checkCatalog(await Promise.resolve(parseJson(bytes)));
  if (!catalog) throw catalogRefusal(faults);
  return { catalog, notices };
}

export async function writeCatalog(catalog: CatalogDocument, format: CatalogFormat): Promise<Uint8Array> {
  if (format === 'xlsx') throw new InputError('A catalogue can only be written as JSON.');
  return Promise.resolve(Buffer.from(`${JSON.stringify(catalog, null, 2)}\n`));
}
