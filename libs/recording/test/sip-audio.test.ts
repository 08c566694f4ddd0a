import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { writeWav } from '#modem';
import { packAmr } from '#sip';
import { fuzzRuns } from '../../errors/test/fuzzing';
import { testWith, workbench } from '../../report/test/tools';
import { analyzeRecording } from '../src';
import { OpencoreDecoder } from '../src/capture/opencore-decoder';
import { expectPull, feedback, MSD_HEX, PULL, silence } from './calls';
import { packetsOf } from './captures';
import { Call, captureOf, IVS, msd, PROXY, PSAP, sdp, throughProxy } from './sip-captures';

const analyzed = (...lists) => analyzeRecording(captureOf(lists.flatMap((list) => list.packets ?? list)));
const START = 1;
const up = packetsOf(PULL.uplink, { from: IVS, to: PSAP, start: START });
const down = packetsOf(PULL.downlink, { from: PSAP, to: IVS, start: START });
const ordinary = (offer = sdp(IVS), answer = sdp(PSAP)) =>
  new Call({ ng: false }).invite(0, [offer]).answer(0.8, [answer]).bye(10.2);

test('an in-band call gains its signalling, and a blocked time from the answer', () => {
  const analysis = analyzed(ordinary(), up, down);
  expectPull(analysis, START);
  expect(analysis.diagnosis).toEqual(analyzed(up, down).diagnosis);
  expect(analysis.msds[0].via).toBe('in-band');
  expect(analysis.calls).toMatchObject([
    { trace: { startedAt: 0, answeredAt: 0.8, endedAt: 10.2 }, sip: { ngEcall: false } },
  ]);
  expect(analysis.calls[0].sip.blockedFromAnswerSeconds).toBeCloseTo(START + 8.1 - 0.8, 2);
});

test('an NG-eCall without an ack falls back to the modem, or does not', () => {
  const call = new Call()
    .invite(0, [sdp(IVS), msd()])
    .answer(0.8, [sdp(PSAP)])
    .bye(10.2);
  const { msds, diagnosis } = analyzed(call, up, down);
  expect(msds.map(({ via }) => via)).toEqual(['sip', 'in-band']);
  expect(diagnosis[1]).toMatch(
    /never acknowledged.*fell back to the in-band modem at 1.5 s, and an MSD came/,
  );
  const quiet = [IVS, PSAP].flatMap((from) => packetsOf(silence(6), { from, to: 3 - from, start: START }));
  expect(analyzed(call, quiet).diagnosis).toEqual([expect.stringMatching(/No in-band transfer followed/)]);
});

test('the modem shows that a plain call is a call-back, and the SIP who cut it short', () => {
  const call = new Call({ ng: false, caller: PSAP, callee: IVS })
    .invite(0, [sdp(PSAP)])
    .answer(0.8, [sdp(IVS)])
    .bye(1.9);
  const asking = packetsOf(feedback('START', 2), { from: PSAP, to: IVS, start: START });
  const { calls, diagnosis, notices } = analyzed(call, asking, up.slice(0, 40));
  expect(calls[0].trace).toMatchObject({ from: 'PSAP', service: 'callback' });
  expect([diagnosis, notices]).toEqual([
    [expect.stringMatching(/The PSAP cleared the call before an uplink sync/)],
    [],
  ]);
});

test('the four streams of a media relay are one call', () => {
  const rewritten = (text) => text.replace(/c=IN IP4 192\.0\.2\.\d/, 'c=IN IP4 192.0.2.3');
  const legs = [...up, ...down].flatMap((packet) => [
    { ...packet, to: PROXY, toPort: 4000 + packet.to },
    { ...packet, from: PROXY, fromPort: 4000 + packet.from, ssrc: packet.ssrc + 8 },
  ]);
  const analysis = analyzed(throughProxy(ordinary().packets, rewritten), legs);
  expectPull(analysis, START);
  expect(analysis.calls).toMatchObject([{ sources: { uplink: '192.0.2.3:4001 to 192.0.2.2:4002' } }]);
});

test('audio is found behind a NAT, and after a re-INVITE with a new port and source', () => {
  const call = new Call({ ng: false }).invite(0, [sdp(99)]).answer(0.8, [sdp(PSAP)]);
  call.invite(1.9, [sdp(99)], { again: true }).answer(2, [sdp(PSAP, undefined, { port: 9000 })]);
  const moved = up.map((packet) =>
    packet.time < 2 ? packet : { ...packet, fromPort: 777, toPort: 9000, ssrc: 5 },
  );
  const analysis = analyzed(call, moved, down);
  expectPull(analysis, START);
  expect(analysis.calls).toHaveLength(1);
});

test('two calls on the same ports, one after the other, each get their own audio', () => {
  const second = new Call({ ng: false, id: 'call-2' }).invite(10.3, [sdp(IVS)]).answer(10.4, [sdp(PSAP)]);
  const asking = packetsOf(feedback('START', 3), { from: PSAP, to: IVS, start: 10.5 });
  const { calls } = analyzed(ordinary(), second, up, down, asking);
  expect(calls.map(({ transfers }) => transfers.map(({ outcome }) => outcome))).toEqual([
    ['acknowledged'],
    ['no-sync'],
  ]);
});

test.each([
  ['EVS', [[110, 'EVS/16000']], {}, /110 \(EVS\) was left out: it cannot be decoded/],
  ['SRTP', [[110, 'PCMA/8000']], { protocol: 'RTP/SAVP' }, /PCMA in SRTP/],
  ['AMR with CRCs', [[110, 'AMR/8000', 'octet-align=1;crc=1']], {}, /AMR with crc=1/],
])('%s is named as not decodable, and the SIP is still read', (_, formats, options, notice) => {
  const call = ordinary(sdp(IVS, formats, options), sdp(PSAP, formats, options));
  const { notices, calls } = analyzed(
    call,
    up.slice(0, 20).map((packet) => ({ ...packet, payloadType: 110 })),
  );
  expect([notices, calls[0].sip.status]).toEqual([[expect.stringMatching(notice)], 200]);
});

const BANDS = {
  AMR: { type: 'amr-nb', rate: 8000, skip: 6, sizes: { 7: 32, 8: 6, 15: 1 } },
  'AMR-WB': { type: 'amr-wb', rate: 16_000, skip: 9, sizes: { 8: 61, 9: 6, 15: 1 } },
};

const amrCall = (name, fmtp = undefined, answered = fmtp) => {
  const formats = (options) => [[97, `${name}/${BANDS[name].rate}`, options]];
  return ordinary(sdp(IVS, formats(fmtp)), sdp(PSAP, formats(answered)));
};

/** As a terminal sends them: nothing in a pause. Each packet has `each` new frames after `again` old ones. */
function amrPackets(frames, name, from, { octetAligned = false, each = 1, again = 0 }) {
  const packets = [];
  for (let n = 0; n < frames.length; n += each) {
    const first = Math.max(0, n - again);
    const held = frames.slice(first, n + each);
    if (held.every(({ length }) => length === 1)) continue;
    packets.push({
      ...{ from, to: 3 - from, port: 4000, ssrc: from, payloadType: 97, sequence: packets.length },
      ...{ time: START + n / 50, timestamp: 2 ** 32 - 40_000 + (first * BANDS[name].rate) / 50 },
      payload: Buffer.from(packAmr(held, { octetAligned, wideband: name === 'AMR-WB' })),
    });
  }
  return packets;
}

// Debian's sox cannot write AMR-WB, so this calls the encoder that baresip brings. Its arguments: raw audio, and the file to write.
const ENCODE_WIDEBAND = `
import ctypes, sys
lib = ctypes.CDLL('libvo-amrwbenc.so.0')
lib.E_IF_init.restype = ctypes.c_void_p
state, frame, pcm = ctypes.c_void_p(lib.E_IF_init()), ctypes.create_string_buffer(64), open(sys.argv[1], 'rb').read()
with open(sys.argv[2], 'wb') as out:
    out.write(b'#!AMR-WB\\n')
    for at in range(0, len(pcm) - 639, 640):
        size = lib.E_IF_encode(state, 8, pcm[at:at + 640], frame, 1)
        out.write(frame.raw[:size])
`;

describe("AMR from Debian's encoders", () => {
  const { folder, exec } = workbench();
  const encoded = {};

  function framesOf(name, direction) {
    const { type, rate, skip, sizes } = BANDS[name];
    const file = `${direction}.${type}`;
    if (encoded[file]) return encoded[file];
    writeFileSync(join(folder, 'in.wav'), writeWav(PULL[direction]));
    if (name === 'AMR') exec('sox', '-D', 'in.wav', '-C', '7', file);
    else {
      exec('sox', '-D', 'in.wav', '-r', `${rate}`, 'in.s16');
      exec('python3', '-c', ENCODE_WIDEBAND, 'in.s16', file);
    }
    const bytes = readFileSync(join(folder, file));
    const frames = [];
    for (let at = skip; at < bytes.length; at += frames.at(-1).length)
      frames.push(bytes.subarray(at, at + sizes[bytes[at] >> 3]));
    return (encoded[file] = frames);
  }

  const audioOf = (name, options) => [
    ...amrPackets(framesOf(name, 'uplink'), name, IVS, options),
    ...amrPackets(framesOf(name, 'downlink'), name, PSAP, options),
  ];

  for (const [name, options] of [
    ['AMR', {}],
    ['AMR', { octetAligned: true, each: 3 }],
    ['AMR-WB', { again: 1 }],
    ['AMR-WB', { octetAligned: true }],
  ])
    testWith(
      'sox',
      'python3',
      'baresip',
    )(`${name} sent with ${JSON.stringify(options)} gives the MSD`, () => {
      const analysis = analyzed(
        amrCall(name, options.octetAligned && 'octet-align=1'),
        audioOf(name, options),
      );
      expect(analysis).toMatchObject({
        description: expect.stringContaining(`2 RTP streams, ${name},`),
        msds: [{ hex: MSD_HEX }],
        notices: [],
        calls: [{ transfers: [{ outcome: 'acknowledged' }], sip: { findings: [] } }],
      });
      expect(analysis.events.find(({ type }) => type === 'HLACK').at).toBeCloseTo(START + 6.1, 1);
    });

  testWith('sox')('where octet-align is not repeated, the audio is decoded as it was sent', () => {
    const { msds, calls, diagnosis } = analyzed(
      amrCall('AMR', 'octet-align=1', ''),
      audioOf('AMR', { octetAligned: true }),
    );
    expect(msds).toMatchObject([{ hex: MSD_HEX }]);
    expect(calls[0].sip.findings.map(({ code }) => code)).toEqual(['octet-align', 'wrong-packing']);
    expect(diagnosis.join(' ')).toMatch(
      /does not repeat the offer's octet-align=1.*The IVS sends AMR in the other packing/,
    );
  });

  testWith('sox')("AMR-NB decodes to sox's samples", () => {
    const decoder = new OpencoreDecoder(false);
    const ours = decoder.decode(framesOf('AMR', 'downlink'));
    decoder.close();
    expect(Buffer.from(ours.buffer).equals(exec('sox', '-D', 'downlink.amr-nb', '-t', 's16', '-'))).toBe(
      true,
    );
  });

  testWith('sox', 'tshark')('tshark finds the same frames in these captures', () => {
    const frames = framesOf('AMR-WB', 'downlink').filter(({ length }) => length > 1);
    writeFileSync(
      join(folder, 'wb.pcap'),
      captureOf([...amrCall('AMR-WB').packets, ...amrPackets(frames, 'AMR-WB', PSAP, {})]),
    );
    const options = ['-o', 'amr.encoding.version:RFC 3267 BW-efficient', '-o', 'amr.mode:Wideband AMR'];
    const types = exec(
      'tshark',
      '-r',
      'wb.pcap',
      ...options,
      '-Y',
      'rtp',
      '-T',
      'fields',
      '-e',
      'amr.wb.toc.ft',
    );
    expect(String(types).trim().split('\n').map(Number)).toEqual(frames.map(([first]) => first >> 3));
  });
});

test('any frames, and damaged AMR payloads, are decoded or left out', () => {
  const frame = fc
    .tuple(fc.nat(31), fc.uint8Array({ minLength: 60, maxLength: 60 }))
    .map(([type, bits]) => Uint8Array.of(type << 2, ...bits));
  const sent = fc.tuple(
    fc.constantFrom('AMR', 'AMR-WB'),
    fc.array(frame, { minLength: 20, maxLength: 40 }),
    fc.integer({ min: 1, max: 2 }),
  );
  const heard = new Set();
  fc.assert(
    fc.property(sent, ([name, frames, each]) => {
      const { calls } = analyzed(amrCall(name), amrPackets(frames, name, IVS, { each }));
      expect(calls).toHaveLength(1);
      heard.add(calls[0].sources.uplink !== null);
    }),
    fuzzRuns(40),
  );
  expect(heard).toContain(true);
});
