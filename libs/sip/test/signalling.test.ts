import { encodeMsd } from '#msd';
import { AnsweringPoint, Vehicle } from '#sip';
import { header } from '#sip-message';
import { parseRtp } from '../src/media/rtp';
import { closer, forms, freePort, openBoard, rawPeer, scenes, sleep, until } from './support';

const keep = closer();
const { psapAndPeer, dialled, called } = scenes(keep);

// No describe blocks: jest would run them one after another, and these tests mostly wait.

test.concurrent(
  'an eCall over TCP in PCMU brings its MSD, and is called back at the number it showed',
  async () => {
    const [desk, car] = [
      keep(await openBoard({ jitterMs: 300 })),
      keep(await openBoard({ codecs: ['PCMU'], jitterMs: 300 })),
    ];
    const [atPsap, atIvs] = [[], []];
    new AnsweringPoint(desk, { ifs: forms.psap, callBackAfter: 0.3, onCall: (call) => atPsap.push(call) });
    const settings = {
      ifs: forms.ivs,
      number: '+49301234567',
      talk: 0.5,
      stay: 20,
      onCall: (call) => atIvs.push(call),
    };
    const vehicle = new Vehicle(car, { ...settings, to: `${desk.uri()};transport=tcp` });
    await vehicle.closed;

    const msdOf = ({ trace }, type) => trace.events.find((event) => event.type === type).msd;
    expect(encodeMsd(msdOf(atPsap[0], 'MSD_SHOWN'))).toEqual(encodeMsd(msdOf(atIvs[0], 'MSD_SOURCE')));
    expect([vehicle.acknowledged, atPsap[0].line.codec, atPsap[0].trace.caller]).toEqual([
      true,
      'PCMU',
      '+49301234567',
    ]);
    expect(atIvs[1].trace).toMatchObject({ service: 'callback', answeredAt: expect.any(Number) });
  },
);

test.concurrent('a repeated INVITE is one call, and the 200 is repeated until its ACK', async () => {
  const { board, far, calls } = await psapAndPeer({}, { t1Ms: 200 });
  far.write(far.request('INVITE', board.port, { body: far.sdp(), from: '%2B49-30-1234567' }), board.port);
  const answer = await far.next(200, 3);
  far.request('ACK', board.port, { answer });
  far.request('MESSAGE', board.port, { answer, cseq: 2 });
  await far.next(405);
  const repeats = far.all(200).length;
  await sleep(1000);
  expect(far.all(200)).toHaveLength(repeats);
  far.request('BYE', board.port, { answer, cseq: 3 });
  expect(await until(() => calls[0])).toMatchObject({ trace: { id: 1, caller: '+49301234567' } });
  expect(new Set(far.all(200).map((response) => header(response, 'to'))).size).toBe(1);
});

test.concurrent('a 200 that is never acknowledged ends the call as a failure of the line', async () => {
  const { board, far, calls } = await psapAndPeer({}, { t1Ms: 20 });
  far.request('INVITE', board.port, { body: far.sdp() });
  expect(header(await far.next('BYE'), 'reason')).toBe('Q.850;cause=41');
  expect((await until(() => calls[0])).line.trouble).toMatch(/never acknowledged/);
});

test.concurrent(
  'audio is 20 ms a packet, and keeps its clock through a hold and a change of codec',
  async () => {
    const { board, far } = await psapAndPeer();
    far.request('INVITE', board.port);
    const answer = await far.next(200);
    expect(answer.body).toContain('RTP/AVP 8 0');
    far.request('ACK', board.port, { answer, body: far.sdp('8') });
    await until(() => far.packets.length > 5);
    for (const [cseq, sdp] of [
      [2, far.sdp('8', 'a=sendonly\r\n')],
      [3, far.sdp('18')],
      [4, far.sdp('0')],
    ]) {
      far.request('INVITE', board.port, { answer, cseq, body: sdp });
      await until(() => far.heard.find((message) => header(message, 'cseq') === `${cseq} INVITE`));
      far.request('ACK', board.port, { answer, cseq });
      await sleep(200);
    }
    await until(() => parseRtp(far.packets.at(-1)).payloadType === 0);

    const packets = far.packets.map(parseRtp);
    const steps = (field, modulus) =>
      packets.slice(1).map((packet, i) => (packet[field] - packets[i][field] + modulus) % modulus);
    expect(new Set(steps('sequence', 2 ** 16))).toEqual(new Set([1]));
    const pauses = steps('timestamp', 2 ** 32).filter((step) => step !== 160);
    expect([pauses.length, pauses[0] % 160, far.all(488).length > 0]).toEqual([1, 0, true]);
    expect(new Set(packets.map(({ payload }) => payload.length))).toEqual(new Set([160]));
  },
);

test.concurrent.each([
  ['without G.711', 488, /no plain RTP audio/, {}, (far) => ({ body: far.sdp('18') })],
  [
    'that requires an extension',
    420,
    /requires sec-agree,/,
    {},
    () => ({ headers: [['Require', '100rel, sec-agree']] }),
  ],
  ['with a compressed body', 415, /gzip/, {}, () => ({ body: 'x', headers: [['e', 'gzip']] })],
  ['to another kind of URI', 416, /not addressed/, {}, () => ({ uri: 'mailto:psap@127.0.0.1' })],
  [
    'with too short a session',
    422,
    /30 s is under 90/,
    {},
    () => ({
      headers: [
        ['k', 'timer'],
        ['x', '30'],
      ],
    }),
  ],
  ['beyond the last line', 503, /lines are in use/, { maxCalls: 0 }, () => ({})],
  ['from an address that is not a peer', 403, /not a listed peer/, { peers: ['127.9.0.0/16'] }, () => ({})],
])('a call %s gets %i, and the operator is told why', async (_, status, why, options, request) => {
  const { board, far, calls } = await psapAndPeer({}, options);
  far.request('INVITE', board.port, request(far));
  await far.next(status);
  expect([calls, far.packets, board.notices]).toEqual([[], [], [expect.stringMatching(why)]]);
  expect(board.notices[0]).toContain(`INVITE from ${far.place} with ${status}`);
});

test.concurrent('a flood of refusals is not a flood of notices', async () => {
  const { board, far } = await psapAndPeer();
  for (let id = 0; id < 100; id++) far.request('MESSAGE', board.port, { id });
  await far.next(405, 100);
  expect(board.notices.length).toBeLessThan(100);
  await sleep(1100);
  far.request('MESSAGE', board.port);
  await until(() => /earlier notices were left out/.test(board.notices.at(-1)));
});

test.concurrent(
  'an INVITE on a new branch is a new attempt after a refusal, and a loop during a call',
  async () => {
    const { board, far } = await psapAndPeer();
    far.request('INVITE', board.port, { body: far.sdp('18') });
    await far.next(488);
    far.request('INVITE', board.port, { body: far.sdp() });
    const answer = await far.next(200);
    far.request('INVITE', board.port, { body: far.sdp() });
    await far.next(482);
    far.request('ACK', board.port, { answer });
    await until(() => [...board.agent.calls.values()][0].acknowledged);
  },
);

test.concurrent.each([
  ['a CANCEL', (far, port) => far.request('CANCEL', port), {}],
  ['a BYE', (far, port, answer) => far.request('BYE', port, { answer, cseq: 2 }), {}],
  ['its Expires', () => undefined, { headers: [['Expires', '1']] }],
])('a call that %s ends while it rings gets 487', async (_, end, request) => {
  const { board, far, call, ended } = await called(() => request);
  call.ring();
  end(far, board.port, await far.next(180));
  await ended;
  expect((await far.final('1 INVITE')).status).toBe(487);
});

test.concurrent('a stranger who pretends to be in a call takes up no transaction', async () => {
  const { board, far } = await psapAndPeer({}, { peers: ['127.9.0.0/16'] });
  far.request('BYE', board.port, { answer: { headers: [['To', '<sip:psap@127.0.0.1>;tag=guess']] } });
  await far.next(481);
  expect(board.agent.servers.open.size).toBe(0);
});

test.concurrent(
  'a call taker that breaks down on taking a call leaves, and the call is refused',
  async () => {
    const [board, far] = [keep(await openBoard()), keep(await rawPeer())];
    const closed = [];
    const take = () => {
      throw new Error('broken');
    };
    board.add({ claim: () => 1, take, tick: () => undefined, close: (error) => closed.push(error.message) });
    far.request('INVITE', board.port, { body: far.sdp() });
    await far.next(500);
    expect(closed).toEqual(['broken']);
  },
);

test.concurrent('a call taker that comes after closing time is closed, and starts no clock', async () => {
  const board = await openBoard();
  await board.close();
  await new Vehicle(board, { ifs: forms.ivs, to: board.uri(), talk: 0, stay: 100 }).closed;
  expect(board.pacer).toBeUndefined();
});

test.concurrent.each([
  ['Q.850;cause=38', /Q.850 cause 38/],
  ['SIP;cause=200, q.850 ;text="a;b, c" ;cause=41', /Q.850 cause 41/],
  ['SIP;cause=408;text="Session timer expired"', /SIP cause 408/],
  ['Q.850;cause=0', undefined],
  ['Q.850;cause=16, SIP;cause=487', undefined],
])("a BYE with the reason %s is the network's fault only if it names one", async (reason, trouble) => {
  const { board, far, call, ended } = await called();
  call.answer();
  far.request('BYE', board.port, { answer: await far.next(200), cseq: 2, headers: [['Reason', reason]] });
  expect(await ended).toEqual(
    trouble ? { cause: 'failure', trouble: expect.stringMatching(trouble) } : { cause: 'normal' },
  );
});

test.concurrent.each([
  [[404], undefined, 'unreachable'],
  [[480], undefined, 'unreachable'],
  [[183, 480], undefined, 'unreachable'],
  [[180, 480], 20, 'unreachable'],
  [[183, 480], 19, 'no-answer'],
  [[180, 480], 21, 'rejected'],
  [[486], 34, 'failure'],
  [[603], 16, 'rejected'],
  [[403], 21, 'failure'],
])('%j with Q.850 cause %s is %s', async (statuses, q850, cause) => {
  const { far, ended } = await dialled();
  const invite = await far.next('INVITE');
  for (const status of statuses)
    far.reply(invite, status, { headers: q850 ? [['Reason', `Q.850;cause=${q850}`]] : [] });
  const { trouble, response, ...ending } = await ended;
  expect(response.status).toBe(statuses.at(-1));
  expect([ending, trouble !== undefined]).toEqual([{ cause }, ['unreachable', 'failure'].includes(cause)]);
});

test.concurrent.each(['busy', 'no-answer', 'rejected', 'unreachable', 'failure'])(
  'a call that we refuse as %s is that at our other end',
  async (cause) => {
    const callee = keep(await openBoard());
    callee.agent.onCall = (call) => {
      if (cause !== 'no-answer') call.ring();
      call.hangUp(cause);
    };
    expect(await (await dialled({}, () => callee.uri())).ended).toMatchObject({ cause });
  },
);

test.concurrent('a challenge that comes after we hung up does not start the call again', async () => {
  const { far, call } = await dialled((far) => ({
    trunk: { uri: far.uri('account'), password: 'secret', register: false },
  }));
  const invite = await far.next('INVITE');
  call.hangUp();
  far.reply(invite, 401, { headers: [['WWW-Authenticate', 'Digest realm="x", nonce="1"']] });
  await call.released;
  expect(far.heard.filter((message) => header(message, 'authorization'))).toEqual([]);
});

test.concurrent('an INVITE is repeated, and then given up', async () => {
  const { far, ended } = await dialled({ t1Ms: 40 });
  expect(await ended).toMatchObject({ cause: 'failure', trouble: expect.stringMatching(/408/) });
  expect(far.all('INVITE').length).toBeGreaterThanOrEqual(3);
  expect(new Set(far.heard.map((message) => header(message, 'via'))).size).toBe(1);
});

test.concurrent.each([
  [486, 'busy'],
  [603, 'rejected'],
  [480, 'no-answer'],
  [503, 'failure'],
])('%i after ringing is %s, and each copy of it is acknowledged', async (status, cause) => {
  const { far, ended } = await dialled();
  const invite = await far.next('INVITE');
  for (const code of [180, status, status]) far.reply(invite, code);
  expect(await ended).toMatchObject({ cause });
  expect(header(await far.next('ACK', 2), 'via')).toBe(header(invite, 'via'));
});

test.concurrent('a CANCEL waits for the ringing, and an answer that crosses it is hung up on', async () => {
  const { far, call } = await dialled();
  const invite = await far.next('INVITE');
  call.hangUp();
  await far.next('INVITE', 2);
  expect(far.all('CANCEL')).toEqual([]);
  far.reply(invite, 180);
  far.reply(await far.next('CANCEL'), 200);
  const routes = [
    ['Record-Route', '<sip:b.example;lr>, <sip:a.example;lr>'],
    ['Contact', `<${far.uri('desk')}>`],
  ];
  far.reply(invite, 200, { body: far.sdp(), headers: routes });
  const bye = await far.next('BYE');
  expect([bye.uri, header(bye, 'route'), far.all('ACK').length]).toEqual([
    far.uri('desk'),
    '<sip:a.example;lr>',
    1,
  ]);
  far.reply(bye, 200);
  expect(await call.released).toBe(true);
});

test.concurrent("the trunk's password answers nobody else's challenge", async () => {
  const trunk = keep(await rawPeer());
  const { far, ended } = await dialled({
    trunk: { uri: trunk.uri('account'), password: 'secret', register: false },
  });
  far.reply(await far.next('INVITE'), 401, {
    headers: [['WWW-Authenticate', 'Digest realm="x", nonce="1"']],
  });
  expect((await ended).trouble).toMatch(/401/);
  expect(far.heard.filter((message) => header(message, 'authorization'))).toEqual([]);
});

test.concurrent('a TCP connection that is dropped fails the call at once', async () => {
  const other = keep(await openBoard({ listen: { host: '127.0.0.1', port: await freePort() } }));
  other.agent.onCall = () =>
    void other.agent.stack.transport.connections.forEach((socket) => socket.destroy());
  const { ended } = await dialled({}, () => `${other.uri()};transport=tcp`);
  expect((await ended).trouble).toMatch(/No TCP Connection/);
});

async function registrar(answer) {
  const trunk = keep(await rawPeer());
  const board = keep(await openBoard({ trunk: { uri: trunk.uri('account'), password: 'secret' } }));
  const answered = new Set();
  const timer = setInterval(() => {
    for (const request of trunk.all('REGISTER'))
      if (!answered.has(request)) trunk.reply(request, ...answer(answered.add(request) && request));
  }, 10);
  keep({ close: () => clearInterval(timer) });
  return { trunk, board };
}

test.concurrent('a registration is renewed before it lapses, and taken back at the end', async () => {
  const { trunk, board } = await registrar((request) =>
    header(request, 'expires') === '300'
      ? [423, { headers: [['Min-Expires', '600']] }]
      : [200, { headers: [['Contact', `${header(request, 'contact')};expires=1`]] }],
  );
  await board.agent.register();
  await until(() => trunk.heard.some((request) => header(request, 'cseq') === '3 REGISTER'));
  await board.close();
  expect(header(trunk.heard.at(-1), 'expires')).toBe('0');
});

test.concurrent('a registration with a wrong password says so, and does not go on guessing', async () => {
  const { trunk, board } = await registrar(() => [
    401,
    { headers: [['WWW-Authenticate', 'Digest realm="x", nonce="1"']] },
  ]);
  await expect(board.agent.register()).rejects.toThrow(/did not register us: 401/);
  expect(new Set(trunk.heard.map((request) => header(request, 'cseq'))).size).toBe(3);
  expect(board.agent.trouble).toMatch(/401/);
});
