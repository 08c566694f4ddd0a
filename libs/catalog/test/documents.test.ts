import {
  applicability,
  BUILT_IN_CATALOGS,
  CATALOG_LIMITS,
  catalogConflicts,
  catalogFor,
  checkCatalog,
  combineCatalogs,
  compareCatalogs,
  currentCatalog,
  describeDifference,
  findTest,
  kitAnswers,
  originOf,
  parseCatalog,
  testsOpenTo,
  whyByHand,
  withTest,
} from '#catalog';
import { smallCatalog } from './small-catalog';

function edited(change) {
  const document = smallCatalog();
  change(document, document.tests[0]);
  return document;
}
const faultsOf = (document) =>
  checkCatalog(document).faults.map(({ place, message }) => `${place}: ${message}`);

test.each(BUILT_IN_CATALOGS)(
  '$version passes its own check unchanged, and its kit plays every test',
  (catalog) => {
    expect(checkCatalog(JSON.parse(JSON.stringify(catalog)))).toEqual({ catalog, faults: [], notices: [] });
  },
);

test('every fault is named with its place, whether of shape or of sense', () => {
  const document = edited((catalog, test) => {
    catalog.tests.push({ ...test, id: 'H-2', steps: [{ ...test.steps[0], type: 'stimulous', text: ' ' }] });
    catalog.tests.push({ ...test, id: 'h-1' });
    catalog.ifsItems[1].role = 'car';
    catalog.technologies[0].id = 'a/b';
    test.group = 'extra';
    test.applicability = ['A AND B AND C', 'A OR'];
  });
  expect(faultsOf(document)).toEqual([
    'technology a/b, id: must begin with a letter or digit, and hold only those and _ . -',
    'IFS item B, role: must be IVS or PSAP',
    'test H-2, step 1, type: must be stimulus or verify or check',
    'test H-2, step 1, text: is empty',
    'test H-1, group: there is no group extra',
    'test H-1, applicability: there is no IFS item C',
    'test H-1, applicability: "A OR" ends where an IFS id should be',
    'test h-1: is listed twice',
  ]);
  expect(() => parseCatalog(document)).toThrow('The catalogue has 8 faults.');
});

test.each([
  ['could not fail', (_, test) => test.steps.pop()],
  ['step 2, number: is 3', (_, test) => (test.steps[1].number = 3)],
  ['step 1, repeatFrom: must be the number of an earlier step', (_, test) => (test.steps[0].repeatFrom = 1)],
  ['only a check can be marked as decisive', (_, test) => (test.steps[1].decisive = true)],
  ['kpi-grade belongs to the last check', (_, test) => (test.steps[1].expects = [{ see: 'kpi-grade' }])],
  ['needs a check for its grade', (_, test) => (test.kpi = 1)],
  ['has no field aplicability', (_, test) => (test.aplicability = [])],
  ['has a control character', (_, test) => (test.title = 'a\0b')],
  ['reserved word', (catalog) => (catalog.ifsItems[1].id = 'constructor')],
  ['has no switch IVS_flies', (catalog) => (catalog.ifsItems[1].feature = 'IVS_flies')],
  ['of a later release', (catalog) => (catalog.formatVersion = 2)],
  [
    'tests: has more than 300 entries',
    (catalog) => (catalog.tests = Array(CATALOG_LIMITS.tests + 1).fill(0)),
  ],
  ['has more than 1000000 characters', (catalog) => (catalog.standard = 'x'.repeat(CATALOG_LIMITS.size))],
  [
    'High Quality must be the strictest',
    (catalog) =>
      (catalog.kpis = [
        {
          kpi: 5,
          title: 't',
          testId: 'H-1',
          unit: 's',
          thresholds: { highQuality: 9, standard: 8, basic: 7 },
        },
      ]),
  ],
])('is refused: %s', (message, change) => {
  expect(faultsOf(edited(change))).toContainEqual(expect.stringContaining(message));
});

test.each([null, [], 'text', 7])('%j is no catalogue', (value) => {
  expect(faultsOf(value)).toEqual(['format: must be ecall-interop-catalog']);
});

describe('applicability with OR and NOT', () => {
  const gated = (formula) => parseCatalog(edited((_, test) => (test.applicability = [formula])));

  test.each([
    ['A or B and P', { A: 'Y', B: 'N' }, { P: 'N' }, []],
    ['(A OR B) AND P', { A: 'Y', B: 'N' }, { P: 'N' }, ['P']],
    ['(A OR B) AND P', { A: 'N', B: 'N' }, { P: 'Y' }, ['(A OR B)']],
    ['NOT A', { A: 'N' }, {}, []],
    ['NOT A', { A: 'Y' }, {}, ['NOT A']],
    ['NOT A', {}, {}, ['NOT A']],
    ['NOT (A AND P)', { A: 'Y' }, { P: 'N' }, []],
    ['NOT (A OR P)', { A: 'Y' }, { P: 'N' }, ['NOT (A OR P)']],
  ])('%s with %j and %j lacks %j', (formula, ivs, psap, missing) => {
    expect(applicability(gated(formula), ivs, psap)[0].missing).toEqual(missing);
  });

  test('one form leaves a test open if some partner would do', () => {
    expect(testsOpenTo(gated('A AND NOT P'), 'IVS', { A: 'Y' })).toEqual(['H-1']);
    expect(testsOpenTo(gated('A OR P'), 'IVS', { A: 'N' })).toEqual(['H-1']);
    expect(testsOpenTo(gated('A AND NOT P'), 'PSAP', { P: 'Y' })).toEqual([]);
  });
});

test.each([
  [(catalog) => delete catalog.kit, 'names no simulator kit'],
  [(catalog) => (catalog.kit = 'smoke'), 'no simulator kit "smoke"'],
  [(_, test) => (test.steps[0].action = { do: 'wave' }), 'action of step 1, {"do":"wave"}'],
  [(_, test) => (test.steps[0].action.loudly = true), 'action of step 1'],
  [(_, test) => delete test.steps[1].expects, 'Step 2 has no observation'],
  [(_, test) => test.steps[1].expects.push({ see: 'smile' }), 'observation of step 2'],
  [(_, test) => (test.setup = { rain: true }), 'set-up'],
])('a test that no kit knows is run by hand, and says why (%#)', (change, why) => {
  const { catalog, notices } = checkCatalog(edited(change));
  expect(whyByHand(catalog, catalog.tests[0])).toContain(why);
  expect(notices).toEqual([expect.stringContaining('by hand')]);
});

test("an IFS item of any name can set a simulator's switch", () => {
  const catalog = parseCatalog(edited((of) => (of.ifsItems[0].feature = 'IVS_auto_redial')));
  expect(kitAnswers(catalog, 'IVS', { A: 'N', B: 'N' })).toMatchObject({
    IVS_auto_redial: 'N',
    IVS_speech: 'Y',
  });
});

test("a revision says what changed, and only the standard's own text counts as that", () => {
  const original = findTest(currentCatalog, 'TD_BAS_10');
  const steps = original.steps.map((step) => (step.number === 2 ? { ...step, text: 'It comes.' } : step));
  const corrected = parseCatalog(withTest(currentCatalog, { ...original, steps }));
  const revised = parseCatalog(withTest(corrected, { ...original, id: 'TD_BAS_19' }));
  expect(revised.version).toBe(`${currentCatalog.version}+2`);
  expect(compareCatalogs(currentCatalog, revised).map(describeDifference)).toEqual([
    'Test TD_BAS_10 changed: step 2',
    'Test TD_BAS_19 added',
  ]);
  expect([8, 9, 18].map((index) => originOf(revised.tests[index]))).toEqual(['standard', 'changed', 'added']);
});

test('an edited export cannot keep the version of a built-in', () => {
  const { catalog, notices } = checkCatalog({ ...currentCatalog, tests: currentCatalog.tests.toReversed() });
  expect(catalog.version).toBe(`${currentCatalog.version}+1`);
  expect(notices[0]).toMatch(/differs from the built-in/);
});

test('catalogues share an event only if no id means two things', () => {
  const small = parseCatalog(smallCatalog());
  expect(catalogConflicts([currentCatalog, small])).toEqual([]);
  const both = combineCatalogs([currentCatalog, small]);
  expect(both.tests).toHaveLength(34);
  expect(both.readings[0].tests).not.toContain('H-1');
  expect(catalogConflicts([currentCatalog, catalogFor('ts103428-1.2.1')])).toEqual([
    expect.stringMatching(/33 tests/),
  ]);
  const swapped = parseCatalog(edited((of) => (of.ifsItems[2].id = 'IVS_speech')));
  expect(catalogConflicts([currentCatalog, swapped])).toEqual([
    expect.stringMatching(/IVS_speech on different/),
  ]);
});
