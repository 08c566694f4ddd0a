import { InputError } from '#errors';
import { CODED_BITS, DATA_BITS, VERSION_BITS, VERSIONS } from '../constants';
import { BUILTIN_PROFILE } from './builtin';
import type { Table } from './c-tables';
import { inverse, isPermutation, possibleLayouts } from './layouts';

export const CODING_TABLE_LENGTHS = [DATA_BITS, VERSION_BITS, VERSIONS * VERSION_BITS];

export const same = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((value, i) => value === b[i]);

/** Shape finds the candidates, and the name only settles between different ones. */
function only(candidates: Table[], what: string, name: RegExp): Table {
  const distinct = candidates.filter(
    (table, i) => !candidates.slice(0, i).some(({ values }) => same(values, table.values)),
  );
  if (distinct.length === 0) throw new InputError(`No table has the shape of ${what}.`);
  const named = distinct.length === 1 ? distinct : distinct.filter((table) => name.test(table.name));
  if (named.length === 1) return named[0];
  const names = distinct.map((table) => table.name).join(', ');
  throw new InputError(
    `Several tables could be ${what}: ${names}. Give the one C file that holds the right one.`,
  );
}

/** Tables carried over from MATLAB count from 1. */
function fromZero({ name, values }: Table, size: number): Table {
  return {
    name,
    values: values.includes(size) && !values.includes(0) ? values.map((value) => value - 1) : values,
  };
}

export function findScrambler(tables: Table[]): Table {
  const bits = tables.filter(
    ({ values }) =>
      values.length === DATA_BITS && values.includes(1) && values.every((bit) => bit === 0 || bit === 1),
  );
  return only(bits, `the scrambling sequence (${DATA_BITS} bits)`, /scr|scm/i);
}

export function findInterleaver(tables: Table[]): Table {
  const candidates = tables
    .filter(({ values }) => values.length === DATA_BITS)
    .map((table) => fromZero(table, DATA_BITS))
    .filter(({ values }) => isPermutation(values))
    .map((table) => {
      const undoes =
        /de_?int|inv/i.test(table.name) || same(inverse(table.values), BUILTIN_PROFILE.interleaver);
      return undoes ? { name: `${table.name} (inverted)`, values: inverse(table.values) } : table;
    });
  // A table and its inverse are one interleaver; which way it runs is for a recording to settle.
  const oneWay = candidates.filter(
    (table, i) => !candidates.slice(0, i).some(({ values }) => same(inverse(values), table.values)),
  );
  return only(oneWay, `the interleaver (a permutation of ${DATA_BITS})`, /int(er)?l|ilv|perm/i);
}

export function splitVersions(values: readonly number[]): number[][] {
  return Array.from({ length: VERSIONS }, (_, i) => values.slice(i * VERSION_BITS, (i + 1) * VERSION_BITS));
}

/** Eight tables whose names differ only by a number. */
function joinedFamilies(tables: Table[]): Table[] {
  const families = new Map<string, Map<string, Table>>();
  for (const table of tables.filter(({ values }) => values.length === VERSION_BITS)) {
    const family = table.name.replace(/\d+/g, 'N');
    families.set(family, (families.get(family) ?? new Map<string, Table>()).set(table.name, table));
  }
  return [...families].map(([name, members]) => ({
    name,
    values: [...members.values()]
      .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
      .flatMap(({ values }) => values),
  }));
}

function transposed({ name, values }: Table): Table {
  return {
    name,
    values: values.map((_, i) => values[(i % VERSION_BITS) * VERSIONS + Math.floor(i / VERSION_BITS)]),
  };
}

/** All 8 versions in one table, one after another. */
export function findVersions(tables: Table[]): Table {
  const what = `the redundancy versions (${VERSIONS} x ${VERSION_BITS} indices below ${CODED_BITS})`;
  const shaped = [...tables, ...joinedFamilies(tables)]
    .filter(({ values }) => values.length === VERSIONS * VERSION_BITS)
    .map((table) => fromZero(table, CODED_BITS))
    .filter(({ values }) => values.every((index) => index >= 0 && index < CODED_BITS));
  const carryTheData = ({ values }: Table): boolean => possibleLayouts(splitVersions(values)).length > 0;
  const valid = shaped.flatMap((table) =>
    carryTheData(table) ? [table] : [transposed(table)].filter(carryTheData),
  );
  if (shaped.length > 0 && valid.length === 0) {
    throw new InputError(
      `${shaped[0].name} has the shape of ${what}, but rv0, 2, 4 and 6 do not each carry all data bits (TS 26.267 5.1.3.3).`,
    );
  }
  return only(valid, what, /red|rv|ver|harq/i);
}
