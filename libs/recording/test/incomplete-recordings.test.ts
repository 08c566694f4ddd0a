// PULL is a good transfer, so whatever goes wrong here is the recording's fault.
import { writeWav } from '#modem';
import { analyzeRecording } from '../src';
import { feedback, join, mix, PULL, scaled, silence, undecodable } from './calls';
import { packetsOf, pcap } from './captures';

const up = packetsOf(PULL.uplink, { from: 1, to: 2 });
const down = packetsOf(PULL.downlink, { from: 2, to: 1 });

const until = (seconds, ...channels) =>
  writeWav(...channels.map((samples) => samples.subarray(0, 8000 * seconds)));
const cut = (seconds) => until(seconds, PULL.uplink, PULL.downlink);
const without = (packets, from, to) => packets.filter(({ time }) => time < from || time >= to);
const recoded = (packets, from, to = Infinity) =>
  packets.map((packet) =>
    packet.time < from || packet.time >= to ? packet : { ...packet, payloadType: 96 },
  );
const encrypted = (packet) => ({ ...packet, payload: Buffer.alloc(170, packet.sequence) });
const captured = (...streams) => pcap(streams.flat());

const BLAME = /did not|no acknowledgement|signal stopped|kept sending|codes it wrongly|mismatch/;

test.each([
  ['ends during START', cut(1.4), 'incomplete', /ends before an uplink sync could come/, /ends at 1.4 s/],
  ['ends within the MSD', cut(2.8), 'incomplete', /ends before a good MSD could come/, /ends at 2.8 s/],
  [
    'ends just after the MSD',
    cut(4),
    'decoded',
    /ends before an acknowledgement could come/,
    /ends at 4.0 s/,
  ],
  ['ends during the LL-ACKs', cut(5.5), 'acknowledged', /ends before an AL-ACK could come/, /ends at 5.5 s/],
  [
    'ends during the initiation signal',
    until(
      1.3,
      feedback('PUSH', 5),
      silence(2).map((_, n) => n % 3),
    ),
    'incomplete',
    /ends before SEND-MSD \(START\) could come/,
    /ends at 1.3 s/,
  ],
  [
    'ends after one failed version',
    until(1.7, undecodable(2), feedback('START', 5)),
    'incomplete',
    /CRC failed once.*ends before a good MSD/,
    /ends at 1.7 s/,
  ],
  [
    'changes to another codec',
    captured(recoded(up, 1.5), recoded(down, 1.5)),
    'incomplete',
    /lacks 7.6 s of the uplink between 1.5 s and 9.1 s/,
    /payload type 96 was left out/,
  ],
  [
    'has another codec for a while',
    captured(recoded(up, 2.4, 5), down),
    'incomplete',
    /lacks 2.6 s of the uplink/,
    /payload type 96 was left out/,
  ],
  [
    'lost most of the MSD',
    captured(without(up, 2.4, 5), down),
    'incomplete',
    /lacks 2.6 s of the uplink/,
    /130 were lost/,
  ],
  [
    'lost the acknowledgements',
    captured(up, without(down, 4, 8.5)),
    'decoded',
    /cannot show whether an acknowledgement came/,
    /lacks 4.5 s of the downlink/,
  ],
  ['has a downlink that stops', captured(up, without(down, 4, 99)), 'decoded', /of the downlink/, /lacks/],
  ['has an encrypted uplink', captured(up.map(encrypted), down), 'uplink-missing', /lacks/, /SRTP/],
  [
    'has no uplink stream',
    captured(without(down, 2.5, 99)),
    'no-sync',
    /nothing of the uplink/,
    /both directions/,
  ],
  [
    'has a blank channel',
    writeWav(silence(9), feedback('START', 15)),
    'no-sync',
    /either the uplink was not recorded/,
    /digital silence in the left channel/,
  ],
])('a recording that %s says so, and blames no device', (_, file, outcome, diagnosis, notice) => {
  const analysis = analyzeRecording(file, { profileFits: true });
  expect(analysis.calls[0].transfers).toMatchObject([
    { outcome, diagnosis: expect.stringMatching(diagnosis) },
  ]);
  expect(analysis.diagnosis[0]).not.toMatch(BLAME);
  expect(analysis.notices).toContainEqual(expect.stringMatching(notice));
});

test.each([
  [
    'its CRC',
    join(silence(1.9), undecodable(2)),
    'incomplete',
    /CRC failed.*is a mix.*builtin coding profile/,
  ],
  ['its sync', scaled(PULL.uplink, 0.01), 'uplink-missing', /a mix/],
])('a mono mix in which the MSD loses %s says that it is a mix', (_, uplink, outcome, diagnosis) => {
  const { calls, notices } = analyzeRecording(writeWav(mix(scaled(uplink, 0.5), scaled(PULL.downlink, 0.5))));
  expect(calls[0].transfers).toMatchObject([{ outcome, diagnosis: expect.stringMatching(diagnosis) }]);
  expect(notices).toContainEqual(expect.stringMatching(/each direction in its own channel/));
});

describe('a fault that the recording does show is named', () => {
  const nacks = packetsOf(join(feedback('START', 6), feedback('NACK', 18)), { from: 2, to: 1 });

  test('though it goes on to the end, and a packet was lost', () => {
    expect(analyzeRecording(captured(up, without(nacks, 5, 5.02))).calls[0].transfers).toMatchObject([
      {
        outcome: 'not-acknowledged',
        diagnosis: expect.stringMatching(/did not decode the MSD. The recording ends here/),
      },
    ]);
  });

  test('though the sender suppresses its silence', () => {
    const quiet = packetsOf(silence(6), { from: 1, to: 2 });
    const sent = without(quiet, 0.2, 5.8).map((packet, sequence) => ({ ...packet, sequence }));
    const starts = packetsOf(feedback('START', 15), { from: 2, to: 1 });
    expect(analyzeRecording(captured(sent, starts)).diagnosis).toEqual([
      expect.stringMatching(/IVS did not answer/),
    ]);
  });
});
