import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli, sample, scratchFolder } from './cli';

const folder = scratchFolder();
const session = (ivs, psap, ...args) =>
  cli('session', '--ivs', sample(`ivs-${ivs}.csv`), '--psap', sample(`psap-${psap}.csv`), ...args);

test('the full forms pass all 33 tests over AMR 12.2, and the evidence is on disk', async () => {
  const { code, json } = await session(
    'full',
    'full',
    '--calls',
    '1',
    '--parallel',
    '2',
    '--out',
    folder,
    '--json',
  );
  const { tests, kpis, channel } = json();
  expect([code, channel]).toEqual([0, 'amr-12.2']);
  expect(tests.map(({ verdict }) => verdict)).toEqual(Array(33).fill('OK'));
  expect(kpis.map(({ grade }) => grade)).toEqual(Array(5).fill('High Quality'));

  const callBack = join(folder, 'TD_BAS_08');
  expect(readdirSync(callBack).sort()).toEqual([
    'call-1.json',
    'call-1.wav',
    'call-2.json',
    'call-2.wav',
    'run.json',
  ]);
  expect(readFileSync(join(callBack, 'call-2.wav')).readUInt16LE(22)).toBe(2);
  expect(JSON.parse(readFileSync(join(callBack, 'call-2.json'), 'utf8')).service).toBe('callback');
});

test('a fault gives NO and exit 1; a test that does not apply gives NA', async () => {
  const { code, json } = await session(
    'minimal',
    'minimal',
    '--only',
    'bas_02,TD_BAS_01',
    '--fault',
    'ivs-no-msd',
    '--channel',
    'g711',
    '--json',
  );
  const [failed, notApplicable] = json().tests;
  expect([code, failed.verdict, notApplicable.verdict]).toEqual([1, 'NO', 'NA']);
  expect(failed.steps.map(({ result }) => result).join(' ')).toBe(
    'done pass pass fail skipped skipped skipped skipped',
  );
  expect(failed.steps[3].evidence.seen).toMatch(/START heard \d+ times, no uplink sync/);
});

test('--window runs a series for a time', async () => {
  const args = ['--only', 'per_psap_06', '--window', '12', '--channel', 'g711', '--json'];
  expect((await session('full', 'full', ...args)).json().kpis[4].n).toBe(2);
});

test('each further acknowledgement blocks the voice channel for 0.4 s', async () => {
  const blocking = async (...args) =>
    (
      await session(
        'full',
        'full',
        '--only',
        'per_psap_06',
        '--calls',
        '1',
        '--channel',
        'g711',
        '--json',
        ...args,
      )
    ).json();
  const [usual, more] = await Promise.all([blocking(), blocking('--link-acks', '5', '--al-acks', '7')]);
  expect(more).toMatchObject({ acks: { link: 5, application: 7 }, tests: [{ lineOnly: [], findings: [] }] });
  expect(more.kpis[4].value - usual.kpis[4].value).toBeCloseTo(5 * 0.4, 0);
  expect(more.kpis[4].ownSeconds).toEqual({
    n: 1,
    acknowledgements: expect.closeTo(12 * 0.4),
    jitterBuffer: 0,
  });
});

test.each([
  [['--only', 'TD_BAS_99'], /no test TD_BAS_99/],
  [['--al-acks', '2'], /AL-ACKs must be a whole number from 3 to 10/],
  [['--fault', 'gremlins'], /no fault named "gremlins".*ivs-no-msd/s],
  [['--only', 'TD_BAS_01', '--out', sample('calls.csv')], /Cannot write to .*calls.csv: not a directory/],
])('%j is refused with exit 2', async (args, message) => {
  const { code, stdout, stderr } = await session('full', 'full', ...args);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
});
