import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sipIn, tshark } from '../../../libs/sip/test/ng-scenes';
import { concurrentWith, rawPeer, until } from '../../../libs/sip/test/support';
import { cli, sample, scratchFolder, spawnCli } from './cli';

const folder = scratchFolder();
const children = [];
afterAll(() => children.forEach((child) => child.kill()));

const linesOf = (text) =>
  text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

test.concurrent(
  'session --catalog ng-ecall passes every test, and grades KPI 1-4',
  async () => {
    const { code, json } = await cli('session', '--catalog', 'ng-ecall', '--calls', '2', '--json');
    const { tests, kpis } = json();
    expect([code, tests.length, tests.filter(({ verdict }) => verdict !== 'OK')]).toEqual([0, 32, []]);
    expect(kpis.map(({ kpi, value }) => [kpi, value])).toEqual([1, 2, 3, 4].map((kpi) => [kpi, 100]));
  },
  120_000,
);

concurrentWith("Debian's tshark", 'command -v tshark')(
  'a fault gives NO, and its capture holds the MSD',
  async () => {
    const forms = ['--ivs', sample('ng-ivs-full.csv'), '--psap', sample('ng-psap-full.csv')];
    const { code } = await cli(
      'session',
      '--catalog',
      'ng-ecall',
      ...forms,
      '--only',
      'NG_MSD_01',
      '--fault',
      'psap-cuts-msd-at-zero',
      '--out',
      folder,
    );
    const read = (ending) => readFileSync(join(folder, 'NG_MSD_01', `call-1.${ending}`));
    const [[msd]] = tshark(read('pcap'), 'sip.Method == "INVITE"', 'media.type');
    expect([code, msd.replace(/:/g, '').toUpperCase()]).toEqual([
      1,
      sipIn({ trace: JSON.parse(read('json')) })[0].data.msd.hex,
    ]);
  },
);

test.concurrent(
  'sim psap takes an NG-eCall with no option, and falls back to the modem',
  async () => {
    const out = join(folder, 'line');
    const psap = spawnCli([
      'sim',
      'psap',
      '--listen',
      '127.0.0.1:0',
      '--jitter',
      '300',
      '--calls',
      '2',
      '--out',
      out,
    ]);
    children.push(psap);
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) psap[name].on('data', (text) => (output[name] += text));
    const [, address] = await until(() => /Listening on sip:([\d.:]+),/.exec(output.stderr), 90);
    const call = (...args) =>
      cli('sim', 'ivs', '--ng', '--call', `sip:psap@${address}`, '--jitter', '300', '--talk', '0.2', ...args);
    const calls = await Promise.all([
      call('--emergency-urn', '--fault', 'ivs-bare-lf'),
      call('--fault', 'ivs-no-msd-in-invite'),
    ]);
    await until(() => psap.exitCode !== null);

    const lines = linesOf(output.stdout);
    const of = (type) => lines.filter((line) => line.type === type);
    const uriOf = (call) => of('SIP').find((line) => line.call === call).uri;
    expect(calls.map(({ code }) => code)).toEqual([0, 0]);
    expect(
      of('MSD')
        .map(({ call, via, hex }) => [via, uriOf(call), hex.slice(0, 2)])
        .sort(),
    ).toEqual([
      ['in-band', `sip:psap@${address}`, '03'],
      ['sip', 'urn:service:sos.ecall.automatic', '03'],
    ]);
    expect(output.stderr).toContain("the IVS's INVITE: the multipart's lines end in LF without CR");
    expect(existsSync(join(out, 'call-1.pcap'))).toBe(true);
  },
  120_000,
);

test.concurrent(
  '--emergency-urn is refused without --ng and through a proxy, before anything is sent',
  async () => {
    const far = await rawPeer();
    const ivs = (...args) => cli('sim', 'ivs', '--call', far.uri(), '--emergency-urn', ...args);
    const refusals = await Promise.all([ivs(), ivs('--ng', '--proxy', far.place)]);
    far.close();
    expect(refusals).toMatchObject([
      { code: 2, stderr: expect.stringContaining('add --ng') },
      { code: 2, stderr: expect.stringContaining('proxy') },
    ]);
    expect(far.heard).toEqual([]);
  },
  120_000,
);
