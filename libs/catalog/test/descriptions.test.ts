import { catalogFor, currentCatalog as catalog, findTest, timersWith } from '#catalog';

// The step types of each proforma in clause 7, by their initials.
const PROFORMAS = {
  BAS: 'svvvvcvv ssvvvvcvv svvvvv svvvvvsv svvvvvsvvv svvvsv svvvssvsv svvvsvsvsvvsv svvsv svv svv svv ssssvvv ssssvvv svvvc svvvvcvv ssvvvvvcvv svvvc',
  ADV_IVS: 'ssvv ssvv ssvsv ssvs svvv sv',
  ADV_PSAP: 'ssvvs svvssvsv svc',
  PER_PSAP: 'ssvsssccc svvvsvsc svvvsvsvsvvsvsc svvvvcvvsc svvvvvsvsc svvvvvvsc',
};

test("each test has the standard's steps", () => {
  const expected = Object.entries(PROFORMAS).flatMap(([group, tests]) =>
    tests.split(' ').map((types, i) => [`TD_${group}_${String(i + 1).padStart(2, '0')}`, types]),
  );
  expect(catalog.tests.map((t) => [t.id, t.steps.map((step) => step.type[0]).join('')])).toEqual(expected);
});

test('an unknown version, test or timer is refused by name', () => {
  expect(catalogFor(catalog.version)).toBe(catalog);
  expect(() => catalogFor('9')).toThrow(/no catalogue version 9/);
  expect(() => findTest(catalog, 'TD_BAS_19')).toThrow(/no test TD_BAS_19/);
  expect(() => timersWith({ T11: 1 })).toThrow(/no timer T11/);
  expect(() => timersWith({ T5: NaN })).toThrow(/T5 must be/);
  expect(
    timersWith({ TX: 3 }, [
      { name: 'TX', seconds: 1 },
      { name: 'T5', seconds: 9 },
    ]),
  ).toMatchObject({ TX: 3, T5: 9 });
  expect(timersWith({ T5: 2 })).toMatchObject({ T5: 2, T7: 20 });
});
