import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  concurrentWith,
  freePort,
  rawPeer,
  sipp,
  sippListening,
  until,
  withSipp,
} from '../../../libs/sip/test/support';
import { cli, commandLine, ROOT, sample, scratchFolder } from './cli';

const folder = scratchFolder();
const children = [];
afterAll(() => children.forEach((child) => child.kill()));

const linesOf = (stdout) =>
  stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
const typesOf = (events) => events.map(({ type }) => type);

/** Runs the command after it in a network of its own, which has only loopback. */
const ISOLATED = ['unshare', '--net', '--map-root-user', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'];

async function startPsap(args = [], within = []) {
  const [program, ...rest] = [
    ...within,
    ...commandLine(['sim', 'psap', '--listen', '127.0.0.1:0', '--jitter', '300', ...args]),
  ];
  const child = spawn(program, rest, { cwd: ROOT });
  children.push(child);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  const exited = once(child, 'close').then(([code]) => code);
  const [, address] = await until(() => /Listening on sip:([\d.:]+),/.exec(output.stderr), 90);
  return {
    pid: child.pid,
    address,
    exited,
    stop: () => (child.kill(), exited),
    events: () => linesOf(output.stdout),
  };
}

test.concurrent('sim ivs and sim psap complete an eCall, and keep its recording', async () => {
  const out = join(folder, 'calls');
  const psap = await startPsap([
    '--calls',
    '1',
    '--link-acks',
    '0',
    '--out',
    out,
    '--ifs',
    sample('psap-full.csv'),
  ]);
  const ivs = await cli(
    'sim',
    'ivs',
    '--call',
    `sip:psap@${psap.address}`,
    '--talk',
    '0',
    '--trigger',
    'test',
    '--jitter',
    '300',
  );
  expect([ivs.code, await psap.exited]).toEqual([0, 0]);
  expect(typesOf(linesOf(ivs.stdout))).toEqual(
    expect.arrayContaining(['DIAL', 'ANSWER', 'START', 'HLACK', 'CLEAR']),
  );
  expect(psap.events().find(({ type }) => type === 'MSD_SHOWN')).toMatchObject({
    call: 1,
    msd: { control: { testCall: true } },
  });

  const trace = JSON.parse(readFileSync(join(out, 'call-1.json'), 'utf8'));
  const wav = readFileSync(join(out, 'call-1.wav'));
  expect([trace.jitterSeconds, typesOf(trace.events).includes('ACK')]).toEqual([0.3, false]);
  expect(wav.readUInt16LE(22)).toBe(2);
  expect((wav.length - 44) / 4 / 8000).toBeCloseTo(trace.endedAt - trace.answeredAt, 1);
});

test.concurrent('bad input is refused by name, and an emergency number is not dialled', async () => {
  const far = await rawPeer();
  const refusals = [
    [['ivs', '--call', far.uri('0112')], /emergency number/],
    [['ivs', '--call', far.uri(), '--fault', 'psap-no-ack'], /plays the IVS/],
    [['psap', '--listen', '127.0.0.1:0', '--al-acks', '2'], /AL-ACKs must be a whole number from 3 to 10/],
    [['ivs', '--call', far.uri(), '--proxy', `sips:${far.place}`], /not an outbound proxy/],
    [['psap', '--listen', `127.0.0.1:${far.port}`], /port is in use/],
  ];
  for (const [args, message] of refusals)
    expect(await cli('sim', ...args)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  far.close();
  expect(far.heard).toEqual([]);
});

const sippTest = withSipp();

sippTest("SIPp's own scenario calls sim psap over UDP and over TCP", async () => {
  const psap = await startPsap();
  for (const mode of ['u1', 't1'])
    expect(await sipp(await freePort(), '-sn', 'uac', '-t', mode, '-d', '500', psap.address)).toBe('passed');
  expect(await psap.stop()).toBe(0);
  const cleared = psap.events().filter(({ type }) => type === 'CLEAR');
  expect(cleared).toMatchObject([1, 2].map((call) => ({ call, side: 'IVS', cause: 'normal' })));
});

sippTest("SIPp's own scenario answers sim ivs, which gets no acknowledgement and says so", async () => {
  const port = await freePort();
  const outcome = sipp(port, '-sn', 'uas');
  await sippListening(port);
  const ivs = await cli(
    'sim',
    'ivs',
    '--call',
    `sip:psap@127.0.0.1:${port}`,
    '--talk',
    '0',
    '--timer',
    'T5=2',
  );
  expect(await outcome).toBe('passed');
  expect(ivs).toMatchObject({ code: 1, stderr: expect.stringContaining('not acknowledged') });
  expect(typesOf(linesOf(ivs.stdout))).toEqual(
    expect.arrayContaining(['RINGING', 'ANSWER', 'CLEAR', 'RELEASE']),
  );
});

// baresip 1.0 binds its RTP socket to every address, whatever it is told.
const baresipTest =
  spawnSync('sh', ['-c', 'command -v baresip && command -v ip']).status === 0
    ? concurrentWith('network namespaces', 'unshare --net --map-root-user ip link set lo up')
    : concurrentWith("Debian's baresip-core and iproute2", 'false');

baresipTest('baresip plays a `modem encode` file into sim psap, which decodes the MSD', async () => {
  const home = join(folder, 'baresip');
  const [wav, hex] = [
    join(home, 'msd.wav'),
    Buffer.from(Array.from({ length: 140 }, (_, i) => i * 7)).toString('hex'),
  ];
  mkdirSync(home);
  const [psap] = await Promise.all([
    startPsap([], ISOLATED),
    cli('modem', 'encode', '--msd', hex, '--out', wav),
  ]);
  writeFileSync(join(home, 'accounts'), '<sip:+49301234567@127.0.0.1>;regint=0\n');
  writeFileSync(
    join(home, 'config'),
    [
      'sip_listen 127.0.0.1:0',
      'net_interface 127.0.0.1',
      `audio_source aufile,${wav}`,
      'audio_player aubridge,none',
      'module_path /usr/lib/baresip/modules',
      ...['g711', 'aufile', 'aubridge'].map((name) => `module ${name}.so`),
      'module_tmp account.so',
      'module_app menu.so',
      '',
    ].join('\n'),
  );
  const args = ['-4', '-f', home, '-t', '60', '-e', `/dial sip:psap@${psap.address}`];
  const besidePsap = ['--target', `${psap.pid}`, '--user', '--net', '--preserve-credentials'];
  const baresip = spawn('nsenter', [...besidePsap, 'baresip', ...args], { stdio: 'ignore' });
  children.push(baresip);

  const msd = await until(() => psap.events().find(({ type }) => type === 'MSD'));
  baresip.kill();
  await psap.stop();
  expect([msd.hex.toLowerCase(), psap.events()[0].caller]).toEqual([hex, '+49301234567']);
});
