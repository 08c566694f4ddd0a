import { use } from 'react';
import { type CatalogDocument, type CatalogGroup, findTest, type TestDescription } from '#catalog';
import type { SessionView, SheetTest } from '#contract';
import { SessionCatalogs } from './context';

export type SheetView = SessionView['sheets'][number];

/** A line of a sheet, with its test as the run has it, or else as the sheet does. */
export interface ListedTest extends SheetTest {
  catalogHash: string;
  catalog: CatalogDocument;
  test: TestDescription;
  group: CatalogGroup;
}

export const catalogHashesOf = ({ sheets }: SessionView): string[] =>
  sheets.flatMap(({ catalogHash, tests }) => [
    catalogHash,
    ...tests.flatMap(({ run }) => run?.catalogHash ?? []),
  ]);

export function useListedTests(): (sheet: SheetView) => ListedTest[] {
  const byHash = use(SessionCatalogs);
  return (sheet) =>
    sheet.tests.map((entry) => {
      const sheets = byHash[sheet.catalogHash]!;
      const isOnSheet = sheets.tests.some(({ id }) => id === entry.testId);
      const catalogHash =
        entry.run && (entry.run.length > 0 || !isOnSheet) ? entry.run.catalogHash : sheet.catalogHash;
      const catalog = byHash[catalogHash]!;
      const grouping = isOnSheet ? sheets : catalog;
      const groupId = findTest(grouping, entry.testId).group;
      return {
        ...entry,
        catalogHash,
        catalog,
        test: findTest(catalog, entry.testId),
        group: grouping.groups.find(({ id }) => id === groupId)!,
      };
    });
}
