import { combineCatalogs } from './combine';
import type { CatalogDocument, TestDescription } from './types';

/** A catalogue that is in force for some technologies. */
export interface CatalogUse {
  hash: string;
  technologies: string[];
}

export interface CatalogInUse extends CatalogUse {
  catalog: CatalogDocument;
}

/** An event's catalogues. No two share a technology or a test id. */
export class CatalogSet {
  private combination?: CatalogDocument;

  constructor(readonly uses: readonly CatalogInUse[]) {}

  /** All of them seen as one: for lists of tests, IFS items, timers and KPIs. */
  get combined(): CatalogDocument {
    return (this.combination ??= combineCatalogs(this.uses.map(({ catalog }) => catalog)));
  }

  get technologies(): string[] {
    return this.uses.flatMap(({ technologies }) => technologies);
  }

  forTechnology(technology: string): CatalogInUse | undefined {
    return this.uses.find(({ technologies }) => technologies.includes(technology));
  }

  /** A test, with the catalogue that it is from. With a technology, only if it is on that technology's sheet. */
  find(testId: string, technology?: string): (CatalogInUse & { test: TestDescription }) | undefined {
    for (const use of this.uses) {
      const test = use.catalog.tests.find(({ id }) => id === testId);
      if (test && (technology === undefined || use.technologies.includes(technology)))
        return { ...use, test };
    }
    return undefined;
  }

  /** What a device with these technologies declares itself against. With none of the event's, everything. */
  formFor(technologies: readonly string[]): CatalogDocument {
    const own = this.uses.filter((use) => use.technologies.some((id) => technologies.includes(id)));
    if (own.length === 0 || own.length === this.uses.length) return this.combined;
    return combineCatalogs(own.map(({ catalog }) => catalog));
  }

  /** As it is stored: the documents are kept apart, under their hashes. */
  toJSON(): CatalogUse[] {
    return this.uses.map(({ hash, technologies }) => ({ hash, technologies }));
  }
}
