// What real devices, proxies and border controllers do over IMS, one habit at a time. The far side is silent.
import { catalogFor, findTest, fullIfs } from '#catalog';
import { Network, NOBODY, PSAP_ADDRESS, sipEventOf } from '#endpoints';
import { imsJudges } from '#judge';
import { parseHex } from '#msd';
import {
  acksIn,
  infoContent,
  inviteContent,
  MSD_REQUEST,
  readEcallData,
  responseContent,
  SERVICE_URNS,
} from '#ng-ecall';
import { TestScript } from '#simulation';
import { CallRecorder } from '../../endpoints/src/trace/recorder';
import { V3_HEX } from '../../msd/test/examples';
import { act, see } from './own-catalog';

const catalog = catalogFor('ng-ecall');
const msd = parseHex(V3_HEX);
const status = (code, content = { headers: [], body: '' }) => ({ ...content, status: code });
const control = (content, id = 'c@far') => ({ id, control: content });
const without = (name, { headers, body }) => ({ headers: headers.filter(([one]) => one !== name), body });

/** Plays our side of a test, without its speech, until a verdict or a question. */
function run(test, ours, far, forms = {}) {
  const whole = typeof test === 'string' ? findTest(catalog, test) : { ...catalog.tests[0], ...test };
  const steps = whole.steps
    .filter(({ expects }) => expects?.[0].see !== 'speech')
    .map((step, i) => ({ side: 'both', text: 'A step.', ...step, number: i + 1 }));
  const network = new Network({ simulated: [ours] });
  const entries = [];
  const script = new TestScript(
    network,
    { ...whole, steps },
    {
      ...{ catalog, ivs: fullIfs(catalog, 'IVS'), psap: { ...fullIfs(catalog, 'PSAP'), ...forms } },
      ...{ calls: 1, unattended: true, onEntry: (entry) => entries.push(entry) },
    },
  );
  far(network, (seconds, work) => network.clock.setTimeout(work, 1000 * seconds));
  while (!script.position.verdict && !script.question && network.clock.now < 150) {
    script.tick();
    network.tick();
    // Nobody listens here, and audio is what costs time.
    network.pauseAudio();
  }
  const trouble = script.question ?? entries.find(({ result }) => result === 'fail');
  return {
    outcome: script.position.verdict ?? (script.question ? 'asks' : 'open'),
    why: trouble && `${trouble.step}: ${trouble.evidence.seen}`,
    trace: network.trace,
    sip: network.trace.calls.flatMap(({ events }) => events.filter(({ type }) => type === 'SIP')),
  };
}

const party = (leg, onInfo, after) => ({
  process() {},
  signal(signal) {
    if (signal.type === 'cleared') leg().hangUp();
    if (signal.type !== 'info') return;
    const data = readEcallData(signal.request);
    const send = (block) => leg().info(infoContent(block));
    const isRequest = data.controls.some(({ requests }) => requests.length > 0);
    onInfo({ ...signal, data, isRequest, id: data.controls[0]?.id, send, leg: leg(), after });
  },
});
const accept = ({ respond }) => respond(status(200));

const ivs =
  ({ edit = (invite) => invite, id = 'm@far', onInfo = accept, then = () => {} } = {}) =>
  (network, after) => {
    const invite = { ...inviteContent([{ id, msd }]), uri: SERVICE_URNS.automatic };
    const dial = (content = invite, caller = '+9991') => {
      const leg = network.dial(
        { from: 'IVS', caller, called: PSAP_ADDRESS, service: 'ecall', invite: content },
        party(() => leg, onInfo, after),
      );
      return leg;
    };
    after(0.5, () => then({ leg: dial(edit(invite)), after, redial: (caller) => dial(invite, caller) }));
  };

const psap =
  ({ edit = (content) => content, ref = (id) => id, refuse, onInfo = accept, first, then } = {}) =>
  (network, after) => {
    network.gateway = {
      incoming({ invite }, leg) {
        const ack = control({ acks: [{ ref: ref(readEcallData(invite).msd.id), received: true }] });
        const content = responseContent([ack], true);
        first?.({ leg, content });
        if (refuse) return (leg.hangUp('busy', status(refuse, edit(content))), NOBODY);
        after(1, () => (leg.answer(edit(content)), then?.({ leg, after })));
        return party(() => leg, onInfo, after);
      },
    };
  };

const ask = (leg, request = MSD_REQUEST) => leg.info(infoContent(control({ requests: [request] })));
const asksSoon = ({ leg, after }) => after(1, () => ask(leg));
const sendsSoon = ({ leg, after }) => after(2, () => leg.info(infoContent({ id: 'new@far', msd })));
const witness = (leg, side, cseq, start, { headers, body } = { headers: [], body: '' }) =>
  leg.witness(sipEventOf({ ...start, headers: [['CSeq', `${cseq} INVITE`], ...headers], body }, side));
const refusal = (ref) => ({ ref, results: [{ action: 'send-data', success: false, reason: 'unable' }] });

/** Each row: the habit, the test, the far device, the outcome, and what is said of it. */
const FAR_IVS = [
  [
    'acknowledges a request before it meets it',
    'NG_UPD_01',
    ivs({
      onInfo({ respond, isRequest, id, send }) {
        respond(status(200));
        if (isRequest) [control({ acks: [{ ref: id }] }), { id: 'new@far', msd }].forEach(send);
      },
    }),
    'OK',
  ],
  [
    'acknowledges a request before it refuses it',
    'NG_UPD_02',
    ivs({
      onInfo({ respond, id, send, after }) {
        respond(status(200, responseContent([control({ acks: [{ ref: id }] })], false)));
        after(2, () => send(control({ acks: [refusal(id)] })));
      },
    }),
    'OK',
  ],
  [
    'sends two MSDs under one Content-ID',
    'NG_UPD_01',
    ivs({
      onInfo({ respond, isRequest, send, after }) {
        respond(status(200));
        if (isRequest) for (const wait of [0, 1]) after(wait, () => send({ id: 'm@far', msd }));
      },
    }),
    'OK',
  ],
  ['has cid: in its Content-ID', 'NG_CALL_04', ivs({ id: 'cid:m@far' }), 'OK'],
  [
    'has its new MSD removed on the way',
    'NG_UPD_01',
    ivs({
      onInfo({ respond, leg }) {
        respond(status(200));
        leg.info(without('Content-Type', { ...infoContent({ id: 'new@far', msd }), body: '' }));
      },
    }),
    'asks',
    /^6: the IVS sent an INFO, but Call-Info names the MSD/,
  ],
  [
    'sends an MSD unasked, and takes no INFO',
    'NG_UPD_03',
    ivs({ edit: (invite) => without('Recv-Info', invite), then: sendsSoon }),
    'asks',
    /^5: the IVS has not announced/,
  ],
  [
    'sends an MSD in an INFO where the modem is due',
    'NG_FALL_02',
    ivs({ edit: () => inviteContent([]), then: sendsSoon }),
    'asks',
    /^3: it came in an INFO/,
  ],
  [
    'calls the parent URN',
    'NG_CALL_01',
    ivs({ edit: (invite) => ({ ...invite, uri: SERVICE_URNS.ecall }) }),
    'asks',
    /^3: urn:service:sos.ecall: a proxy/,
  ],
  ...['urn:service:sos', 'tel:112'].map((uri) => [
    `makes its test call to ${uri}`,
    'NG_CALL_03',
    ivs({ edit: (invite) => ({ ...invite, uri }) }),
    'asks',
    new RegExp(`^3: "${uri}"`),
  ]),
  [
    'offers nothing that we speak',
    'NG_CALL_04',
    ivs({ edit: (invite) => ({ ...invite, unspeakable: true }) }),
    'NO',
    /^2: the network ended the attempt/,
  ],
  [
    'makes a second attempt after a 488',
    'NG_CALL_04',
    ivs({
      edit: (invite) => ({ ...invite, unspeakable: true }),
      then: ({ after, redial }) => after(2, redial),
    }),
    'OK',
  ],
  [
    'dials again without its number',
    'NG_REF_01',
    ivs({ then: ({ after, redial }) => after(5, () => redial('anonymous')) }),
    'asks',
    /^3: it dialled again/,
  ],
  ['offers both packings of AMR', 'NG_SIP_03', ivs(), 'asks', /^3: the offer was not of octet-aligned/],
  [
    'never gets an INFO through a proxy',
    'NG_SIP_04',
    ivs({ onInfo: ({ respond }) => respond(status(408)) }),
    'asks',
    /^5: the 408 may be a proxy's/,
  ],
  [
    'is slow to answer an unknown INFO, and then hangs up',
    'NG_SIP_04',
    ivs({
      onInfo: ({ respond, leg, after }) => (after(6, () => respond(status(469))), after(7, leg.hangUp)),
    }),
    'asks',
    /^6: the IVS ended it/,
  ],
  [
    'sends an MSD whose base64 holds nothing',
    'NG_MSD_01',
    ivs({
      edit: (invite) => ({
        ...invite,
        body: invite.body.replace(
          /\r\n\r\n[^]*\r\n--/,
          '\r\nContent-Transfer-Encoding: base64\r\n\r\n=\r\n--',
        ),
      }),
    }),
    'NO',
    /^4: the MSD on the line does not decode/,
  ],
];

const FAR_PSAP = [
  ['percent-encodes its ref', 'NG_SIP_02', psap({ ref: (id) => id.replace('@', '%40') }), 'OK'],
  [
    'has its ack removed on the way',
    'NG_CALL_04',
    psap({ edit: () => responseContent([], true) }),
    'asks',
    /^3: the 200 has no ack: a proxy/,
  ],
  [
    'acknowledges in a 183 alone',
    'NG_CALL_04',
    psap({
      first: ({ leg, content }) => witness(leg, 'PSAP', 1, { status: 183 }, content),
      edit: () => responseContent([], false),
    }),
    'NO',
    /^3: the ack is in the 183/,
  ],
  [
    'is the second branch of a forked INVITE',
    'NG_CALL_04',
    psap({ first: ({ leg }) => witness(leg, 'PSAP', 1, { status: 503 }) }),
    'OK',
  ],
  [
    'asks before its 200 has arrived, and again later',
    'NG_UPD_01',
    psap({ first: ({ leg }) => ask(leg), then: asksSoon }),
    'OK',
  ],
  [
    'is slow to accept a requested MSD, and then acknowledges it',
    'NG_UPD_01',
    psap({
      then: asksSoon,
      onInfo({ respond, data, send, after }) {
        after(4, () => respond(status(200)));
        after(5, () => send(control({ acks: [{ ref: data.msd.id, received: true }] })));
      },
    }),
    'NO',
    /^8: the PSAP sent one/,
  ],
  [
    'sends a request that is not XML',
    'NG_UPD_01',
    psap({
      then({ leg, after }) {
        const info = infoContent(control({ requests: [MSD_REQUEST] }));
        after(1, () => leg.info({ ...info, body: info.body.replace('/>', '>') }));
      },
    }),
    'asks',
    /^4: the PSAP sent an INFO, but the control block cannot be read/,
  ],
  [
    'has the Content-ID of its request removed on the way',
    'NG_UPD_02',
    psap({
      then({ leg, after }) {
        const info = without('Call-Info', infoContent(control({ requests: [{ action: 'honk' }] })));
        after(1, () => leg.info({ ...info, body: info.body.replace(/Content-ID.*\r\n/, '') }));
      },
    }),
    'asks',
    /^6: the request has no Content-ID/,
  ],
  [
    'turns down a package that it has not announced',
    'NG_UPD_03',
    psap({ edit: (content) => without('Recv-Info', content), onInfo: ({ respond }) => respond(status(469)) }),
    'asks',
    /^5: the INFO was answered with 469/,
  ],
  ['refuses with 486 where 600 is due', 'NG_REF_02', psap({ refuse: 486 }), 'asks', /^2: the status is 486/],
  [
    'is never reached',
    'NG_REF_04',
    psap({ refuse: 408, edit: () => responseContent([], false) }),
    'asks',
    /^2: the INVITE ended in a 408/,
  ],
  [
    'asks once where two requests are due',
    { steps: [act('trigger'), act('request-msd'), act('request-msd'), see('msd-in-info')] },
    psap({ then: ({ leg, after }) => (asksSoon({ leg, after }), after(5, leg.hangUp)) }),
    'asks',
    /^3: the PSAP ended the call before that/,
  ],
];

describe.each([
  ['an IVS', 'PSAP', FAR_IVS],
  ['a PSAP', 'IVS', FAR_PSAP],
])('%s that', (_, ours, rows) => {
  for (const [habit, id, far, outcome, why] of rows)
    test(`${habit}: ${outcome}`, () =>
      expect(run(id, ours, far)).toMatchObject({ outcome, why: why && expect.stringMatching(why) }));
});

test("a good MSD of a version that our PSAP lacks is not the IVS's NO", () => {
  expect(run('NG_MSD_01', 'PSAP', ivs(), { NG_PSAP_MSDv3: 'N' })).toMatchObject({
    outcome: 'asks',
    why: expect.stringMatching(/^4: .*our own PSAP says: MSD version 3/),
  });
});

test('our IVS meets a request that has overtaken the 200', () => {
  const { sip } = run('NG_CALL_06', 'IVS', psap({ first: ({ leg }) => ask(leg) }));
  expect(sip.filter(({ method, data }) => method === 'INFO' && data.msd)).toHaveLength(1);
});

const acksByInfo = ({ sip }) =>
  sip.filter(({ method }) => method === 'INFO').flatMap(({ data }) => acksIn(data));

test('our PSAP acknowledges neither MSD of two requests that are open at once', () => {
  const onInfo = ({ respond, isRequest, id, send, after }) => {
    respond(status(200));
    if (isRequest) after(50, () => send({ id: `for-${id}`, msd }));
  };
  const steps = [
    act('trigger'),
    act('request-msd'),
    act('request-msd'),
    see('stays-up', { side: 'IVS', seconds: 55 }),
  ];
  const result = run({ steps }, 'PSAP', ivs({ onInfo }));
  expect(result.sip.filter(({ method, data }) => method === 'INFO' && data.msd)).toHaveLength(2);
  expect(acksByInfo(result)).toEqual([]);
});

describe('the opening of a call', () => {
  /** Judges a healthy call, whose SIP messages have been changed, as one with a real side. */
  function judged(change, expected) {
    const { trace } = run('NG_CALL_04', 'IVS', psap());
    const [call] = trace.calls;
    call.events = change(call.events);
    return imsJudges.judge(trace, { firstCall: 0, lines: 1, since: 0 }, [{ see: expected }]);
  }

  test('is the INVITE that was answered, whatever turned an earlier one down', () => {
    const after421 = (events) => {
      const invite = { ...events.find(({ method }) => method === 'INVITE'), cseq: 0 };
      return [invite, { ...invite, side: 'PSAP', status: 421 }, ...events];
    };
    expect(judged(after421, 'acknowledged').outcome).toBe('pass');
  });

  test('is not established if a CANCEL came before our 200 could go out', () => {
    const cancelled = (events) =>
      events.map((event) => (event.status === 200 ? { ...event, status: 487 } : event));
    expect(judged(cancelled, 'established')).toMatchObject({
      outcome: 'unobservable',
      evidence: { seen: 'the INVITE ended in a 487' },
    });
  });
});

test('our PSAP acknowledges an unrequested MSD in a call that began without one', () => {
  const result = run('NG_FALL_02', 'PSAP', ivs({ edit: () => inviteContent([]), then: sendsSoon }));
  expect(acksByInfo(result)).toEqual([{ ref: 'new@far', received: true }]);
});

test('an IVS that announces other packages alone gets Recv-Info in the 200, and keeps its modem', () => {
  const edit = (invite) => ({
    ...invite,
    headers: [...without('Recv-Info', invite).headers, ['Recv-Info', 'other']],
  });
  const { sip, why } = run('NG_UPD_01', 'PSAP', ivs({ edit }));
  expect(sip.find((event) => event.status === 200).data.receivesInfo).toBe(true);
  expect(why).toMatch(/^5: the IVS has not announced the INFO package/);
  const recorder = new CallRecorder({ events: [] }, {});
  for (const event of sip) recorder.add(event);
  recorder.line(new Int16Array(160), new Int16Array(160), 10);
  expect(recorder.needsModem).toBe(true);
});

test('no control character of a Content-ID or a cid: URL gets into the trace', () => {
  const { headers, body } = inviteContent([{ id: 'a\0b@far', msd }]);
  for (const content of [body, ''])
    expect(JSON.stringify(readEcallData({ headers, body: content }))).not.toContain('\\u0000');
});
