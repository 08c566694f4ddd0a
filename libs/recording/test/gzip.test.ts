import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { writeWav } from '#modem';
import { workbench } from '../../report/test/tools';
import { analyzeFile } from '../src';
import { expectPull, PULL } from './calls';
import { packetsOf, pcapng } from './captures';

const path = join(workbench().folder, 'file');
const analyzed = (bytes) => (writeFileSync(path, bytes), analyzeFile(path));

const wav = writeWav(PULL.uplink, PULL.downlink);
const capture = pcapng([
  ...packetsOf(PULL.uplink, { from: 1, to: 2 }),
  ...packetsOf(PULL.downlink, { from: 2, to: 1 }),
]);

test.each([
  ['a capture', gzipSync(capture)],
  [
    'a WAV file in two members',
    Buffer.concat([gzipSync(wav.subarray(0, 5000)), gzipSync(wav.subarray(5000))]),
  ],
])('%s is read from gzip', async (_, bytes) => {
  expectPull(await analyzed(bytes));
});

test('a gzip file that is cut short is read as far as it goes', async () => {
  const { msds, notices } = await analyzed(gzipSync(capture).subarray(0, -200));
  expect([msds.length, notices[0]]).toEqual([1, expect.stringMatching(/gzip file is damaged or cut short/)]);
});

const mebibyte = gzipSync(Buffer.alloc(2 ** 20));
const bomb = Array(3000).fill(mebibyte);

test.each([
  ['a bomb', Buffer.concat([gzipSync(wav.subarray(0, 44)), ...bomb]), /unpacks to more than 64 MiB/],
  ['a bomb that is no recording, at its first bytes', Buffer.concat(bomb), /not a WAV/],
  ['gzip in gzip', gzipSync(gzipSync(wav)), /is an archive/],
  ['nothing', gzipSync(''), /is empty/],
  ['damage', Buffer.from('1f8b0800000000000003ffffffff', 'hex'), /gzip file is damaged/],
])('gzip with %s is refused', async (_, bytes, message) => {
  await expect(analyzed(bytes)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});
