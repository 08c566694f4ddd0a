import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { currentCatalog, findTest } from '#catalog';
import { catalogHash, readCatalog } from '#forms';
import { until } from '../../../libs/sip/test/support';
import { outcomeOf, testLines } from '../src/test-outcomes';
import { cli, sample, scratchFolder, spawnCli } from './cli';

const folder = scratchFolder();
const EXAMPLE = sample('catalog-example.xlsx');
const [IVS, PSAP] = ['ivs', 'psap'].map((role) => sample(`catalog-example-${role}.csv`));
const BY_HAND = 'Step 1 has no action for a simulator.';

async function exampleWith(name, change) {
  const { catalog } = await readCatalog(readFileSync(EXAMPLE));
  writeFileSync(join(folder, name), JSON.stringify({ ...catalog, ...change(catalog) }));
  return join(folder, name);
}

const session = (...args) =>
  cli('session', '--catalog', EXAMPLE, '--ivs', IVS, '--psap', PSAP, '--channel', 'g711', ...args);

test('an exported built-in checks with the hash that the list gives', async () => {
  const file = join(folder, 'standard.xlsx');
  const [listed] = await Promise.all([
    cli('catalog', 'list', '--json'),
    cli('catalog', 'export', 'ts103428', '--out', file),
  ]);
  const hash = catalogHash(currentCatalog);
  expect(listed.json().catalogs).toContainEqual(
    expect.objectContaining({ name: 'ts103428', newest: true, hash }),
  );
  expect((await cli('catalog', 'check', file, '--json')).json()).toMatchObject({
    valid: true,
    hash,
    counts: { tests: 33 },
    byHand: [],
  });
});

test('check names the tests that are run by hand, and exits with 2 on each fault', async () => {
  const bad = await exampleWith('bad.json', () => ({ standard: '', technologies: [] }));
  const [good, refused] = await Promise.all([
    cli('catalog', 'check', EXAMPLE),
    cli('catalog', 'check', bad, '--json'),
  ]);
  expect(good.stdout).toContain(
    `\n\nMR_10 is run by hand. ${BY_HAND}\nNo faults. The simulators play 4 of 5 tests.`,
  );
  expect([good.code, refused.code]).toEqual([0, 2]);
  expect(refused.json()).toEqual({
    valid: false,
    faults: ['standard: is empty.', 'technologies: is empty.'],
  });
  expect(refused.stderr).toContain('bad.json: The catalogue has 2 faults.\n  standard: is empty.');
});

test('a session leaves a test that no kit plays without a verdict, and exits with 3', async () => {
  const { code, json } = await session('--calls', '2', '--timer', 'T_lamp=1', '--json');
  const { tests, kpis, timers } = json();
  expect(tests.map(({ id, verdict, origin }) => `${id} ${verdict} ${origin}`)).toEqual([
    'MR_01 OK added',
    'MR_02 OK added',
    'MR_03 NA added',
    'MR_10 null added',
    'MR_20 OK added',
  ]);
  expect(tests[3].byHand).toBe(BY_HAND);
  expect(kpis).toMatchObject([{ kpi: 3, n: 2 }]);
  expect([code, timers.T7, timers.T_lamp]).toEqual([3, 25, 1]);
});

test('a NO outweighs it', async () => {
  const { code, stdout } = await session('--only', 'mr_01,mr_10', '--fault', 'ivs-no-msd');
  expect(stdout).toMatch(/MR_10 \[added\] +by hand +The cabin lamp\. Step 1 has no action/);
  expect(stdout).toContain('0 OK, 1 NO, 0 NA, 1 to be run by hand.\n[added] Written by the organiser');
  expect(code).toBe(1);
});

test('a test that turns out to need a person does not stop the others', async () => {
  const catalog = await exampleWith('odd.json', ({ tests: [first, ...others] }) => ({
    tests: [
      {
        ...first,
        steps: first.steps.with(0, { ...first.steps[0], side: 'PSAP', action: { do: 'request-msd' } }),
      },
      ...others,
    ],
  }));
  const { code, json } = await session('--catalog', catalog, '--only', 'MR_01,MR_02', '--json');
  expect(json().tests).toMatchObject([
    { verdict: null, byHand: expect.stringMatching(/needs a person at step 1/) },
    { verdict: 'OK' },
  ]);
  expect(code).toBe(3);
});

test('a role with no items needs no form, and a test by hand that does not apply is NA', async () => {
  const catalog = await exampleWith('lamp.json', ({ ifsItems, tests }) => ({
    ifsItems: ifsItems.filter(({ role }) => role === 'IVS'),
    tests: [{ ...tests[3], applicability: ['ROVER_crewless'] }],
    kpis: [],
  }));
  const [run, formless] = await Promise.all([
    cli('session', '--catalog', catalog, '--ivs', IVS, '--json'),
    cli('applicable', '--catalog', catalog),
  ]);
  expect([run.code, run.json().tests[0].verdict]).toEqual([0, 'NA']);
  expect([formless.code, formless.stderr]).toEqual([2, expect.stringContaining("'--ivs <file>'")]);
});

test("the form, the applicable tests and the KPIs are the catalogue's", async () => {
  const blank = join(folder, 'psap.csv');
  const [applicable, kpi] = await Promise.all([
    cli('applicable', '--catalog', EXAMPLE, '--ivs', IVS, '--psap', PSAP, '--json'),
    cli('kpi', sample('calls.csv'), '--catalog', EXAMPLE, '--json'),
    cli('catalog', 'form', 'psap', '--catalog', EXAMPLE, '--out', blank),
  ]);
  expect(applicable.json().tests[2]).toEqual({
    id: 'MR_03',
    applicable: false,
    missing: ['ROVER_tilt'],
    origin: 'added',
  });
  // High Quality by TS 103 428.
  expect(kpi.json().kpis).toMatchObject([{ kpi: 3, value: 98.5, grade: 'Standard' }]);
  expect(readFileSync(blank, 'utf8')).toContain('BASE_asks,m,,');
});

test("sim plays the catalogue's test on a line, and refuses what its forms or its kit rule out", async () => {
  const line = ['--catalog', EXAMPLE, '--jitter', '300', '--listen', '127.0.0.1:0'];
  const psap = spawnCli(['sim', 'psap', '--ifs', PSAP, ...line]);
  let said = '';
  psap.stdout.resume();
  psap.stderr.on('data', (text) => (said += text));
  try {
    const [, address] = await until(() => /Listening on sip:([\d.:]+),/.exec(said), 90);
    const ivs = (...args) =>
      cli('sim', 'ivs', '--call', `sip:psap@${address}`, '--ifs', IVS, ...line, ...args);
    const [byHand, undeclared] = await Promise.all([ivs('--test', 'MR_10'), ivs('--trigger', 'automatic')]);
    expect([byHand.code, byHand.stderr]).toEqual([2, `error: MR_10 is run by hand. ${BY_HAND}\n`]);
    expect(undeclared.stderr).toContain('does not declare automatic eCalls');
    const [{ stdout }, declared] = await Promise.all([
      ivs('--test', 'MR_01'),
      ivs('--trigger', 'manual', '--talk', '0'),
    ]);
    expect(declared.code).toBe(0);
    expect(JSON.parse(stdout.trim().split('\n').at(-1))).toMatchObject({
      test: 'MR_01',
      verdict: 'OK',
      origin: 'added',
    });
  } finally {
    psap.kill();
  }
});

test('a skipped decisive check stands beside the verdict, and a changed test is marked', () => {
  const test = { ...findTest(currentCatalog, 'TD_BAS_15'), title: 'Ours' };
  const entries = test.steps.map(({ number, type, decisive }) => ({
    type: 'step',
    step: number,
    iteration: 1,
    result: decisive ? 'skipped' : type === 'stimulus' ? 'done' : 'pass',
  }));
  const outcome = outcomeOf(test, entries);
  expect(outcome).toMatchObject({ verdict: 'OK', skippedChecks: [5], origin: 'changed' });
  expect(testLines({ tests: [test] }, [outcome])).toEqual([
    'TD_BAS_15 [changed]  OK, main check skipped  Ours',
    "    Step 5 was skipped, and that check is the test's objective",
    '',
    '1 OK (1 with the main check skipped), 0 NO, 0 NA.',
    "[changed] Changed by the organiser: not the standard's own text.",
  ]);
});
