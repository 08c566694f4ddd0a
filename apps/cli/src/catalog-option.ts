import { existsSync } from 'node:fs';
import { Option } from 'commander';
import type { CatalogDocument } from '#catalog';
import { InputError } from '#errors';
import type { CatalogFile } from '#forms';
import { naming, readInput } from './files';
import { progress } from './output';

export interface CatalogOptions {
  catalog?: string;
}

export const catalogOption = (): Option =>
  new Option('--catalog <name-or-file>', 'a built-in catalogue, or a JSON or xlsx file (default: ts103428)');

/** A built-in name or version comes before a file of that name. The commands name the tests run by hand themselves. */
export async function openCatalog(nameOrFile: string): Promise<CatalogFile> {
  const { BUILT_IN_CATALOGS, builtInCatalog } = await import('#catalog');
  const builtIn = builtInCatalog(nameOrFile);
  if (builtIn) return { catalog: builtIn, notices: [] };
  if (!existsSync(nameOrFile)) {
    const names = [...new Set(BUILT_IN_CATALOGS.map(({ name }) => name))].join(', ');
    throw new InputError(`${nameOrFile} is neither a file nor a built-in catalogue (${names}).`);
  }
  const { MAX_CATALOG_BYTES, readCatalog } = await import('#forms');
  const { catalog, notices } = await naming(
    nameOrFile,
    readCatalog(await readInput(nameOrFile, MAX_CATALOG_BYTES)),
  );
  return { catalog, notices: notices.filter((notice) => !notice.includes(' is run by hand.')) };
}

export async function chosenCatalog(options: CatalogOptions): Promise<CatalogDocument> {
  if (options.catalog === undefined) return (await import('#catalog')).currentCatalog;
  const { catalog, notices } = await openCatalog(options.catalog);
  for (const notice of notices) progress(`note: ${notice}`);
  return catalog;
}
