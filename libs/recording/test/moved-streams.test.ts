import { analyzeRecording } from '../src';
import { expectPull, feedback, PULL } from './calls';
import { packetsOf, pcap } from './captures';

const up = packetsOf(PULL.uplink, { from: 1, to: 2 });
const down = packetsOf(PULL.downlink, { from: 2, to: 1 });

/** Changes the packets from the middle of the MSD on. */
const moved = (packets, change, until = Infinity) =>
  packets.map((packet) => (packet.time < 2.8 || packet.time >= until ? packet : { ...packet, ...change }));
const newSource = (packets) =>
  packets.map((packet, n) =>
    packet.time < 2.8 ? packet : { ...packet, ssrc: 77 + packet.ssrc, sequence: n, timestamp: 160 * n },
  );
const read = (...streams) => analyzeRecording(pcap(streams.flat()));

test.each([
  ['one direction changes its port', moved(up, { fromPort: 5000 }), down],
  ['both directions change their ports', moved(up, { port: 5000 }), moved(down, { port: 5000 })],
  ['the IVS changes its host', moved(up, { from: 9 }), moved(down, { to: 9 })],
  ['both ends change their hosts', moved(up, { from: 9, to: 8 }), moved(down, { from: 8, to: 9 })],
  ['a stream moves away and comes back', moved(up, { to: 9 }, 3.2), down],
  [
    'the old path is used for a moment more',
    up.filter(({ time }) => time < 3),
    moved(up, { fromPort: 5000 }).filter(({ time }) => time >= 2.8),
    down,
  ],
  ['the PSAP sends from another host', up, down.map((packet) => ({ ...packet, from: 9 }))],
  ['the directions share no host', up, down.map((packet) => ({ ...packet, from: 9, to: 8 }))],
])('it is one call if %s', (_, ...streams) => {
  const analysis = read(...streams);
  expectPull(analysis);
  expect([analysis.calls.length, analysis.notices]).toEqual([1, []]);
});

test('a new source on a new port goes on with the call, and a notice says that this is a guess', () => {
  const analysis = read(newSource(moved(up, { fromPort: 5000 })), down);
  expectPull(analysis);
  expect(analysis.notices).toEqual([
    'From 192.0.2.1:4001 to 192.0.2.2:4002, then 192.0.2.1:5000 to 192.0.2.2:4002, a new RTP source (SSRC) took over at 2.8 s. It was read as the same call.',
  ]);
});

describe('two calls stay apart', () => {
  const starts = (options) => packetsOf(feedback('START', 4), { from: 2, to: 1, ...options });
  const counts = ({ calls }) => calls.map(({ trace }) => trace.events.length);

  test('on the two legs of a relay, though they have one source', () => {
    const relayed = (packets, change) =>
      packets.map((packet) => ({ ...packet, ...change, time: packet.time + 0.002 }));
    const { calls } = read(up, down, relayed(up, { from: 2, to: 3 }), relayed(down, { from: 3, to: 2 }));
    expect(calls.map(({ transfers }) => transfers[0].outcome)).toEqual(['acknowledged', 'acknowledged']);
    expect(read(up, relayed(up, { from: 2, to: 3 })).calls).toHaveLength(2);
  });

  test('if a sender begins each with the same source and numbers', () => {
    expect(counts(read(starts(), starts({ port: 5000, start: 1.7 })))).toEqual([4, 4]);
  });

  test('if they use one port of a server, at once or some seconds apart', () => {
    const other = (start) => starts({ to: 3, start }).map((packet) => ({ ...packet, ssrc: 50 }));
    expect(counts(read(starts(), other(0.3)))).toEqual([4, 4]);
    expect(counts(read(starts(), other(4)))).toEqual([4, 4]);
  });
});
