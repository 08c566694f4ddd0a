import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { applicability, currentCatalog as catalog, fullIfs, validateIfs } from '#catalog';

function form(name) {
  const rows = readFileSync(join(__dirname, '../../../samples', `${name}.csv`), 'utf8')
    .trim()
    .split(/\r?\n/);
  return Object.fromEntries(rows.slice(1).map((row) => [row.split(',')[2], row.split(',')[4]]));
}
const applicable = (ivs, psap) =>
  applicability(catalog, form(ivs), form(psap))
    .filter((t) => t.applicable)
    .map((t) => t.id);
const ids = (prefix, ...numbers) => numbers.map((n) => `TD_${prefix}_${String(n).padStart(2, '0')}`);

test('all 33 tests apply to the full forms', () => {
  expect(applicable('ivs-full', 'psap-full')).toHaveLength(33);
});

test('21 tests apply to the minimal forms', () => {
  expect(applicable('ivs-minimal', 'psap-minimal')).toEqual([
    ...ids('BAS', 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 14, 15),
    ...ids('ADV_IVS', 1, 2, 6),
    ...ids('ADV_PSAP', 1),
    ...ids('PER_PSAP', 2, 3, 4, 5, 6),
  ]);
});

test('4 tests apply to a PSAP that only waits for the initiation signal', () => {
  expect(applicable('ivs-minimal', 'psap-push-only')).toEqual(['TD_BAS_02', ...ids('ADV_IVS', 1, 2, 6)]);
});

test('a test that does not apply names the missing answers', () => {
  expect(applicability(catalog, form('ivs-minimal'), form('psap-push-only'))).toContainEqual({
    id: 'TD_BAS_16',
    applicable: false,
    missing: ['PSAP_PULL', 'PSAP_NEC', 'IVS_NEC'],
  });
});

test("one side's form cannot answer for the other", () => {
  expect(applicability(catalog, { PSAP_PULL: 'Y' }, {})[0].missing).toEqual(['PSAP_PULL']);
});

test('N on a mandatory item is a deviation, not a problem', () => {
  const answers = { ...fullIfs(catalog, 'IVS'), IVS_speech: 'N', IVS_NEC: 'N' };
  expect(validateIfs(catalog, 'IVS', answers)).toEqual({ problems: [], deviations: ['IVS_speech'] });
});

test.each([
  [{ PSAP_NEC: undefined }, 'PSAP_NEC', /no answer/],
  [{ PSAP_NEC: 'N/A' }, 'PSAP_NEC', /cannot be N\/A/],
  [{ PSAP_PULL: 'N', PSAP_PUSH: 'N' }, 'PSAP_PULL', /At least one of PSAP_PULL and PSAP_PUSH/],
  [{ IVS_NEC: 'Y' }, 'IVS_NEC', /not an item of the PSAP form/],
])('%j makes a form invalid', (change, id, message) => {
  const { problems } = validateIfs(catalog, 'PSAP', { ...fullIfs(catalog, 'PSAP'), ...change });
  expect(problems).toEqual([{ id, message: expect.stringMatching(message) }]);
});
