import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeWav } from '#modem';
import { expectPull, PULL } from '../../../libs/recording/test/calls';
import { cli, sample, scratchFolder } from './cli';

const path = join(scratchFolder(), 'call.wav');
writeFileSync(path, writeWav(PULL.uplink, PULL.downlink));

test('analyze gives the timeline and the MSD, as JSON or for people', async () => {
  const [json, text] = await Promise.all([cli('analyze', path, '--json'), cli('analyze', path)]);
  expect([json.code, text.code]).toEqual([0, 0]);
  expectPull(json.json());
  expect(text.stdout).toMatch(/acknowledged it with 5 LL-ACKs and HL-ACK 2/);
  expect(text.stdout).toMatch(/0\.50 s +2\.50 s +downlink +START x 5/);
});

test('analyze refuses a file that is no recording', async () => {
  const { code, stdout, stderr } = await cli('analyze', sample('calls.csv'), '--json');
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(/not a WAV, pcap or pcapng/)]);
});
