import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeUplink, loadProfile, writeWav } from '#modem';
import { toHex } from '#msd';
import { cSource, foreignProfile, zip } from '../../../libs/modem/test/archives';
import { MSD } from '../../../libs/modem/test/helpers';
import { cli, scratchFolder } from './cli';

const folder = scratchFolder();
const path = (name) => join(folder, name);
const wavOf = (msd, options) => Buffer.from(writeWav(encodeUplink(msd, options)));

test('modem encode writes the uplink signal for hex as people paste it', async () => {
  const { code, json } = await cli(
    ...'modem encode --mode robust --versions 2 --json'.split(' '),
    '--msd',
    '0x03, 0x2a',
    '--out',
    path('a.wav'),
  );
  expect([code, json()]).toMatchObject([0, { seconds: 4.9, mode: 'robust', profile: 'builtin' }]);
  expect(
    readFileSync(path('a.wav')).equals(wavOf(Uint8Array.of(3, 42), { mode: 'robust', versions: 2 })),
  ).toBe(true);
});

test('modem encode refuses an MSD that is too long, and writes nothing', async () => {
  const { code, stderr } = await cli('modem', 'encode', '--msd', 'AB'.repeat(141), '--out', path('long.wav'));
  expect([code, existsSync(path('long.wav'))]).toEqual([2, false]);
  expect(stderr).toMatch(/141/);
});

test('a profile is imported, confirmed only by a matching recording, and then used and kept', async () => {
  const device = foreignProfile(1, { crcBitOrder: 'lsb-first' });
  const data = ['--data', path('data'), '--json'];
  writeFileSync(path('26268.zip'), zip({ 'code.zip': zip({ 'rom.c': cSource(device) }) }));
  writeFileSync(path('other.wav'), wavOf(MSD, { versions: 1 }));
  writeFileSync(path('device.wav'), wavOf(MSD, { versions: 2, profile: device }));
  const confirmed = async () => (await loadProfile(path('data'), 'ts26268')).confirmed;

  const imported = await cli('modem', 'import-profile', path('26268.zip'), ...data);
  expect(imported.json()).toMatchObject({
    profile: 'ts26268',
    confirmed: false,
    file: path('data/profiles/ts26268.json'),
  });

  const refused = await cli('modem', 'check-profile', path('other.wav'), ...data);
  expect([refused.code, await confirmed()]).toEqual([1, false]);

  const checked = await cli('modem', 'check-profile', path('device.wav'), '--msd', toHex(MSD), ...data);
  expect([checked.code, checked.json().msds, await confirmed()]).toEqual([0, [toHex(MSD)], true]);

  await cli(
    'modem',
    'encode',
    '--msd',
    toHex(MSD),
    '--versions',
    '2',
    '--out',
    path('ours.wav'),
    '--profile',
    'ts26268',
    ...data,
  );
  expect(readFileSync(path('ours.wav')).equals(readFileSync(path('device.wav')))).toBe(true);

  const again = await cli('modem', 'import-profile', path('26268.zip'), ...data);
  expect([again.code, await confirmed()]).toEqual([2, true]);
});

test('campaign runs in worker threads, shows progress and reports each condition', async () => {
  const { code, json, stderr } = await cli(...'campaign --set clean --trials 2 --seed 5 --json'.split(' '));
  expect(code).toBe(0);
  expect(stderr).toContain('4 of 4 calls');
  expect(json()).toMatchObject({
    meanSeconds: expect.closeTo(1.56, 1),
    failures: 0,
    wrongMsds: 0,
    profile: 'builtin',
    conditions: [{ name: 'gsm-fr, error free' }, { name: 'amr-12.2, error free' }],
  });
});
