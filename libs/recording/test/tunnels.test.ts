import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { testWith, workbench } from '../../report/test/tools';
import { analyzeRecording } from '../src';
import { feedback } from './calls';
import { packetsOf, pcap } from './captures';
import { nested, TUNNELS } from './tunnels';

const packets = [
  ...packetsOf(feedback('PUSH', 2), { from: 1, to: 2 }),
  ...packetsOf(feedback('START', 2), { from: 2, to: 1 }),
];
const { events } = analyzeRecording(pcap(packets));

test.each(Object.keys(TUNNELS))('a call in %s reads as it does on Ethernet', (name) => {
  const analysis = analyzeRecording(pcap(packets, TUNNELS[name]));
  expect(analysis.events).toEqual(events);
  expect(analysis.calls).toMatchObject([{ sources: { uplink: expect.stringMatching(/1]?:4001 to /) } }]);
});

const { folder, exec } = workbench();

testWith('tshark', 'mergecap')('tshark finds the same RTP in each of those headers', () => {
  const names = Object.values(TUNNELS).map((link, index) => {
    writeFileSync(join(folder, `${index}`), pcap([{ ...packets[0], sequence: index }], link));
    return `${index}`;
  });
  exec('mergecap', '-a', '-w', 'all', ...names);
  const found = exec('tshark', '-r', 'all', '-d', 'udp.port==4002,rtp', '-T', 'fields', '-e', 'rtp.seq');
  expect(found.toString().trimEnd().split('\n')).toEqual(names);
});

test.each([2152, 4754, 37008])("a call that happens to use a tunnel's port %d is read", (port) => {
  const moved = packets.map((packet) => ({ ...packet, fromPort: port, toPort: port }));
  expect(analyzeRecording(pcap(moved)).events).toEqual(events);
});

test('headers that nest without end are refused with the cause', () => {
  expect(() => analyzeRecording(pcap(packets.slice(0, 6), nested(200)))).toThrow(
    expect.objectContaining({ problems: ['6 packets hold more than 24 nested headers.'] }),
  );
});
