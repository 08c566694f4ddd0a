import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { currentCatalog, fullIfs } from '#catalog';
import { writeWav } from '#modem';
import { simulateTest } from '#simulation';
import { expectPull, PULL, undecodable } from '../../../libs/recording/test/calls';
import { widebandCapture } from '../../../libs/recording/test/sip-captures';
import { cli, sample, scratchFolder } from './cli';

const folder = scratchFolder();
const path = join(folder, 'call.wav');
writeFileSync(path, writeWav(PULL.uplink, PULL.downlink));

test('analyze gives the timeline and the MSD, as JSON or for people', async () => {
  const [json, text] = await Promise.all([cli('analyze', path, '--json'), cli('analyze', path)]);
  expect([json.code, text.code]).toEqual([0, 0]);
  expectPull(json.json());
  expect(text.stdout).toMatch(/acknowledged it with 5 LL-ACKs and AL-ACK 2/);
  expect(text.stdout).toMatch(/0\.50 s +2\.50 s +downlink +SEND-MSD \(START\) x 5/);
  expect(text.stdout).toMatch(/downlink +AL-ACK 2 x 5/);
});

test('analyze reads gzip, and can be told that the profile fits', async () => {
  writeFileSync(`${path}.gz`, gzipSync(writeWav(undecodable(2))));
  const { calls } = (await cli('analyze', `${path}.gz`, '--profile-fits', '--json')).json();
  expect(calls[0].transfers).toMatchObject([{ outcome: 'crc-failed' }]);
});

test("analyze knows from the trace beside a recording that a bad CRC is our own IVS's", async () => {
  const [ivs, psap] = [fullIfs(currentCatalog, 'IVS'), fullIfs(currentCatalog, 'PSAP')];
  const request = { ivs, psap, testId: 'TD_BAS_01', faults: ['ivs-bad-crc'], audio: true };
  const [{ trace, wav }] = simulateTest(request).calls;
  const outcomeWith = async (name, beside) => {
    writeFileSync(join(folder, `${name}.wav`), wav);
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(beside));
    return (await cli('analyze', join(folder, `${name}.wav`), '--json')).json().calls[0].transfers[0].outcome;
  };
  const onTheLine = trace.events.filter(({ direction }) => direction);
  expect(
    await Promise.all([outcomeWith('ours', trace), outcomeWith('theirs', { ...trace, events: onTheLine })]),
  ).toEqual(['crc-failed', 'profile-mismatch']);
});

test('analyze refuses a file that is no recording', async () => {
  const { code, stdout, stderr } = await cli('analyze', sample('calls.csv'), '--json');
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(/not a WAV, pcap or pcapng/)]);
});

test('analyze tells people what the SIP in a capture shows, and decodes AMR-WB', async () => {
  writeFileSync(join(folder, 'ng.pcap'), widebandCapture());
  const { code, stdout } = await cli('analyze', join(folder, 'ng.pcap'));
  expect(code).toBe(0);
  expect(stdout).toMatch(/^pcap, 1 RTP stream, AMR-WB, 7 SIP messages/);
  expect(stdout).toMatch(/At 0\.00 s: .*names another part[^]*At 2\.00 s: .*got no MSD/);
  expect(stdout).toMatch(/0\.20 s +downlink +200 to INVITE +SDP AMR-WB; ack/);
  expect(stdout).toMatch(/MSD at 0\.00 s, in SIP: [\dA-F]{76}\n/);
});
