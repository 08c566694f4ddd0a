import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { damaged, fuzzRuns, readsOrRefuses } from '../../errors/test/fuzzing';
import { testWith, workbench } from '../../report/test/tools';
import { analyzeRecording } from '../src';
import { SIP_LIMITS } from '../src/sip/sightings';
import { ipv4, pack } from './captures';
import {
  Call,
  captureOf,
  edited,
  FILLED_MSD,
  fragmentsOf,
  IVS,
  overTcp,
  PSAP,
  soundCall,
  tcp,
  throughProxy,
} from './sip-captures';

const { packets } = soundCall();
const analyzed = (list) => analyzeRecording(captureOf(list));
const namesIn = ({ calls }) => calls.map(({ sip }) => sip.messages.map(({ name }) => name));
const NAMES = 'INVITE,180 to INVITE,200 to INVITE,ACK,INFO,200 to INFO,INFO,200 to INFO,BYE,200 to BYE'.split(
  ',',
);

function expectWhole(analysis) {
  expect(namesIn(analysis)).toEqual([NAMES]);
  expect(analysis.msds).toMatchObject(
    [0, 2.5].map((at) => ({ at, via: 'sip', hex: FILLED_MSD, bytes: 38, error: null })),
  );
  expect(analysis.calls[0].sip.transfers.map(({ outcome }) => outcome)).toEqual([
    'acknowledged',
    'delivered',
  ]);
  expect([...analysis.notices, ...analysis.calls[0].sip.findings]).toEqual([]);
}

const inEsp = (packet, protocol, body) => ({
  time: packet.time,
  ip: ipv4(packet, 50, pack([4, 77], [4, 1], body, Buffer.from([1, 2, 2, protocol]), Buffer.alloc(12, 0xa5))),
});
const inGtp = (packet) => {
  const inner = ipv4(packet);
  return {
    ...packet,
    fromPort: 2152,
    toPort: 2152,
    bytes: pack([2, 0x30ff], [2, inner.length], [4, 9], inner),
  };
};

test.each([
  ['UDP', () => packets],
  ["a tunnel's port", () => packets.map((packet) => ({ ...packet, fromPort: 4789, toPort: 4789 }))],
  ['IPv4 fragments', () => packets.flatMap((packet, id) => fragmentsOf(packet, id))],
  [
    'IPv6 fragments, last first',
    () => packets.flatMap((packet, id) => fragmentsOf(packet, id, 6, 200).reverse()),
  ],
  ['fragments that all have one number', () => packets.flatMap((packet) => fragmentsOf(packet, 0))],
  [
    'fragments seen twice',
    () => packets.flatMap((packet, id) => fragmentsOf(packet, id).flatMap((one) => [one, one])),
  ],
  ['fragments of GTP-U', () => packets.flatMap((packet, id) => fragmentsOf(inGtp(packet), id))],
  ['TCP', () => overTcp(packets)],
  ['TCP, a byte at a time', () => overTcp(packets, 1)],
  ['TCP in fragments', () => overTcp(packets).flatMap((segment, id) => fragmentsOf(segment, id))],
  [
    'UDP in ESP without encryption',
    () => packets.map((packet) => inEsp(packet, 17, ipv4(packet).subarray(20))),
  ],
  ['TCP in ESP without encryption', () => overTcp(packets).map((segment) => inEsp(segment, 6, tcp(segment)))],
])('SIP is read from %s', (_, list) => expectWhole(analyzed(list())));

test('TCP segments may be cut anywhere, repeated, overlapping and out of order', () => {
  const shuffles = fc.tuple(
    fc.integer({ min: 20, max: 700 }),
    fc.integer({ min: 20, max: 700 }),
    fc.infiniteStream(fc.nat(1000)),
  );
  fc.assert(
    fc.property(shuffles, ([size, again, random]) => {
      const repeats = overTcp(packets, again).filter(() => random.next().value % 3 === 0);
      const segments = [...overTcp(packets, size), ...repeats].map((segment) => ({
        ...segment,
        turn: random.next().value,
      }));
      expectWhole(analyzed(segments.sort((a, b) => a.turn - b.turn)));
    }),
    fuzzRuns(25),
  );
});

test('messages that share a segment, keep-alives and a second connection on the same ports are read', () => {
  const [invite, ringing, answer, ...rest] = packets;
  const joined = { ...answer, bytes: Buffer.concat([ringing.bytes, Buffer.from('\r\n\r\n'), answer.bytes]) };
  const syns = (time) =>
    [IVS, PSAP].map((from) => ({ time, from, to: 3 - from, flags: 2, data: Buffer.alloc(0) }));
  const later = overTcp(rest.slice(1)).map((segment) => ({ ...segment, sequence: segment.sequence + 100 }));
  expectWhole(
    analyzed([
      ...syns(0).map((syn) => ({ ...syn, sequence: 2 ** 32 - 501 })),
      ...overTcp([invite, joined, rest[0]], 9000),
      ...syns(1).map((syn) => ({ ...syn, sequence: 2 ** 32 - 401 })),
      ...later,
    ]),
  );
});

test('a capture that starts within a message reads on from the next', () => {
  const analysis = analyzed(overTcp(packets, 300).slice(1));
  expect(namesIn(analysis)).toEqual([NAMES.slice(1)]);
  expect(analysis.calls[0].sip).toMatchObject({
    course: expect.stringMatching(/^The capture begins within the call/),
    transfers: [{ kind: 'request', outcome: 'delivered' }],
  });
});

test.each([
  [
    'a TCP segment',
    () => overTcp(packets, 300).filter(({ time, data }) => time !== 2.5 || !data.includes('INFO urn')),
    /bytes are missing/,
  ],
  [
    'an IP fragment',
    () => packets.flatMap((packet, id) => fragmentsOf(packet, id).slice(0, packet.time === 2.5 ? 1 : 9)),
    /filter by host/,
  ],
])('where the capture lacks %s, the IVS is not blamed', (_, list, notice) => {
  const { calls, notices } = analyzed(list().filter(({ time }) => time !== 2.51));
  expect(calls[0].sip.transfers[1].outcome).toBe('incomplete');
  expect(notices).toEqual([expect.stringMatching(notice)]);
});

test('SIP without a call is no error, and TLS is named', () => {
  const options = new Call().request(0, IVS, 'OPTIONS').respond(0.1, 200).packets;
  expect(analyzed(options)).toMatchObject({
    calls: [],
    diagnosis: [expect.stringMatching(/SIP, but no INVITE/)],
  });
  const tls = { time: 0, from: 1, to: 5061 - 7000, sequence: 1, data: Buffer.from('170303000100', 'hex') };
  expect(() => analyzed([tls])).toThrow(
    expect.objectContaining({ problems: expect.arrayContaining([expect.stringMatching(/carries TLS/)]) }),
  );
});

test('past its limit, SIP is left out with a notice, and the calls before it stand', () => {
  const junk = { ...packets[0], time: 20, bytes: Buffer.from('BYE sip:a SIP/2.0\r\n') };
  const analysis = analyzed([
    ...packets,
    ...Array(SIP_LIMITS.messages).fill(junk),
    ...soundCall({ id: 'late' }, 30).packets,
  ]);
  expect(namesIn(analysis)).toEqual([NAMES]);
  expect(analysis.notices).toEqual([
    expect.stringMatching(/malformed/),
    expect.stringMatching(/From 20.0 s on, SIP was left out/),
  ]);
});

test('calls past the limit are left out', () => {
  const byes = Array.from(
    { length: SIP_LIMITS.calls },
    (_, n) => new Call({ id: `${n}` }).request(0, IVS, 'BYE').packets[0],
  );
  expect(analyzed([...byes, ...soundCall({}, 1).packets])).toMatchObject({
    calls: [],
    notices: [expect.stringMatching(/From 1.0 s on, SIP was left out/)],
  });
});

function readsSoundly(bytes) {
  const analysis = analyzeRecording(bytes);
  const words = [
    ...analysis.diagnosis,
    ...analysis.calls.flatMap(({ sip }) => [sip.course, ...sip.findings.map(({ message }) => message)]),
  ];
  expect(words.join(' ')).not.toMatch(/undefined|NaN|Infinity|[^ -~…]/);
  const times = analysis.calls.flatMap(({ trace }) => [trace.endedAt, ...trace.events.map(({ at }) => at)]);
  expect(times.every((time) => time >= 0 && time < Infinity)).toBe(true);
}

test('a call with damaged or missing SIP messages gives an analysis', () => {
  const all = throughProxy(packets);
  const pieces = ['\r\n', '\0', '\x1b', ';tag=', '<', '"', '--b', 'SIP/2.0 200 OK\r\n', 'CANCEL', 'AMR/8000'];
  const edit = fc
    .nat(all.length - 1)
    .chain((n) => fc.tuple(fc.constant(n), fc.option(damaged(all[n].bytes.toString('latin1'), pieces))));
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 6 }), fc.boolean(), (edits, stream) => {
      const texts = new Map(edits);
      const list = all.flatMap((packet, n) =>
        texts.get(n) === null ? [] : edited(packet, (text) => texts.get(n) ?? text),
      );
      readsSoundly(
        captureOf(stream ? overTcp(list.filter(({ from, to }) => from === IVS || to === IVS)) : list),
      );
    }),
    fuzzRuns(100),
  );
});

test('damaged IP and TCP headers give an analysis or a message', () => {
  const frames = [...fragmentsOf(packets[0], 1), ...fragmentsOf(overTcp([packets[2]])[0], 2, 6)];
  const edit = fc.tuple(
    fc.nat(frames.length - 1),
    fc.noBias(fc.nat(67)),
    fc.constantFrom(0, 1, 6, 17, 44, 50, 0x4f, 0x60, 0xff),
  );
  const files = fc.array(edit, { maxLength: 8 }).map((edits) => {
    const copies = frames.map((frame) => ({ ...frame, ip: Buffer.from(frame.ip) }));
    for (const [n, at, value] of edits) copies[n].ip[at] = value;
    return captureOf(copies);
  });
  return readsOrRefuses(files, readsSoundly, 200);
});

describe("with Wireshark's tools", () => {
  const { folder, exec } = workbench();

  testWith('text2pcap', 'tshark')('TCP that they write has the messages that they read', () => {
    const dump = overTcp(packets, 333).map(
      ({ time, from, data }) =>
        `${from === IVS ? 'I' : 'O'} 00:00:${time.toFixed(6).padStart(9, '0')}\n0000 ${data.toString('hex').replace(/../g, '$& ')}\n`,
    );
    writeFileSync(join(folder, 'dump.txt'), dump.join(''));
    const options = ['-q', '-D', '-t', '%H:%M:%S.%f', '-6', '2001:db8::1,2001:db8::2', '-T', '40000,5060'];
    exec('text2pcap', ...options, 'dump.txt', 'tcp.pcapng');
    const fields = ['-T', 'fields', '-e', 'sip.Status-Code', '-e', 'sip.CSeq.method'];
    const read = String(exec('tshark', '-r', 'tcp.pcapng', '-Y', 'sip', ...fields)).trimEnd();
    expect(read.split('\n').map((line) => line.trim().replace('\t', ' to '))).toEqual(NAMES);
    expectWhole(analyzeRecording({ path: join(folder, 'tcp.pcapng') }));
  });
});
