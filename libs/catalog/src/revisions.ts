import canonicalize from 'canonicalize';
import type { ListName } from './schema';
import type { CatalogDocument } from './types';

/** RFC 8785, which is what a catalogue's hash is taken over. */
export const canonicalJson = (value: unknown): string => canonicalize(value) ?? '';

export const isSame = (a: unknown, b: unknown): boolean => a === b || canonicalJson(a) === canonicalJson(b);

export const LIST_NOUNS: Record<ListName, string> = {
  technologies: 'technology',
  groups: 'group',
  configurations: 'configuration',
  ifsItems: 'IFS item',
  tests: 'test',
  timers: 'timer',
  kpis: 'KPI',
  readings: 'reading',
  kpiReadings: 'reading',
};

/** What names a row of any list. Empty if nothing does. */
export function idOf(row: unknown): string {
  const { id, name, kpi } = (row ?? {}) as Record<string, unknown>;
  const found = id ?? name ?? kpi;
  return typeof found === 'string' || typeof found === 'number' ? String(found).trim() : '';
}

/** `x` becomes `x+1`, and that `x+2`. */
export function nextVersion(version: string): string {
  const [, base, count = '0'] = /^(.*?)(?:\+(\d{1,6}))?$/s.exec(version) ?? [];
  return `${base.slice(0, 72)}+${Number(count) + 1}`;
}

/** The next revision, still to be checked: the test takes the place of the one with its id, or ends its group. */
export function withTest(catalog: CatalogDocument, test: { id: string; group: string }): unknown {
  const replaced = catalog.tests.findIndex(({ id }) => id === test.id);
  const endOfGroup = catalog.tests.findLastIndex(({ group }) => group === test.group) + 1 || Infinity;
  const tests: unknown[] = [...catalog.tests];
  if (replaced >= 0) tests[replaced] = test;
  else tests.splice(endOfGroup, 0, test);
  return { ...catalog, version: nextVersion(catalog.version), tests };
}

export interface CatalogDifference {
  /** `test`, `IFS item`, `timer` and so on. */
  kind: string;
  id: string;
  change: 'added' | 'removed' | 'changed';
  /** Of a changed row: `title`, `step 5`. */
  parts: string[];
}

function changedParts(before: object, after: object): string[] {
  const partsOf = (row: object): Map<string, unknown> =>
    new Map(
      Object.entries(row).flatMap(([key, value]): [string, unknown][] =>
        key === 'steps' ? (value as unknown[]).map((step, i) => [`step ${i + 1}`, step]) : [[key, value]],
      ),
    );
  const [old, now] = [before, after].map(partsOf);
  return [...new Set([...now.keys(), ...old.keys()])].filter((key) => !isSame(old.get(key), now.get(key)));
}

export function compareCatalogs(before: CatalogDocument, after: CatalogDocument): CatalogDifference[] {
  const rows = Object.entries(LIST_NOUNS).flatMap(([list, kind]) => {
    const [old, now] = [before, after].map(
      (catalog) => new Map<string, object>(catalog[list as ListName].map((row) => [idOf(row), row])),
    );
    return [...new Set([...now.keys(), ...old.keys()])].flatMap((id): CatalogDifference[] => {
      const [was, is] = [old.get(id), now.get(id)];
      if (!was || !is) return [{ kind, id, change: is ? 'added' : 'removed', parts: [] }];
      return isSame(was, is) ? [] : [{ kind, id, change: 'changed', parts: changedParts(was, is) }];
    });
  });
  const parts = (['standard', 'kit'] as const).filter((field) => before[field] !== after[field]);
  return parts.length > 0 ? [{ kind: 'catalogue', id: after.name, change: 'changed', parts }, ...rows] : rows;
}

/** "Test TD_01 changed: title, step 5" */
export const describeDifference = ({ kind, id, change, parts }: CatalogDifference): string =>
  `${kind[0].toUpperCase()}${kind.slice(1)} ${id} ${change}${parts.length > 0 ? `: ${parts.join(', ')}` : ''}`;
