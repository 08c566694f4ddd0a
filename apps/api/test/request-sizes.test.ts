import { CATALOG_LIMITS } from '#catalog';
import { routes } from '#contract';
import { shapeOf, validated } from '../src/platform/http/validate';
import { startEvent } from './support/event';
import { refusal } from './support/service';

/** Each part of each route's request: its place, its shape, and a request with a value in that place. */
function* partsOf(shape, place, wrap) {
  const alternatives = shape.anyOf ?? shape.oneOf;
  if (!alternatives) yield { place, shape, wrap };
  for (const alternative of alternatives ?? []) yield* partsOf(alternative, place, wrap);
  for (const [key, part] of Object.entries(shape.properties ?? {}))
    yield* partsOf(part, `${place}.${key}`, (value) => wrap({ [key]: value }));
  for (const item of [shape.items, ...(shape.prefixItems ?? [])].filter(Boolean))
    yield* partsOf(item, `${place}[]`, (value) => wrap([value]));
  if (!shape.additionalProperties) return;
  if (!shape.properties) yield* partsOf(shape.propertyNames ?? { type: 'string' }, `${place}{key}`, wrap);
  yield* partsOf(shape.additionalProperties, `${place}{}`, (value) => wrap({ key: value }));
}

const parts = Object.entries(routes).flatMap(([name, route]) =>
  ['query', 'body'].flatMap((kind) =>
    route[kind]
      ? [...partsOf(shapeOf(route[kind]), `${name} ${kind}`, (value) => value)].map((part) => ({
          ...part,
          schema: route[kind],
        }))
      : [],
  ),
);

const isFinite = (pattern = '') =>
  /^\^.*\$$/.test(pattern) && !/[*+]|,\}/.test(pattern.replace(/\\./g, '').replace(/\[.*?\]/g, ''));

function isBounded(shape) {
  if (Array.isArray(shape.type)) return shape.type.every((type) => isBounded({ ...shape, type }));
  if (shape.enum || 'const' in shape) return true;
  if (shape.type === 'string') return 'maxLength' in shape || isFinite(shape.pattern);
  if (shape.type === 'array') return 'maxItems' in shape || (shape.prefixItems && !shape.items);
  if (shape.type === 'object')
    return 'maxProperties' in shape || !shape.additionalProperties || shape.propertyNames?.enum;
  return shape.type !== undefined;
}

test('every list, record and text of every request has a maximum', () => {
  const open = parts.filter(({ shape }) => !isBounded(shape)).map(({ place }) => place);
  // The catalogue's own check holds these to its limits, and names each fault in its own words.
  expect(open).toEqual(['reviseCatalog body.test{}']);
});

test('a list that is too long is refused before any of its entries is looked at', () => {
  const lists = parts.filter(({ shape }) => shape.maxItems !== undefined && !shape.prefixItems);
  expect(lists.length).toBeGreaterThan(10);
  for (const { place, schema, wrap } of lists) {
    const list = Object.defineProperty(Array(500_000), 0, {
      enumerable: true,
      get: () => {
        throw new Error(`${place} was read`);
      },
    });
    expect(() => validated(schema, wrap(list))).toThrow('The request is not valid.');
  }
});

describe('on a running service', () => {
  let world, api, eventId;

  beforeAll(async () => {
    world = await startEvent({}, { jobs: false });
    ({ eventId } = world);
    ({ api } = world.organiser);
  });

  afterAll(() => world?.stop());

  test('the refusal names the place and its limit', async () => {
    const problemsOf = async (body) => (await refusal(api.updateEvent({ eventId, body }))).problems;
    const keys = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`T${n}`, 1]));
    expect(await problemsOf({ technologies: Array(500_000).fill(0) })).toEqual([
      'technologies: Has 500000 entries, and the limit is 50',
    ]);
    expect(await problemsOf({ timers: keys(251) })).toEqual(['timers: Has 251 entries, and the limit is 250']);
    expect(await problemsOf(keys(50_000))).toEqual(['It holds more values than the limit of 20,000']);
    expect((await problemsOf(keys(5000)))[0].length).toBeLessThan(600);
  });

  test('the largest test that a catalogue may hold is not too large a request', () => {
    const settings = (name) =>
      Object.fromEntries([name, ...Array(CATALOG_LIMITS.settings).keys()].map((key) => [key, 'x']));
    const step = { number: 1, type: 'check', side: 'IVS', text: 'x', repeatFrom: 1, decisive: true };
    const steps = Array(CATALOG_LIMITS.steps).fill({
      ...{ ...step, action: settings('do') },
      expects: Array(10).fill(settings('see')),
    });
    const body = { test: { id: 'T', group: 'G', steps } };
    expect(validated(routes.reviseCatalog.body, body)).toEqual(body);
  });

  test("a change of catalogues does not undo another organiser's change of technologies alone", async () => {
    const seen = world.event.catalogs;
    const only = (technology) => [{ hash: seen[0].hash, technologies: [technology] }];
    await api.setCatalogs({ eventId, body: { catalogs: only('GSM'), replaces: seen } });
    expect(
      await refusal(api.setCatalogs({ eventId, body: { catalogs: only('UMTS'), replaces: seen } })),
    ).toMatchObject({ status: 409, message: expect.stringContaining('for GSM since you looked') });
    expect((await api.getEvent({ eventId })).catalogs).toEqual(only('GSM'));
    const moved = await api.setCatalogs({ eventId, body: { catalogs: seen, replaces: [seen[0].hash] } });
    expect(moved.catalogs).toEqual(seen);
  });
});
