import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv/dist/2020';
import { BUILT_IN_CATALOGS, catalogJsonSchema, checkCatalog } from '#catalog';
import { MAX_CATALOG_BYTES, readCatalog, writeIfsForm } from '#forms';
import { example, refusalOf } from './catalogs';

const doc = (name) => readFileSync(join(__dirname, '../../../docs', name), 'utf8');

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16, big end first, without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
])('JSON reads in %s', async (_, encode) => {
  const catalog = { ...(await example()), standard: 'Règles lunaires' };
  expect((await readCatalog(encode(JSON.stringify(catalog)))).catalog).toEqual(catalog);
});

test.each([
  ['{\r\n  "a": 1\r\n  "b": 2 }', 'Line 3, column 3: a comma should come before this.'],
  ['{\n "a": yes }', expect.stringMatching(/^Line 2, column 7: this is no JSON value/)],
  ['{"a": [1,\n]}', expect.stringMatching(/^Line 2, column 1: .* one too many/)],
  ['{"a": 1,\n "a": 2}', 'Line 2, column 2: "a" is given twice.'],
  ['['.repeat(100_000), 'Line 1, column 33: it is nested too deeply.'],
])('broken JSON is named by line and column (%#)', async (text, problem) => {
  expect((await refusalOf(Buffer.from(text))).problems).toEqual([problem]);
});

test('other files are refused for what they are', async () => {
  const messageFor = async (content) => (await refusalOf(Buffer.from(content))).message;
  expect(await messageFor('')).toBe('The file is empty.');
  expect(await messageFor('%PDF-1.7')).toBe('The file is a PDF. Save it as xlsx or JSON.');
  expect(await messageFor('Test,Group')).toMatch(/neither a JSON catalogue nor an xlsx workbook/);
  expect(await messageFor(await writeIfsForm(await example(), 'IVS', 'xlsx'))).toMatch(/is no catalogue/);
  expect(await messageFor(Buffer.alloc(MAX_CATALOG_BYTES + 1))).toMatch(/larger than the limit of 8 MiB/);
});

test("the manual's example is a catalogue that the simulators play", async () => {
  const [, json] = /```json\n(.*?)```/s.exec(doc('catalogues.md'));
  expect((await readCatalog(Buffer.from(json))).notices).toEqual([]);
});

describe('docs/catalog.schema.json', () => {
  const schema = JSON.parse(doc('catalog.schema.json'));

  test('is current; `npm run catalog-schema` writes it', () => {
    expect(schema).toEqual(catalogJsonSchema());
  });

  test('lets Ajv take and refuse what the check does', async () => {
    const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
    const catalog = await example();
    const [first, ...others] = catalog.tests;
    const withTest = (change) => ({ ...catalog, tests: [{ ...first, ...change }, ...others] });
    const withStep = (change) => withTest({ steps: first.steps.with(0, { ...first.steps[0], ...change }) });
    const good = [
      ...BUILT_IN_CATALOGS,
      catalog,
      { ...catalog, timers: undefined },
      withStep({ action: { do: 'wave', times: 2 } }),
    ];
    const bad = [
      { ...catalog, formatVersion: 2 },
      { ...catalog, technologies: [] },
      { ...catalog, colour: 'red' },
      withTest({ title: undefined }),
      withTest({ title: 'x'.repeat(201) }),
      withTest({ derivedFrom: 'a/b' }),
      withTest({ setup: { ...Array(31).fill(1) } }),
      withStep({ type: 'watch' }),
      withStep({ action: { do: 'wave', times: [2] } }),
      withStep({ action: { do: 'wave', ...Array(11).fill(1) } }),
    ];
    const views = (documents) =>
      documents.map((one) => [validate(one), checkCatalog(one).faults.length === 0]);
    expect(views(good)).toEqual(good.map(() => [true, true]));
    expect(views(bad)).toEqual(bad.map(() => [false, false]));
  });
});
