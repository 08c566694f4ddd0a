import { extname } from 'node:path';
import { Argument, type Command } from 'commander';
import type { CatalogDocument, Role } from '#catalog';
import { InputError } from '#errors';
import { catalogOption, type CatalogOptions, chosenCatalog, openCatalog } from '../catalog-option';
import { writeOutput } from '../files';
import { columns, jsonOption, type OutputOptions, print } from '../output';

type FileOptions = OutputOptions & { out: string };

export function catalogCommand(program: Command): void {
  const group = program.command('catalog').description('list, export and check test catalogues');
  group.command('list').description('list the built-in catalogues').addOption(jsonOption()).action(list);
  group
    .command('export')
    .description('write a catalogue as JSON or as a workbook')
    .argument('<name>', 'a built-in name or version, or a file to convert')
    .requiredOption('--out <file>', 'a .json or .xlsx file')
    .addOption(jsonOption())
    .action(exportCatalog);
  group
    .command('check')
    .description('check a catalogue; exits with 2 and names each fault')
    .argument('<file>', 'JSON or xlsx')
    .addOption(jsonOption())
    .action(check);
  group
    .command('form')
    .description("write a catalogue's blank IFS form")
    .addArgument(new Argument('<role>').choices(['ivs', 'psap']))
    .requiredOption('--out <file>', 'a .csv or .xlsx file')
    .addOption(catalogOption())
    .addOption(jsonOption())
    .action(writeForm);
}

function formatOf<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((candidate) => `.${candidate}` === extname(path).toLowerCase());
  if (!format) throw new InputError(`--out must end in .${formats.join(' or .')}.`);
  return format;
}

async function identityOf(catalog: CatalogDocument) {
  const { catalogHash } = await import('#forms');
  const { name, version, standard } = catalog;
  return { name, version, standard, hash: catalogHash(catalog) };
}

async function list(options: OutputOptions): Promise<void> {
  const { BUILT_IN_CATALOGS, builtInCatalog } = await import('#catalog');
  const catalogs = await Promise.all(
    BUILT_IN_CATALOGS.map(async (catalog) => ({
      ...(await identityOf(catalog)),
      tests: catalog.tests.length,
      newest: builtInCatalog(catalog.name) === catalog,
    })),
  );
  print(options, { catalogs }, () =>
    columns([
      ['Name', 'Version', 'Standard', 'Tests', 'Hash'],
      ...catalogs.map(({ name, version, standard, tests, hash, newest }) => [
        name,
        newest ? `${version} (newest)` : version,
        standard,
        String(tests),
        hash.slice(0, 12),
      ]),
    ]),
  );
}

async function exportCatalog(name: string, options: FileOptions): Promise<void> {
  const format = formatOf(options.out, ['json', 'xlsx']);
  const catalog = await chosenCatalog({ catalog: name });
  const { writeCatalog } = await import('#forms');
  await writeOutput(options.out, await writeCatalog(catalog, format));
  const result = { ...(await identityOf(catalog)), file: options.out };
  print(options, result, ({ version, file }) => `Wrote ${version} to ${file}.`);
}

async function writeForm(role: string, options: FileOptions & CatalogOptions): Promise<void> {
  const format = formatOf(options.out, ['csv', 'xlsx']);
  const catalog = await chosenCatalog(options);
  const { writeIfsForm } = await import('#forms');
  const side = role.toUpperCase() as Role;
  await writeOutput(options.out, await writeIfsForm(catalog, side, format));
  print(
    options,
    { file: options.out },
    ({ file }) => `Wrote the ${side} form of ${catalog.version} to ${file}.`,
  );
}

const COUNTED = {
  technologies: 'Technologies',
  groups: 'Groups',
  configurations: 'Configurations',
  ifsItems: 'IFS items',
  tests: 'Tests',
  timers: 'Timers',
  kpis: 'KPIs',
} as const;

async function check(file: string, options: OutputOptions): Promise<void> {
  const { catalog, notices } = await openCatalog(file).catch((error: unknown) => {
    if (options.json && error instanceof InputError) {
      const faults = error.problems.length > 0 ? error.problems : [error.message];
      print(options, { valid: false, faults }, String);
    }
    throw error;
  });
  const { whyByHand } = await import('#catalog');
  const lists = Object.keys(COUNTED) as (keyof typeof COUNTED)[];
  const result = {
    valid: true,
    ...(await identityOf(catalog)),
    counts: {
      ...Object.fromEntries(lists.map((name) => [name, catalog[name].length])),
      steps: catalog.tests.reduce((sum, { steps }) => sum + steps.length, 0),
      readings: catalog.readings.length + catalog.kpiReadings.length,
    },
    byHand: catalog.tests.flatMap((test) => {
      const reason = whyByHand(catalog, test);
      return reason ? { id: test.id, reason } : [];
    }),
    notices,
  };
  print(options, result, ({ version, standard, hash, counts, byHand }) =>
    [
      columns([
        ['Version', version],
        ['Standard', standard],
        ['Hash', hash],
        ...lists.map((name) => [COUNTED[name], String(catalog[name].length)]),
        ['Steps', String(counts.steps)],
        ['Readings', String(counts.readings)],
      ]),
      '',
      ...notices.map((notice) => `Note: ${notice}`),
      ...byHand.map(({ id, reason }) => `${id} is run by hand. ${reason}`),
      `No faults. The simulators play ${catalog.tests.length - byHand.length} of ${catalog.tests.length} tests.`,
    ].join('\n'),
  );
}
