import { type CatalogDocument, catalogRefusal, checkCatalog } from '#catalog';
import { InputError } from '#errors';
import { checkFileSize, formatOf, readText, type TableLimits } from '#tabular';
import { readCatalogWorkbook } from './catalog-workbook/read';
import { writeCatalogWorkbook } from './catalog-workbook/write';
import { parseJson } from './json-file';

export const MAX_CATALOG_BYTES = 8 * 2 ** 20;

const LIMITS: TableLimits = { maxBytes: MAX_CATALOG_BYTES, maxUnpackedBytes: 24 * 2 ** 20, maxLines: 40_000 };

export type CatalogFormat = 'json' | 'xlsx';

export interface CatalogFile {
  catalog: CatalogDocument;
  /** What was assumed in reading it, and what is allowed but worth knowing. */
  notices: string[];
}

async function readCatalogJson(bytes: Uint8Array): Promise<CatalogFile> {
  const neither = new InputError('The file is neither a JSON catalogue nor an xlsx workbook.');
  const { text, guessed } = await readText(bytes).catch((error: unknown) => {
    throw error instanceof InputError ? neither : error;
  });
  if (!/^\s*[{[/]/.test(text)) throw neither;
  const { catalog, faults, notices } = checkCatalog(parseJson(text));
  if (!catalog) throw catalogRefusal(faults);
  const notice = `The file is not UTF-8 and was read as ${guessed}. If letters look wrong, save it as UTF-8.`;
  return { catalog, notices: guessed ? [notice, ...notices] : notices };
}

/**
 * Reads JSON or a workbook, told apart by content.
 * @throws InputError whose `problems` name each fault and its place.
 */
export async function readCatalog(bytes: Uint8Array): Promise<CatalogFile> {
  await checkFileSize(bytes, LIMITS);
  const format = formatOf(bytes);
  if (format === 'xlsx') return readCatalogWorkbook(bytes, LIMITS);
  if (format === 'text') return readCatalogJson(bytes);
  throw new InputError(`The file is ${format}. Save it as xlsx or JSON.`);
}

/** `readCatalog` gives the same catalogue back from either format. */
export async function writeCatalog(catalog: CatalogDocument, format: CatalogFormat): Promise<Uint8Array> {
  if (format === 'xlsx') return writeCatalogWorkbook(catalog);
  return Buffer.from(`${JSON.stringify(catalog, null, 2)}\n`);
}
