import { cli, sample } from './cli';

const applicable = (ivs, psap, ...more) =>
  cli('applicable', '--ivs', sample(ivs), '--psap', sample(psap), ...more);

test('a minimal IVS and a push-only PSAP share four tests, and the others say what is missing', async () => {
  const { tests, deviations } = (await applicable('ivs-minimal.csv', 'psap-push-only.csv', '--json')).json();
  const ids = tests.filter((one) => one.applicable).map(({ id }) => id);
  expect(ids).toEqual(['TD_BAS_02', 'TD_ADV_IVS_01', 'TD_ADV_IVS_02', 'TD_ADV_IVS_06']);
  expect(tests[0]).toEqual({ id: 'TD_BAS_01', applicable: false, missing: ['PSAP_PULL'] });
  expect(deviations).toEqual([]);
});

test('the minimal forms share 21', async () => {
  expect((await applicable('ivs-minimal.csv', 'psap-minimal.csv')).stdout).toContain('21 of 33 tests apply.');
});

test('swapped forms are bad input', async () => {
  const { code, stderr } = await applicable('psap-full.csv', 'ivs-full.csv');
  expect(code).toBe(2);
  expect(stderr).toContain('psap-full.csv: This is the PSAP form, and the IVS form is needed.');
});
