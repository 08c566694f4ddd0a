import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '#channel';
import { testWith, workbench } from '../../report/test/tools';
import { analyzeRecording } from '../src';
import { expectPull, feedback, join as joined, MSD_HEX, PULL, silence } from './calls';
import { ipv4, LINKS, packetsOf, pcap, pcapng, rtp } from './captures';

const up = packetsOf(PULL.uplink, { from: 1, to: 2 });
const down = packetsOf(PULL.downlink, { from: 2, to: 1, payloadType: 0, size: 240 });
const both = [...up, ...down];

test.each(Object.keys(LINKS))('a capture on %s gives the call', (link) => {
  expectPull(analyzeRecording(pcap(both, LINKS[link])));
});

test('pcapng gives the call, and names its streams', () => {
  const analysis = analyzeRecording(pcapng(both, LINKS['Linux cooked v2']));
  expectPull(analysis);
  expect(analysis).toMatchObject({ format: 'pcapng', notices: [] });
  expect(analysis.calls[0].sources.uplink).toBe('[2001:db8::1]:4001 to [2001:db8::2]:4002');
});

describe("the modem's timing holds through", () => {
  test('loss, duplicates and reordering', () => {
    const random = new Random(3);
    const kept = up.filter((_, n) => ![20, 21, 130, 150].includes(n));
    const shaken = [...kept, ...down].map((packet) => ({
      ...packet,
      time: packet.time && packet.time + random.next() * 0.08,
    }));
    const analysis = analyzeRecording(pcap([...shaken, ...shaken.filter((_, n) => n % 7 === 0)]));
    expectPull(analysis);
    expect(analysis.notices[0]).toMatch(
      /192.0.2.1:4001 to 192.0.2.2:4002, of \d+ packets 4 were lost and [1-9]\d* came out of order/,
    );
  });

  test('silence suppression, with comfort noise and a long pause', () => {
    const suppressed = (samples, from, to) =>
      packetsOf(joined(silence(600), samples), { from, to })
        .filter(({ payload }, n) => n % 1000 === 0 || payload.some((code) => code !== payload[0]))
        .map((packet, n) => ({
          ...packet,
          sequence: n,
          ...(n > 0 && n < 30 && { payloadType: 13, payload: Buffer.from([60]) }),
        }));
    const analysis = analyzeRecording(
      pcap([...suppressed(PULL.uplink, 1, 2), ...suppressed(PULL.downlink, 2, 1)]),
    );
    expectPull(analysis, 600);
    expect(analysis.notices).toEqual([]);
  });

  test.each([
    ['a jump of the timestamps', ({ timestamp }) => ({ timestamp: timestamp + 123_456_789 })],
    ['a jump of the timestamps by 0.8 s', ({ timestamp }) => ({ timestamp: timestamp + 6400 })],
    ['a jump of the timestamps by 37 samples', ({ timestamp }) => ({ timestamp: timestamp + 37 })],
    ['a jump of the timestamps back by 0.3 s', ({ timestamp }) => ({ timestamp: timestamp - 2400 })],
    ['sequence numbers that go back', ({ sequence }) => ({ sequence: sequence - 40 })],
    ['sequence numbers that skip', ({ sequence }) => ({ sequence: sequence + 900 })],
    [
      'both counters that start again',
      ({ timestamp, sequence }) => ({ timestamp: timestamp - 140 * 160, sequence: sequence - 140 }),
    ],
    ['timestamps that start again', ({ timestamp }) => ({ timestamp: timestamp - 140 * 160 })],
    [
      'a new source',
      ({ timestamp, sequence }) => ({ ssrc: 99, timestamp: timestamp + 77, sequence: sequence + 9000 }),
    ],
    ['a stall of the network', ({ time }) => ({ time: time + 3 })],
  ])('%s in the middle of the MSD', (_, change) => {
    const changed = up.map((packet, n) =>
      n < 140
        ? packet
        : {
            ...packet,
            ...change(packet),
            ...(n === 140 && { time: (change(packet).time ?? packet.time) + 0.004 }),
          },
    );
    const analysis = analyzeRecording(pcap([...changed, ...down]));
    expectPull(analysis);
    expect(analysis.notices).toEqual([]);
  });

  test.each([1, 2, 3])('a jump of the timestamps amid jitter and loss (seed %d)', (seed) => {
    const random = new Random(seed);
    const shaken = up
      .map((packet, n) => ({
        ...packet,
        timestamp: packet.timestamp + (n < 140 ? 0 : 6400),
        time: packet.time && packet.time + random.next() * 0.05,
      }))
      .filter((_, n) => n !== 139);
    expectPull(analyzeRecording(pcap([...shaken, ...down])));
  });
});

test('each call of a capture has its own diagnosis, and other traffic is passed over', () => {
  const random = new Random(5);
  const other = Array.from({ length: 300 }, (_, n) => ({
    from: 7,
    to: 8,
    port: 53,
    time: n / 100,
    bytes: Buffer.from([0x80, 8, ...random.bytes(40)]),
  }));
  const second = [
    ...packetsOf(joined(feedback('START', 12), silence(1)), { from: 2, to: 3, port: 5000, start: 2 }),
    ...packetsOf(silence(6), { from: 3, to: 2, port: 6000, start: 2 }),
  ];
  const { calls, msds, events } = analyzeRecording(pcap([...both, ...other, ...second]));
  expect(msds).toMatchObject([{ call: 1, hex: MSD_HEX }]);
  expect(calls.map(({ transfers }) => transfers[0].outcome)).toEqual(['acknowledged', 'no-sync']);
  expect([
    events.find(({ call }) => call === 2).at,
    calls[1].trace.startedAt,
    calls[1].trace.events[0].at,
  ]).toEqual([2, 2, 0]);
});

test('a key press is no other codec', () => {
  const key = { payloadType: 101, payload: Buffer.alloc(4) };
  const pressed = up.map((packet, n) => (n > 20 && n < 30 ? { ...packet, ...key } : packet));
  expect(analyzeRecording(pcap([...pressed, ...down])).notices).toEqual([]);
});

test('calls past the hundredth on one pair of ports are not left out in silence', () => {
  const calls = packetsOf(silence(2.2), { from: 1, to: 2 }).map((packet, n) => ({
    ...packet,
    ssrc: Math.max(5, n),
  }));
  expect(analyzeRecording(pcap(calls)).notices).toEqual([expect.stringContaining('5 packets were left out')]);
});

test('a capture that was cut off is read as far as it goes', () => {
  const analysis = analyzeRecording(pcap(both).subarray(0, -100));
  expect(analysis).toMatchObject({
    msds: [{ hex: MSD_HEX }],
    notices: [expect.stringMatching(/cut short at byte/)],
  });
});

test.each([
  ['another codec', () => pcap(up.map((packet) => ({ ...packet, payloadType: 96 }))), /payload type 96/],
  ['only the headers', () => pcap(up, LINKS.Ethernet, 96), /captured only in part/],
  ['IPsec', () => pcap(up, [101, (packet) => ipv4(packet, 50)]), /packets hold IPsec/],
  ['an unknown link', () => pcap(up, [127, LINKS.Ethernet[1]]), /Link type 127/],
])('a capture with %s is refused with the cause', (_, file, cause) => {
  expect(() => analyzeRecording(file())).toThrow(
    expect.objectContaining({ problems: [expect.stringMatching(cause)] }),
  );
});

describe("with Wireshark's tools", () => {
  const { folder, exec } = workbench();
  const analyzed = (name) => analyzeRecording({ path: join(folder, name) });

  function text2pcap(name, packets, ...options) {
    const dump = packets.map(
      (packet) =>
        `00:00:${packet.time.toFixed(6).padStart(9, '0')}\n0000 ${rtp(packet).toString('hex').replace(/../g, '$& ')}\n`,
    );
    writeFileSync(join(folder, 'dump.txt'), dump.join(''));
    exec('text2pcap', '-q', ...options, 'dump.txt', name);
  }

  testWith(
    'text2pcap',
    'mergecap',
    'editcap',
  )('files that they write give the call', () => {
    const times = ['-t', '%H:%M:%S.%f'];
    text2pcap('up', up, ...times, '-6', '2001:db8::1,2001:db8::2', '-u', '4000,5000');
    text2pcap('down', down, ...times, '-6', '2001:db8::2,2001:db8::1', '-u', '5000,4000');
    exec('mergecap', '-I', 'none', '-w', 'pcapng', 'up', 'down');
    for (const format of ['pcap', 'nsecpcap', 'modpcap']) exec('editcap', '-F', format, 'pcapng', format);
    for (const format of ['pcapng', 'pcap', 'nsecpcap', 'modpcap']) expectPull(analyzed(format));
    exec('editcap', '-F', 'netmon2', 'pcap', 'netmon');
    expect(() => analyzed('netmon')).toThrow(/Network Monitor capture.*editcap/);
  });

  testWith('text2pcap')('a capture without real times keeps its pauses', () => {
    const spoken = up.filter((_, n) => n < 6 || n >= 95).map((packet, sequence) => ({ ...packet, sequence }));
    text2pcap('untimed', spoken, '-u', '4000,5000');
    expect(analyzed('untimed').events[0]).toMatchObject({ type: 'SYNC', at: 1.9 });
  });
});
