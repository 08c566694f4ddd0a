// Our two ends of an NG-eCall on a real line, and against a far side that says only what the test tells it to.
import { ackIn, readEcallData } from '#ng-ecall';
import { Vehicle } from '#sip';
import { header } from '#sip-message';
import { V3_HEX } from '../../msd/test/examples';
import { playNg, sipIn, switches, tshark } from './ng-scenes';
import { closer, concurrentWith, openBoard, rawPeer, scenes, until } from './support';

const keep = closer();
const { psapAndPeer } = scenes(keep);

/** On a busy machine our own late frames would be a doubt of their own. */
const patientBoard = async () =>
  Object.defineProperty(keep(await openBoard({ jitterMs: 300 })), 'behindMs', { value: 0 });

const vehicle = (board, to, settings = {}) =>
  new Vehicle(board, { ifs: switches.ivs, ims: {}, to, talk: 0.5, stay: 0, ...settings });

for (const id of [
  'NG_CALL_01',
  'NG_MSD_06',
  'NG_UPD_02',
  'NG_UPD_03',
  'NG_SIP_02',
  'NG_SIP_03',
  'NG_REF_04',
  'NG_FALL_01',
])
  test.concurrent(
    `${id} passes at both ends of a line`,
    async () => {
      const [desk, car] = [await patientBoard(), await patientBoard()];
      const ends = [playNg(desk, 'PSAP', id), playNg(car, 'IVS', id, { to: desk.uri(), emergencyUrn: true })];
      await until(() => ends.every(({ outcome }) => outcome()), 90);
      expect(ends.map(({ outcome }) => outcome())).toEqual(['OK', 'OK']);
      expect(
        ends.flatMap(({ entries }) =>
          entries.filter(({ result, evidence }) => result === 'fail' || evidence?.finding),
        ),
      ).toEqual([]);
    },
    120_000,
  );

test.concurrent(
  'the IVS calls the ordinary address unless it may use the URN, and then says why the step is open',
  async () => {
    const [car, far] = [await patientBoard(), keep(await rawPeer())];
    const { questions } = playNg(car, 'IVS', 'NG_CALL_01', { to: far.uri('psap') });
    const invite = await far.next('INVITE');
    expect([invite.uri, JSON.stringify(invite).includes('urn:service')]).toEqual([far.uri('psap'), false]);
    far.reply(invite, 200, { body: far.sdp('8'), headers: [['Contact', `<${far.uri()}>`]] });
    expect(await until(() => questions[0])).toMatchObject({
      step: 3,
      evidence: { seen: expect.stringContaining('not allowed to send a service URN') },
    });
  },
);

test.concurrent(
  'a wrong ack is a NO, even on a call without audio',
  async () => {
    const { board } = await psapAndPeer({ faults: ['psap-wrong-ref'] });
    const { outcome, entries } = playNg(await patientBoard(), 'IVS', 'NG_KPI_03', { to: board.uri() });
    await until(() => entries.some(({ result }) => result === 'fail') || outcome());
    expect(entries.find(({ result }) => result === 'fail')).toMatchObject({
      step: 4,
      evidence: { seen: expect.stringContaining('which is not the MSD') },
    });
  },
  90_000,
);

test.concurrent('a busy PSAP acknowledges the MSD, and the IVS does not dial again', async () => {
  const { board, calls } = await psapAndPeer({ answer: 'busy' });
  const car = vehicle(await patientBoard(), board.uri(), { redial: true });
  await car.closed;
  await until(() => calls.length > 0);
  expect([
    car.acknowledged,
    calls.map((call) => sipIn(call).map(({ method, status }) => status ?? method)),
  ]).toEqual([true, [['INVITE', 100, 486, 'ACK']]]);
});

test.concurrent('a call-back to an NG-eCall is marked as one', async () => {
  const { board, calls } = await psapAndPeer({ callBackAfter: 0.2 });
  await vehicle(await patientBoard(), board.uri(), { stay: 20 }).closed;
  await until(() => calls.length === 2);
  expect(
    sipIn(calls[1]).filter(({ method, status = 200 }) => method === 'INVITE' && status === 200),
  ).toMatchObject([
    { side: 'PSAP', data: { callBack: true, receivesInfo: true, acceptsControl: true } },
    { side: 'IVS', data: { receivesInfo: true } },
  ]);
});

const MSD = Buffer.from(V3_HEX, 'hex').toString('latin1');
const ngInvite = (sdp, content = MSD, boundary = 'b') => ({
  headers: [
    ['Call-Info', '<cid:m@car>;purpose=EmergencyCallData.eCall.MSD'],
    ['Recv-Info', 'EmergencyCallData.eCall.MSD'],
    ['Content-Type', `multipart/mixed;boundary=${boundary}`],
  ],
  body: `--b\r\nContent-Type: application/sdp\r\n\r\n${sdp}\r\n--b\r\nContent-Type: application/EmergencyCallData.eCall.MSD\r\nContent-ID: <m@car>\r\n\r\n${content}\r\n--b--`,
});

for (const [what, invite, status, received] of [
  ['an offer of EVS alone', (far) => ngInvite(far.sdp('96', 'a=rtpmap:96 EVS/16000\r\n')), 488, true],
  ['an MSD in hexadecimal', (far) => ngInvite(far.sdp(), V3_HEX), 200, false],
  ['an empty MSD', (far) => ngInvite(far.sdp(), ''), 200, false],
  ['a boundary that is not in the body', (far) => ngInvite(far.sdp(), MSD, 'other'), 200, false],
])
  test.concurrent(`${what} gets ${status} with received="${received}"`, async () => {
    const { board, far } = await psapAndPeer();
    far.request('INVITE', board.port, invite(far));
    const response = await far.final('1 INVITE');
    expect([response.status, ackIn(readEcallData(response), 'm@car')?.received]).toEqual([status, received]);
  });

test.concurrent('a call that gets 488 was never answered, and the line says why', async () => {
  const { board, far, calls } = await psapAndPeer();
  far.request('INVITE', board.port, ngInvite(far.sdp('96', 'a=rtpmap:96 EVS/16000\r\n')));
  expect(await until(() => calls[0])).toMatchObject({
    trace: { answeredAt: null },
    line: { trouble: expect.stringMatching(/\w/) },
  });
});

test.concurrent('no INFO ends the call, whatever is in it', async () => {
  const { board, far, calls } = await psapAndPeer();
  far.request('INVITE', board.port, ngInvite(far.sdp()));
  const answer = await far.final('1 INVITE');
  far.request('ACK', board.port, { answer });
  const ecall = [
    ['Info-Package', 'EmergencyCallData.eCall.MSD'],
    ['Content-Type', 'application/EmergencyCallData.Control+xml'],
  ];
  const statuses = [];
  for (const [headers, body] of [
    [ecall, '<EmergencyCallData.Control><ack'],
    [
      [
        ['Info-Package', 'other'],
        ['Content-Type', 'text/plain'],
      ],
      'x',
    ],
    [[['Content-Type', 'application/dtmf-relay']], 'Signal=1'],
    [[], ''],
  ]) {
    const cseq = statuses.length + 2;
    far.request('INFO', board.port, { answer, cseq, headers, body });
    const response = await far.final(`${cseq} INFO`);
    statuses.push([response.status, header(response, 'recv-info')]);
  }
  expect(statuses).toEqual([
    [400, undefined],
    [469, 'EmergencyCallData.eCall.MSD'],
    [415, undefined],
    [200, undefined],
  ]);
  expect([far.all('BYE'), calls]).toEqual([[], []]);
});

concurrentWith("Debian's tshark", 'command -v tshark')(
  "tshark finds the MSD's bytes and AMR audio in our capture",
  async () => {
    const { board, calls } = await psapAndPeer({ audio: true });
    await vehicle(await patientBoard(), board.uri(), { emergencyUrn: true, talk: 1 }).closed;
    const call = await until(() => calls[0]);
    const [[uri, msd]] = tshark(call.pcap, 'sip.Method == "INVITE"', 'sip.r-uri', 'media.type');
    expect([uri, msd.replace(/:/g, '').toUpperCase()]).toEqual([
      'urn:service:sos.ecall.automatic',
      sipIn(call)[0].data.msd.hex,
    ]);
    const audio = tshark(
      call.pcap,
      'rtp',
      'udp.srcport',
      'frame.protocols',
      'ip.checksum.status',
      'udp.checksum.status',
    );
    expect(new Set(audio.map(([port]) => port)).size).toBe(2);
    expect([...new Set(audio.map((row) => row.slice(1).join()))]).toEqual([
      expect.stringMatching(/:amr.*,1,1$/),
    ]);
  },
);
