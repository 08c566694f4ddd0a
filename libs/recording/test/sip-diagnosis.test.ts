import { toHex } from '#msd';
import { analyzeRecording } from '../src';
import { GOOD_MSD } from './calls';
import {
  ack,
  Call,
  captureOf,
  control,
  edited,
  fragmentsOf,
  IVS,
  msd,
  MSD_TEXT,
  PROXY,
  PSAP,
  REQUEST,
  sdp,
  soundCall,
  throughProxy,
} from './sip-captures';

const analyzed = (call) => analyzeRecording(captureOf(call.packets ?? call));
const invited = (...parts) => new Call().invite(0, [sdp(IVS), ...parts]);
const answered = () => invited(msd()).answer();
const repeated = (packet, ...times) => times.map((time) => ({ ...packet, time }));
const CUT = MSD_TEXT.slice(0, MSD_TEXT.indexOf('\0'));
const DECLINED = control(
  '<ack ref="request@psap"><actionResult action="send-data" success="false" reason="unable"/></ack>',
  'no@ivs',
);

test('a sound call has its signalling in the trace, and its control blocks', () => {
  const { calls, diagnosis, description, blockedSeconds, events } = analyzed(soundCall());
  const [{ trace, sip, transfers }] = calls;
  expect(diagnosis).toEqual([
    'The IVS sent an MSD in its INVITE. The PSAP acknowledged it in its 200 OK after 0.20 s.',
    'The PSAP asked for an MSD in its INFO. The IVS sent one after 0.50 s.',
  ]);
  expect([description, blockedSeconds, events, transfers]).toEqual(['10 SIP messages', null, [], []]);
  expect(trace).toMatchObject({
    from: 'IVS',
    caller: '+491701',
    category: 0x40,
    answeredAt: 0.2,
    endedAt: 10,
  });
  expect(
    trace.events.filter(({ type }) => type !== 'SIP').map(({ type, side }) => `${side} ${type}`),
  ).toEqual([...['IVS DIAL', 'PSAP RINGING', 'PSAP ANSWER', 'PSAP CLEAR']]);
  expect(sip).toMatchObject({ ngEcall: true, status: 200, codec: 'PCMA', blockedFromAnswerSeconds: null });
  expect(sip.messages.flatMap(({ controls }) => controls)).toMatchObject([
    { acks: [{ ref: 'msd1@ivs', received: true }] },
    { requests: [{ action: 'send-data' }] },
  ]);
});

test.each([
  [
    'no ack',
    () =>
      invited(msd())
        .answer(0.2, [sdp(PSAP)])
        .bye(),
    'not-acknowledged',
    /never acknowledged.*too little audio/,
  ],
  [
    'an ack of another part',
    () => invited(msd()).answer(0.2, [sdp(PSAP), ack('x@y')]),
    'wrong-ref',
    /another part, "x@y".*"msd1@ivs"/,
  ],
  [
    'received="false"',
    () => invited(msd()).answer(0.2, [sdp(PSAP), ack(undefined, false)]),
    'not-received',
    /could not read/,
  ],
  [
    'an ack in the 180',
    () =>
      invited(msd())
        .respond(0.1, 180, [ack()])
        .answer(0.2, [sdp(PSAP)]),
    'not-acknowledged',
    /is in the 180/,
  ],
  [
    'a broken control block',
    () => invited(msd()).answer(0.2, [sdp(PSAP), control('<ack')]),
    'not-acknowledged',
    /cannot be read/,
  ],
  [
    'a 486 with an ack',
    () => invited(msd()).respond(0.2, 486, [ack()]),
    'acknowledged',
    /refused the call, but has the data/,
  ],
  [
    'a 486 without',
    () => invited(msd()).respond(0.2, 486),
    'not-acknowledged',
    /486 Busy Here.*never acknowledged/,
  ],
  [
    'a 480 with an ack',
    () => invited(msd()).respond(0.2, 480, [ack()]),
    'not-acknowledged',
    /only from a 200, 486/,
  ],
  [
    'hex text',
    () => invited(msd(toHex(GOOD_MSD))).answer(),
    'acknowledged',
    /hexadecimal text.*it would decode/,
  ],
  [
    'an MSD cut at a zero',
    () => invited(msd(CUT)).answer(),
    'acknowledged',
    /only 15 of its 38 bytes.*first zero byte/,
  ],
  [
    'a lost Content-ID',
    () => invited({ ...msd(), id: undefined }).answer(),
    'acknowledged',
    /a cid leads nowhere/,
  ],
  ['no MSD', () => invited().answer(0.2, [sdp(PSAP)]), 'no-msd', /INVITE has no MSD\. An IVS leaves it out/],
  ['an early end', () => invited(msd()).respond(0.1, 180), 'incomplete', /capture ends before/],
  ['the 200 missing', () => answered().bye().packets.toSpliced(1, 1), 'incomplete', /lacks the PSAP's final/],
  [
    'a CANCEL',
    () => invited(msd()).respond(0.1, 180).request(9, IVS, 'CANCEL'),
    'no-response',
    /gave up after 9.00 s/,
  ],
  [
    'no response to fragments',
    () => repeated(invited(msd()).packets[0], 0, 0.5, 1.5).flatMap((packet, id) => fragmentsOf(packet, id)),
    'no-response',
    /sent 3 times.*IP fragments/,
  ],
])('an INVITE with %s', (_, call, outcome, words) => {
  const { calls, diagnosis } = analyzed(call());
  expect(calls[0].sip.transfers).toMatchObject([{ kind: 'invite', outcome }]);
  expect(diagnosis.join(' ')).toMatch(words);
});

test.each([
  [
    'a request that is ignored',
    (call) => call.info(2, PSAP, REQUEST).bye(),
    ['no-msd'],
    /request got no MSD.* 8.0 s/,
  ],
  [
    'a request that the PSAP does not wait for',
    (call) => call.info(2, PSAP, REQUEST).bye(3),
    ['incomplete'],
    /PSAP cleared/,
  ],
  [
    'a request that ends the call',
    (call) => call.info(2, PSAP, REQUEST).bye(3, IVS),
    ['no-msd'],
    /IVS cleared/,
  ],
  ['a refused INFO', (call) => call.info(2, PSAP, REQUEST, 469), ['refused'], /469/],
  [
    'a declined request',
    (call) => call.info(2, PSAP, REQUEST).info(3, IVS, DECLINED),
    ['declined'],
    /"unable"/,
  ],
  [
    'a refused MSD',
    (call) => call.info(2, PSAP, REQUEST).info(3, IVS, msd(), 415),
    ['refused'],
    /PSAP refused.*415/,
  ],
  [
    'a second request that works',
    (call) => call.info(1, PSAP, REQUEST).info(7, PSAP, REQUEST).info(8, IVS, msd()).bye(),
    ['no-msd', 'delivered'],
    /after 1.00 s/,
  ],
  ['an unrequested MSD', (call) => call.info(2, IVS, msd()).bye(), ['not-acknowledged'], /takes an ack/],
  [
    'one that gets its ack',
    (call) => call.info(2, IVS, msd(MSD_TEXT, 'm2')).info(3, PSAP, ack('m2')),
    ['acknowledged'],
    /in its INFO after 1/,
  ],
])('a call with %s', (_, goOn, outcomes, words) => {
  const [, ...updates] = analyzed(goOn(answered())).calls[0].sip.transfers;
  expect(updates.map(({ outcome }) => outcome)).toEqual(outcomes);
  expect(updates.at(-1).diagnosis).toMatch(words);
});

const amr = (host, fmtp) => sdp(host, [[97, 'AMR/8000', fmtp]]);

test.each([
  [
    'octet-align',
    () => new Call().invite(0, [amr(IVS, 'octet-align=1'), msd()]).answer(0.2, [amr(PSAP), ack()]),
  ],
  [
    'mode-set',
    () =>
      new Call().invite(0, [amr(IVS, 'mode-set=0,2'), msd()]).answer(0.2, [amr(PSAP, 'mode-set=7'), ack()]),
  ],
  ['urn-disagrees', () => new Call({ uri: 'urn:service:sos.ecall.manual' }).invite().answer()],
  [
    'content-length',
    () => answered().packets.map((packet, n) => edited(packet, (text) => (n === 0 ? `${text}more` : text))),
  ],
  [
    'no-recv-info',
    () =>
      answered().packets.map((packet, n) =>
        edited(packet, (text) => (n === 1 ? text.replace('Recv-', 'X-') : text)),
      ),
  ],
  ['no-sip-ack', () => [answered().packets[0], ...repeated(answered().packets[1], 0.2, 0.7, 1.7)]],
])('the finding %s', (code, call) => {
  expect(analyzed(call()).calls[0].sip.findings).toMatchObject([{ code }]);
});

test('a datagram that stops at the first zero of its MSD is still explained', () => {
  const [invite] = invited(msd()).packets;
  const { diagnosis } = analyzed([edited(invite, (text) => text.slice(0, text.indexOf('\0')))]);
  expect(diagnosis.join(' ')).toMatch(/first zero byte.*Content-Length says/);
});

test('in a call-back, the caller is the PSAP', () => {
  const call = new Call({ caller: PSAP, callee: IVS }).invite(0, [sdp(PSAP)]).answer(0.2, [sdp(IVS)]);
  const [{ trace, sip }] = analyzed(call.info(1, PSAP, REQUEST).info(2, IVS, msd())).calls;
  expect(trace).toMatchObject({ from: 'PSAP', service: 'callback' });
  expect(sip).toMatchObject({
    transfers: [{ kind: 'request', outcome: 'delivered' }],
    findings: [{ code: 'no-priority' }],
  });
});

describe('one call stays one', () => {
  const { packets } = soundCall();
  const plain = analyzed(packets);
  const expectPlain = ({ calls, diagnosis, msds }) => {
    expect([diagnosis, msds]).toEqual([plain.diagnosis, plain.msds]);
    expect(calls.map(({ sip }) => [sip.messages.length, sip.findings])).toEqual([[10, []]]);
  };

  test('on both sides of a proxy', () => {
    const analysis = analyzed(throughProxy(packets));
    expectPlain(analysis);
    expect(analysis.calls[0].sip.hops).toHaveLength(2);
    expect(analysis.calls[0].sip.messages.map(({ repeats }) => repeats)).toEqual(Array(10).fill(0));
  });

  test('with every message repeated', () => {
    const analysis = analyzed(
      packets.flatMap((packet) => repeated(packet, packet.time, packet.time + 0.001, packet.time + 0.5)),
    );
    expectPlain(analysis);
    expect(analysis.calls[0].sip.messages.map(({ repeats }) => repeats)).toEqual(Array(10).fill(1));
  });

  test('after a challenge', () => {
    const call = invited(msd()).respond(0.1, 407).request(0.11, IVS, 'ACK').invite(0.2).answer(0.4);
    expect(analyzed(call)).toMatchObject({
      msds: [{ at: 0.2 }],
      calls: [
        {
          sip: {
            status: 200,
            course: expect.stringMatching(/again after 407/),
            transfers: [{ outcome: 'acknowledged' }],
          },
        },
      ],
    });
  });
});

test.each([
  [
    'cuts the MSD',
    (text) => text.replace(MSD_TEXT, CUT),
    /whole when it reached 192.0.2.3:5060.*first zero byte, after 15/,
  ],
  [
    'drops a Content-ID',
    (text) => text.replace('Content-ID: <msd1@ivs>\r\n', ''),
    /cid leads nowhere.*only as 192.0.2.3:5060 passed it on/,
  ],
  ['drops the ack', (text) => text.replace(/<ack .*?>/, ''), /ack was lost after it reached 192.0.2.3/],
])('a proxy that %s is named', (_, change, words) => {
  expect(analyzed(throughProxy(answered().packets, change)).diagnosis.join(' ')).toMatch(words);
});

test('calls that overlap, or use one Call-ID after each other, are kept apart', () => {
  const ignored = new Call({ id: 'call-2' })
    .invite(0.05)
    .answer(0.15, [sdp(PSAP)])
    .bye(3);
  const { calls, msds, diagnosis } = analyzed([
    ...soundCall().packets,
    ...ignored.packets,
    ...soundCall({}, 20).packets,
  ]);
  expect(calls.map(({ sip }) => sip.transfers[0].outcome)).toEqual([
    'acknowledged',
    'not-acknowledged',
    'acknowledged',
  ]);
  expect(msds.map(({ call }) => call)).toEqual([1, 2, 1, 3, 3]);
  expect(diagnosis[2]).toMatch(/^Call 2: .*never acknowledged/);
});

test('a call that goes on under another Call-ID is two calls, with a notice', () => {
  const first = new Call({ callee: PROXY }).invite().answer(0.3);
  const second = new Call({ id: 'leg-2', caller: PROXY }).invite(0.1, [sdp(PROXY), msd(CUT)]).answer();
  const other = new Call({ id: 'other', callee: PROXY }).invite(0.05).answer();
  expect(analyzed([...first.packets, ...other.packets]).notices).toEqual([]);
  expect(analyzed([...first.packets, ...second.packets]).notices).toEqual([
    'Call 2 looks like call 1, passed on by 192.0.2.3:5060 under another Call-ID, with its MSD cut short.',
  ]);
});

test('a zero byte in a header stays out of the analysis, which PostgreSQL could not store', () => {
  const call = invited(msd(MSD_TEXT, 'a\0b')).answer(0.2, [sdp(PSAP), control('<ack ref="x"/>', 'c\0')]);
  expect(JSON.stringify(analyzed(call))).not.toContain('\\u0000');
});
