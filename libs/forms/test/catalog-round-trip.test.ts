import excel from 'exceljs';
import fc from 'fast-check';
import { BUILT_IN_CATALOGS, CATALOG_FORMAT, parseCatalog } from '#catalog';
import { catalogHash, readCatalog, writeCatalog } from '#forms';
import { example } from './catalogs';

async function expectRoundTrip(catalog, format = 'xlsx') {
  const read = await readCatalog(await writeCatalog(catalog, format));
  expect(read.catalog).toEqual(catalog);
  expect(catalogHash(read.catalog)).toBe(catalogHash(catalog));
  return read;
}

describe.each(['json', 'xlsx'])('%s', (format) => {
  test.each(BUILT_IN_CATALOGS)('$version comes back with its hash', async (catalog) => {
    expect((await expectRoundTrip(catalog, format)).notices).toEqual([]);
  });
});

const PIECES = [
  ...',;=>"“”„\\\n\t -*•\'()<&→é😀\u2028\u00a0\ufffe',
  '->',
  '_x0041_',
  '=1+1',
  '007',
  '1,5',
  'yes',
  'A',
  'b',
  'n/a',
];
const text = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 })
  .map((pieces) => pieces.join('').trim() || '-');
const IDS = ['1.10', '1.1', '007', '7', '1e3', 'TRUE', '2026-01-02', 'a-b', 'A_b', 'x', 'NA'];
const ids = fc.shuffledSubarray(IDS, { minLength: 1, maxLength: 3 });
const some = (item, most = 2) => fc.array(item, { maxLength: most });
const maybe = (item) => fc.option(item, { nil: undefined });
const number = (min, max) =>
  fc.oneof(
    fc.double({ min, max, noNaN: true }).map((n) => n + 0),
    fc.constant(1.125),
  );
const settings = fc.dictionary(fc.constantFrom(...IDS), fc.oneof(text, fc.boolean(), number(-1e30, 1e30)), {
  maxKeys: 2,
  noNullPrototype: true,
});
const call = (key) =>
  fc
    .tuple(fc.oneof(text, fc.constantFrom('trigger', 'Trigger', 'true')), settings)
    .map(([name, rest]) => ({ ...rest, [key]: name }));
const role = fc.constantFrom('IVS', 'PSAP');
const rows = (names, shape, key = 'id') =>
  fc.tuple(...names.map((name) => fc.record({ [key]: fc.constant(name), ...shape })));

const catalogs = fc.tuple(ids, ids, ids, ids).chain(([groups, configurations, items, tests]) => {
  const item = fc.constantFrom(...items);
  const formula = fc.oneof(
    item,
    fc.tuple(item, item, item).map(([a, b, c]) => `NOT (${a} AND ${b}) OR NOT ${c}`),
  );
  const step = { side: fc.constantFrom('IVS', 'PSAP', 'both'), text };
  const steps = fc
    .tuple(
      fc.record({ ...step, type: fc.constant('stimulus'), action: maybe(call('do')) }),
      fc.record({ ...step, type: fc.constant('stimulus'), repeatFrom: maybe(fc.constant(1)) }),
      fc.record({ ...step, type: fc.constant('check'), decisive: fc.boolean(), expects: some(call('see')) }),
    )
    .map((all) => all.map((one, i) => ({ number: i + 1, ...one })));
  const readings = rows(groups, { place: text, text, tests: fc.subarray(tests) });
  return fc.record({
    name: fc.constantFrom(...IDS),
    version: text,
    standard: text,
    kit: maybe(fc.constant('007')),
    technologies: rows(items, { title: text }),
    groups: rows(groups, { title: text, mandatory: fc.boolean() }),
    configurations: rows(configurations, {
      title: text,
      description: maybe(text),
      diagram: some(fc.array(text, { minLength: 1, maxLength: 3 }), 3),
    }),
    ifsItems: rows(items, {
      role,
      number: fc.integer({ min: 1, max: 99 }),
      status: fc.constantFrom('m', 'o', 'n/a', 'o.A1'),
      title: text,
      explanation: maybe(text),
      feature: maybe(item),
    }),
    tests: rows(tests, {
      group: fc.constantFrom(...groups),
      clause: maybe(fc.oneof(text, fc.constant('7.10'))),
      title: text,
      objective: maybe(text),
      configuration: maybe(fc.constantFrom(...configurations)),
      references: some(text),
      applicability: some(formula),
      preconditions: some(text, 3),
      steps,
      kpi: maybe(fc.constant(5)),
      parallel: fc.boolean(),
      derivedFrom: maybe(item),
      setup: settings,
    }),
    timers: rows(
      tests,
      { side: role, description: text, seconds: number(0, 86_400), confirmed: fc.boolean() },
      'name',
    ),
    kpis: rows(
      [5],
      {
        title: text,
        testId: fc.constantFrom(...tests),
        unit: fc.constant('s'),
        formula: maybe(text),
        thresholds: number(0, 3).map((n) => ({ highQuality: n, standard: 3 * n, basic: 1000 * n })),
      },
      'kpi',
    ),
    readings,
    kpiReadings: readings,
  });
});

test('any valid catalogue comes back from a workbook with its hash', async () => {
  const property = fc.asyncProperty(catalogs, async (draft) => {
    await expectRoundTrip(parseCatalog(JSON.parse(JSON.stringify({ ...CATALOG_FORMAT, ...draft }))));
  });
  await fc.assert(property, {
    seed: 103428,
    numRuns: 20,
    endOnFailure: true,
  });
});

test('a test with the longest lists comes back, though no cell holds them', async () => {
  const catalog = await example();
  const long = (length) => Array.from({ length: 50 }, (_, i) => `${i}\n`.padEnd(length, '"'));
  const [first, ...others] = catalog.tests;
  await expectRoundTrip(
    parseCatalog({
      ...catalog,
      tests: [{ ...first, references: long(200), preconditions: long(2000) }, ...others],
    }),
  );
});

test('what no workbook could hold, or the check would refuse once stored, is no valid catalogue', async () => {
  const catalog = await example();
  const withFirst = (change) => () =>
    parseCatalog({ ...catalog, tests: [{ ...catalog.tests[0], ...change }, ...catalog.tests.slice(1)] });
  const acting = (action) =>
    withFirst({ steps: catalog.tests[0].steps.with(0, { ...catalog.tests[0].steps[0], action }) });
  expect(acting({ do: 'x', ok: 1 })).not.toThrow();
  expect(acting({ do: 'x', 'a b': 1 })).toThrow('a fault');
  expect(acting({ do: 'x', ...Array(11).fill(1) })).toThrow('a fault');
  expect(withFirst({ setup: { ...Array(31).fill(1) } })).toThrow('a fault');
  expect(withFirst({ applicability: Array(2).fill(Array(26).fill('BASE_asks').join(' AND ')) })).toThrow(
    'a fault',
  );
});

test("the export holds text as text, and its help sheet has the kit's words", async () => {
  const bytes = await writeCatalog({ ...(await example()), standard: '=1+1' }, 'xlsx');
  const book = await new excel.Workbook().xlsx.load(bytes);
  expect(book.getWorksheet('Catalogue').getCell('B4').value).toBe('=1+1');
  const tests = book.getWorksheet('Tests');
  expect([tests.getCell('C5').value, tests.getCell('C5').numFmt, tests.getColumn('C').numFmt]).toEqual([
    '4.10',
    '@',
    '@',
  ]);
  expect(
    book
      .getWorksheet('Help')
      .getSheetValues()
      .map((row) => row.slice(1)),
  ).toEqual(
    expect.arrayContaining([
      ['Action, in-band kit', 'clear-down', 'by=network | al-ack'],
      ['Observation, in-band kit', 'speech', '[seconds=0 to 60]'],
      ['Set-up, in-band kit', 'psapMode', 'pull | push'],
      ['Switch, in-band kit', 'PSAP_PULL', 'PSAP; Y unless an IFS item sets it'],
    ]),
  );
});
