import type { z } from 'zod';
import { InputError } from '#errors';
import { BUILT_IN_CATALOGS } from './catalogs';
import { conjunctsOf } from './condition';
import { type Fault, inconsistencies, type Path, type Salvage, type TestLinks } from './consistency';
import { whyByHand } from './kits';
import { idOf, isSame, LIST_NOUNS, nextVersion } from './revisions';
import { CATALOG_LIMITS, catalogSchema, type ListName, ROW_SCHEMAS, testSchema } from './schema';
import { CATALOG_FORMAT, type CatalogDocument } from './types';

export interface CatalogFault extends Fault {
  /** The path in words: "test TD_01, step 3, type". */
  place: string;
}

export interface CatalogCheck {
  /** Null if there is a fault. */
  catalog: CatalogDocument | null;
  faults: CatalogFault[];
  /** What is allowed but worth knowing, such as a test that must be run by hand. */
  notices: string[];
}

type Fields = Record<string, unknown>;

const LISTS = Object.keys(ROW_SCHEMAS) as ListName[];

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const rowsOf = (value: unknown): unknown[] => (Array.isArray(value) ? (value as unknown[]) : []);

function placeOf(document: Fields, path: Path): string {
  const [list, index, ...rest] = path;
  if (typeof index !== 'number') return path.join(', ') || 'the catalogue';
  const row = `${LIST_NOUNS[list as ListName]} ${idOf(rowsOf(document[list])[index]).slice(0, 60) || `number ${index + 1}`}`;
  const inStep = rest[0] === 'steps' && typeof rest[1] === 'number';
  const fields = inStep ? [`step ${Number(rest[1]) + 1}`, ...rest.slice(2)] : rest;
  return [row, ...fields.filter((field) => typeof field === 'string')].join(', ');
}

const TYPE_WORDS: Record<string, string | undefined> = {
  string: 'text',
  int: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list',
};

function wording(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is missing';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_WORDS[issue.expected] ?? `of type ${issue.expected}`}`;
    case 'invalid_value':
      return `must be ${issue.values.map(String).join(' or ')}`;
    case 'unrecognized_keys':
      return `has no field ${issue.keys.slice(0, 5).join(' or ').slice(0, 200)}`;
    case 'too_small':
      return issue.origin === 'number' ? `must be at least ${issue.minimum}` : 'is empty';
    case 'too_big':
      if (issue.origin === 'number') return `must be at most ${issue.maximum}`;
      return `has more than ${issue.maximum} ${issue.origin === 'string' ? 'characters' : 'entries'}`;
    default:
      return undefined;
  }
}

/** What ends the check at once, since the rest would be slow or meaningless. */
function refusals(document: Fields): Fault[] {
  if (document.format !== CATALOG_FORMAT.format)
    return [{ path: ['format'], message: `must be ${CATALOG_FORMAT.format}` }];
  if (Number(document.formatVersion) > CATALOG_FORMAT.formatVersion)
    return [{ path: ['formatVersion'], message: 'is of a later release of ecall-interop than this one' }];
  const tooLong = (path: Path, rows: unknown, most: number): Fault[] =>
    rowsOf(rows).length > most ? [{ path, message: `has more than ${most} entries` }] : [];
  const lists = LISTS.flatMap((name) => tooLong([name], document[name], CATALOG_LIMITS[name]));
  if (lists.length > 0) return lists;
  const steps = rowsOf(document.tests).flatMap((test, index) =>
    isFields(test) ? tooLong(['tests', index, 'steps'], test.steps, CATALOG_LIMITS.steps) : [],
  );
  if (steps.length > 0) return steps;
  try {
    if (JSON.stringify(document).length <= CATALOG_LIMITS.size) return [];
  } catch {
    return [{ path: [], message: 'is nested too deeply' }];
  }
  return [{ path: [], message: `has more than ${CATALOG_LIMITS.size} characters` }];
}

function linksOf(test: unknown): TestLinks {
  const { group, configuration, applicability } = isFields(test) ? test : {};
  return {
    group: testSchema.shape.group.safeParse(group).data,
    configuration: testSchema.shape.configuration.safeParse(configuration).data,
    applicability: testSchema.shape.applicability.safeParse(applicability).data,
  };
}

function salvage(document: Fields): Salvage {
  const lists = LISTS.map((name) => [
    name,
    rowsOf(document[name]).map((row) => ({ id: idOf(row), row: ROW_SCHEMAS[name].safeParse(row).data })),
  ]);
  return {
    ...Object.fromEntries(lists),
    kit: document.kit,
    links: rowsOf(document.tests).map(linksOf),
  } as Salvage;
}

/** Without the optional fields that say nothing. */
function pruned<Row extends object>(row: Row, ...optional: (keyof Row)[]): Row {
  const isIdle = (value: unknown): boolean =>
    value === false || (typeof value === 'object' && Object.keys(value ?? {}).length === 0);
  return Object.fromEntries(
    Object.entries(row).filter(
      ([key, value]) => value !== undefined && !(optional.includes(key as keyof Row) && isIdle(value)),
    ),
  ) as Row;
}

/** One spelling for one meaning, so that a catalogue has the same hash from a workbook as from JSON. */
function normalised(document: z.output<typeof catalogSchema>): CatalogDocument {
  const tests = document.tests.map((test) => ({
    ...pruned(test, 'parallel', 'setup'),
    applicability: test.applicability.flatMap(conjunctsOf),
    steps: test.steps.map((step) => pruned(step, 'decisive', 'expects')),
  }));
  return pruned({
    ...document,
    groups: document.groups.map((group) => pruned(group, 'mandatory')),
    ifsItems: document.ifsItems.map((item) => pruned(item)),
    tests,
    readings: document.readings.map((reading) => pruned(reading, 'tests')),
    kpiReadings: document.kpiReadings.map((reading) => pruned(reading, 'tests')),
  }) as CatalogDocument;
}

function byHandNotices(catalog: CatalogDocument): string[] {
  if (catalog.kit === undefined)
    return ['The catalogue names no simulator kit, so every test is run by hand.'];
  return catalog.tests.flatMap((test) => {
    const why = whyByHand(catalog, test);
    return why ? `${test.id} is run by hand. ${why}` : [];
  });
}

/** Finds every fault of a document that anyone may have written. */
export function checkCatalog(value: unknown): CatalogCheck {
  const document = isFields(value) ? value : {};
  const refuse = (faults: Fault[]): CatalogCheck => ({
    catalog: null,
    faults: faults.map((fault) => ({ ...fault, place: placeOf(document, fault.path) })),
    notices: [],
  });
  const refused = refusals(document);
  if (refused.length > 0) return refuse(refused);
  const { data, error } = catalogSchema.safeParse(document, { error: wording });
  const faults = [
    ...(error?.issues.map(({ path, message }) => ({ path: path as Path, message })) ?? []),
    ...inconsistencies(salvage(document)),
  ];
  if (!data || faults.length > 0) return refuse(faults);

  const catalog = normalised(data);
  // With its defaults filled in it may have outgrown the limit, and could then not be read back.
  const outgrown = refusals({ ...catalog });
  if (outgrown.length > 0) return refuse(outgrown);
  const notices = byHandNotices(catalog);
  // An edited export must not pass for the standard's own text.
  if (!BUILT_IN_CATALOGS.some((of) => of.version === catalog.version && !isSame(of, catalog)))
    return { catalog, faults: [], notices };
  const version = nextVersion(catalog.version);
  notices.unshift(`This differs from the built-in ${catalog.version}, so it is called ${version}.`);
  return { catalog: { ...catalog, version }, faults: [], notices };
}

const MOST_FAULTS_NAMED = 200;

/** @param placeIn Where a fault is in the file that the document was read from. */
export function catalogRefusal(
  faults: readonly CatalogFault[],
  placeIn: (fault: CatalogFault) => string = ({ place }) => place,
): InputError {
  const named = faults.slice(0, MOST_FAULTS_NAMED).map((fault) => `${placeIn(fault)}: ${fault.message}.`);
  const more = faults.length - named.length;
  return new InputError(`The catalogue has ${faults.length === 1 ? 'a fault' : `${faults.length} faults`}.`, [
    ...named,
    ...(more > 0 ? [`And ${more} more.`] : []),
  ]);
}

/** Throws an InputError that names each fault and its place. */
export function parseCatalog(value: unknown): CatalogDocument {
  const { catalog, faults } = checkCatalog(value);
  if (!catalog) throw catalogRefusal(faults);
  return catalog;
}
