import { until } from '../../../libs/sip/test/support';
import { cli, spawnCli } from './cli';

test('a PSAP whose screen is wrong gets an OK from `sim ivs --test` only with the line-only mark', async () => {
  const line = ['--jitter', '300'];
  const psap = spawnCli([
    'sim',
    'psap',
    '--listen',
    '127.0.0.1:0',
    '--fault',
    'psap-cuts-msd-at-zero',
    ...line,
  ]);
  let said = '';
  psap.stdout.resume();
  psap.stderr.on('data', (text) => (said += text));
  try {
    const [, address] = await until(() => /Listening on sip:([\d.:]+),/.exec(said), 90);
    const { stdout, stderr } = await cli(
      'sim',
      'ivs',
      '--call',
      `sip:psap@${address}`,
      '--test',
      'TD_BAS_01',
      ...line,
    );
    const lines = stdout
      .trim()
      .split('\n')
      .map((text) => JSON.parse(text));
    const marks = lines.filter(({ type }) => type === 'STEP').flatMap(({ lineOnly }) => lineOnly);
    expect(marks).toEqual(expect.arrayContaining([5, 6]));
    expect(lines.at(-1)).toMatchObject({ type: 'VERDICT', verdict: 'OK', lineOnly: marks });
    expect(stderr).toMatch(/TD_BAS_01: Line only at steps .* nobody saw or heard the device itself/);
  } finally {
    psap.kill();
  }
});
