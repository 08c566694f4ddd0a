import { once } from 'node:events';
import { connect } from 'node:net';
import { header, headerList, parseSipUri } from '#sip-message';
import { Permit } from '../src/dialling/permit';
import { closer, openBoard, rawPeer, scenes, sleep, until } from './support';

const keep = closer();
const { called, dialled } = scenes(keep);

/** Another host, on which the test itself listens. */
const ELSEWHERE = '127.0.0.9';
const peerAt = async (host) => keep(await rawPeer(host));
const methods = ({ heard }) => [...new Set(heard.map(({ method }) => method).filter(Boolean))];

/** Dials, is answered with these headers, and hangs up. */
async function shortCall(headers, ...how) {
  const scene = await dialled(...how);
  const { far, call, answered } = scene;
  far.reply(await far.next('INVITE'), 200, { body: far.sdp(), headers });
  await answered;
  call.hangUp();
  return scene;
}

test.concurrent.each([
  ['', 'listener'],
  [';rport', 'sender'],
])('with "%s" in Via, the response goes to the %s', async (rport, who) => {
  const listener = await peerAt();
  const { far, call } = await called(() => ({ via: `UDP ${listener.place};branch=z9hG4bK1${rport}` }));
  call.hangUp('busy');
  const [right, wrong] = who === 'sender' ? [far, listener] : [listener, far];
  await right.next(486);
  expect(wrong.heard).toEqual([]);
});

test.concurrent('a caller behind a NAT that does not ask for rport is still answered', async () => {
  const unmapped = await peerAt();
  const { far } = await called(() => ({ via: `UDP ${ELSEWHERE}:${unmapped.port};branch=z9hG4bK1` }));
  await unmapped.next(100);
  expect(header(await far.next(100), 'via')).toMatch(/;received=127\.0\.0\.1$/);
});

test.concurrent.each([
  ['received', [], false],
  ['received', ['127.0.0.0/24'], false],
  ['maddr', [], false],
  ['maddr', ['127.0.0.0/24'], true],
])("Via's %s, with the peers %j, is followed: %s", async (name, peers, isFollowed) => {
  const other = await peerAt(ELSEWHERE);
  const via = `UDP 127.0.0.1:${other.port};branch=z9hG4bK1;rport;${name}=${ELSEWHERE}`;
  const { far, call } = await called(() => ({ via }), { peers });
  call.hangUp('busy');
  const [right, wrong] = isFollowed ? [other, far] : [far, other];
  expect(header(await right.next(486), 'via').match(/received=[^;]*/g)).toEqual(['received=127.0.0.1']);
  expect(wrong.heard).toEqual([]);
});

test.concurrent("a response whose connection has closed goes to Via's port on a new one", async () => {
  const [board, far] = [keep(await openBoard()), await peerAt()];
  const offered = new Promise((resolve) => (board.agent.onCall = resolve));
  const stream = connect(board.port, '127.0.0.1');
  stream.end(far.request('INVITE', 0, { via: `TCP ${far.place};branch=z9hG4bK1` })).resume();
  const [call] = await Promise.all([offered, once(stream, 'close')]);
  await until(() => !board.agent.stack.transport.isConnected(call.peer));
  call.hangUp('busy');
  expect((await far.next(486)).stream).toBeDefined();
});

test.concurrent.each([
  [[], 200],
  [['127.0.0.1', ELSEWHERE], 200],
  [['127.0.0.1'], 481],
])('with the peers %j, a BYE from another address gets %i', async (peers, status) => {
  const { board, far, call } = await called(undefined, { peers });
  const other = await peerAt(ELSEWHERE);
  call.answer();
  other.request('BYE', board.port, { answer: await far.next(200), cseq: 2 });
  expect([(await other.final('2 BYE')).status, call.isOver]).toEqual([status, status === 200]);
});

test.concurrent('a request with our tag and another Call-ID is not part of the call', async () => {
  const { board, far, call } = await called();
  call.answer();
  const answer = { headers: [['To', header(await far.next(200), 'to')]] };
  far.request('BYE', board.port, { answer, cseq: 2, id: 'other' });
  expect([(await far.final('2 BYE')).status, call.isOver]).toEqual([481, false]);
});

const WAYS_TO_NAME = {
  Contact: (box) => [['Contact', `<${box.uri()}>`]],
  'a loose route': (box) => [['Record-Route', `<sip:${box.place};lr>`]],
  'a strict route': (box) => [['Record-Route', `<sip:${box.place}>`]],
  maddr: (box) => [['Contact', `<sip:far@far.invalid:${box.port};maddr=${box.place.split(':')[0]}>`]],
};

for (const [way, headersFor] of Object.entries(WAYS_TO_NAME))
  test.concurrent.each(
    [
      ['on the host that was dialled', '127.0.0.1', true, {}],
      ['at a peer', ELSEWHERE, true, { peers: [ELSEWHERE] }],
      ['at what may be dialled', ELSEWHERE, true, {}, (box) => [box.uri('*')]],
      ['at another host', ELSEWHERE, false, {}],
      ['outside the peers', ELSEWHERE, false, { peers: ['127.0.0.8'] }],
      ['at a port that may not be dialled', '127.0.0.1', false, {}, () => []],
    ].map(([where, host, isFollowed, options, listed]) => ({ where, host, isFollowed, options, listed })),
  )(`${way} $where is followed: $isFollowed`, async ({ host, isFollowed, options, listed }) => {
    const box = await peerAt(host);
    const allowed = listed && ((far) => [far.uri(), ...listed(box)]);
    const { board, far } = await shortCall(headersFor(box), options, undefined, allowed);
    const taker = isFollowed ? box : far;
    taker.reply(await taker.next('BYE'), 200);
    expect([methods(far), methods(box), board.notices]).toEqual(
      isFollowed
        ? [['INVITE'], ['ACK', 'BYE'], []]
        : [['INVITE', 'ACK', 'BYE'], [], [expect.stringMatching(/not permitted/)]],
    );
  });

test.concurrent.each([
  ['an emergency number', (box) => box.uri('112')],
  ['a host name', (box) => `sip:far@localhost:${box.port}`],
])('a Contact with %s is not followed', async (_, uri) => {
  const box = await peerAt();
  const { far } = await shortCall([['Contact', `<${uri(box)}>`]]);
  await far.next('BYE');
  expect(box.heard).toEqual([]);
});

test('no list lets a far side on another machine turn us on this one, or on a group', () => {
  for (const [firstHop, hosts] of [
    ['192.0.2.1', ['127.0.0.1', '0.0.0.0', '0.1.2.3', '169.254.1.1', '224.0.0.1', '255.255.255.255']],
    ['2001:db8::1', ['[0:0:0:0:0:0:0:1]', '[0::]', '[0::ffff:7f00:1]', '[FE80::1]', '[ff02::1]']],
  ]) {
    const permit = new Permit({ host: firstHop, port: 5060 }, () => true);
    expect(hosts.filter((host) => permit.reachesHost(parseSipUri(`sip:${host}`).host))).toEqual([]);
    expect(permit.reachesHost(`${firstHop}0`)).toBe(true);
  }
});

test.concurrent.each([
  ['loose', ';lr=on', (first) => ['sip:desk@c.invalid', `<${first};lr=on>`, '<sip:b.invalid;lr>']],
  ['strict', ';method=BYE?x=y', (first) => [first, '<sip:b.invalid;lr>', '<sip:desk@c.invalid>']],
])('a %s router gets the request line and routes that it needs', async (_, params, expected) => {
  const request = (far) => ({
    contact: 'sip:desk@c.invalid',
    headers: [['Record-Route', `<sip:${far.place}${params}>, <sip:b.invalid;lr>`]],
  });
  const { board, far, call } = await called(request);
  call.answer();
  far.request('ACK', board.port, { answer: await far.next(200) });
  call.hangUp();
  const bye = await far.next('BYE');
  expect([bye.uri, ...headerList(bye, 'route')]).toEqual(expected(`sip:${far.place}`));
});

test.concurrent('an UPDATE moves the target, and one that is refused does not', async () => {
  const { board, far, call } = await called();
  const [moved, refused] = [await peerAt(), await peerAt()];
  call.answer();
  const answer = await far.next(200);
  far.request('ACK', board.port, { answer });
  far.request('UPDATE', board.port, { answer, cseq: 2, contact: moved.uri() });
  far.request('UPDATE', board.port, { answer, cseq: 3, contact: refused.uri(), body: far.sdp('18') });
  expect(header(await far.next(488), 'warning')).toMatch(/^305 /);
  call.hangUp();
  await moved.next('BYE');
});

test.concurrent("the trunk's password does not follow a Contact to another host", async () => {
  const box = await peerAt(ELSEWHERE);
  const { call } = await shortCall([['Contact', `<${box.uri()}>`]], (far) => ({
    peers: [ELSEWHERE],
    trunk: { uri: far.uri('account'), password: 'secret', register: false },
  }));
  box.reply(await box.next('BYE'), 401, { headers: [['WWW-Authenticate', 'Digest realm="x", nonce="1"']] });
  await call.released;
  expect(box.heard.filter((message) => header(message, 'authorization'))).toEqual([]);
});

test.concurrent.each(['TCP', 'UDP'])(
  'a request of over 1300 bytes tries TCP, and goes over %s',
  async (transport) => {
    const { far, call, answered } = await dialled();
    if (transport === 'UDP') far.refuseTcp();
    const headers = [['Record-Route', `<sip:${far.place};lr;state=${'x'.repeat(1300)}>`]];
    far.reply(await far.next('INVITE'), 200, { body: far.sdp(), headers });
    await answered;
    call.hangUp();
    for (const request of [await far.next('ACK'), await far.next('BYE')])
      expect([header(request, 'via').slice(8, 11), 'stream' in request]).toEqual([
        transport,
        transport === 'TCP',
      ]);
    far.reply(await far.next('BYE'), 200);
    expect(await call.released).toBe(true);
  },
);

test.concurrent('a trunk is reached through its outbound proxy, and other calls are not', async () => {
  const [proxy, device] = [await peerAt(), await peerAt()];
  const trunk = { uri: 'sip:account@trunk.invalid', password: 'secret' };
  const board = keep(await openBoard({ trunk, proxy: proxy.place }));
  const registered = board.agent.register();
  proxy.reply(await proxy.next('REGISTER'), 200);
  await registered;

  const call = await board.agent.dial({ to: '+4940555010', caller: 'ivs' });
  call.listener = { answered: () => call.hangUp() };
  const challenge = ['Proxy-Authenticate', 'Digest realm="x", nonce="1"'];
  proxy.reply(await proxy.next('INVITE'), 407, { headers: [challenge] });
  const invite = await until(() => proxy.heard.find((message) => header(message, 'proxy-authorization')));
  proxy.reply(invite, 200, { body: proxy.sdp(), headers: [['Contact', `<${device.uri()}>`]] });
  await proxy.next('BYE');
  expect([proxy.heard[0].uri, invite.uri]).toEqual(['sip:trunk.invalid', 'sip:+4940555010@trunk.invalid']);
  expect(new Set(proxy.heard.map((message) => header(message, 'route')))).toEqual(
    new Set([`<sip:${proxy.place};lr>`]),
  );

  await board.agent.dial({ to: device.uri(), caller: 'ivs' });
  expect(header(await device.next('INVITE'), 'route')).toBeUndefined();
  const offered = new Promise((resolve) => (board.agent.onCall = resolve));
  proxy.request('INVITE', board.port);
  expect((await offered).onTrunk).toBe(true);
});

test.concurrent('a proxy opens no way round the guards, and a bad one is named', async () => {
  const proxy = await peerAt();
  const { agent } = keep(await openBoard({ proxy: `sip:${proxy.place}` }));
  await expect(agent.dial({ to: 'sip:112@pbx.invalid', caller: 'ivs' })).rejects.toThrow(/emergency/);
  await expect(agent.dial({ to: 'sip:a@pbx.invalid', caller: 'ivs', allowed: [] })).rejects.toThrow(
    /not on the list/,
  );
  await sleep(50);
  expect(proxy.heard).toEqual([]);
  await expect(openBoard({ proxy: `sip:112@${proxy.place}` })).rejects.toThrow(/not an outbound proxy/);
});
