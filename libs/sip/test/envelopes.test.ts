import { networkInterfaces } from 'node:os';
import { infoContent, inviteContent, readEcallData, responseContent } from '#ng-ecall';
import { header, sdpOf, serialise, withSdp } from '#sip-message';
import { formatHostPort } from '../src/address';
import { closer, openBoard, rawPeer, scenes, sleep, until } from './support';

const keep = closer();
const { called, dialled } = scenes(keep);

const MSD = { id: 'msd@ivs', msd: Uint8Array.from({ length: 140 }, (_, n) => (n * 13) % 65) };
const INVITE = inviteContent([MSD]);
const ACK = responseContent([{ id: 'ack@psap', control: { acks: [{ ref: MSD.id, received: true }] } }], true);
const note = (text) => ({ headers: [['Subject', text]], body: '' });
const hasMsd = ({ body }) => body.includes(Buffer.from(MSD.msd).toString('latin1'));
const hasAck = (message) => readEcallData(message).controls.length === 1;
const dial = (more, options = {}) => dialled(options, undefined, undefined, more);
const info = (call, envelope) => new Promise((resolve) => call.info(envelope, resolve));

function tapped(call) {
  const seen = [];
  call.tap(({ sent, message }) => seen.push(`${sent ? '>' : '<'}${message.method ?? message.status}`));
  return seen;
}

const hasIpv6 = Object.values(networkInterfaces()).some((list) =>
  list.some(({ address }) => address === '::1'),
);

for (const host of ['127.0.0.1', '::1'])
  (host !== '::1' || hasIpv6 ? test : test.skip)(`a whole call between two agents on ${host}`, async () => {
    const open = async () => keep(await openBoard({ listen: { host, port: 0 } })).agent;
    const [ivs, psap] = [await open(), await open()];
    const offered = new Promise((resolve) => (psap.onCall = resolve));
    const to = `sip:desk@${formatHostPort(psap.address)}`;
    const out = await ivs.dial({
      to,
      caller: 'ivs',
      envelope: INVITE,
      offer: 'ims',
      serviceUrn: 'urn:service:test.sos.ecall',
    });
    const into = await offered;
    const [ours, theirs, media] = [[], [], []];
    out.tap((packet) => ours.push(packet));
    const seen = tapped(out);
    let answer;
    out.listener = {
      answered: (response) => (seen.push('answered'), (answer = response)),
      info: (_, respond) => (seen.push('info'), setTimeout(() => respond(200, note('late')), 20)),
    };
    into.listener.info = (request, respond) => respond(hasMsd(request) ? 200 : 400);
    into.tapMedia((packet) => media.push(packet));
    const asked = info(into, note('before the answer'));
    into.answer(ACK);
    expect([header(await asked, 'subject'), (await info(out, infoContent(MSD))).status]).toEqual([
      'late',
      200,
    ]);
    out.media.send(new Int16Array(160));
    await until(() => media.length > 0);
    out.hangUp();
    await out.released;
    into.tap((packet) => theirs.push(packet));

    expect([hasMsd(into.request), into.called, hasAck(answer), out.media.codec]).toEqual([
      true,
      ['desk'],
      true,
      'AMR',
    ]);
    expect(seen.join(' ')).toBe('>INVITE <100 <200 >ACK answered <INFO info >200 >INFO <200 >BYE <200');
    expect(theirs.map(({ sent, bytes }) => [!sent, bytes])).toEqual(
      ours.map(({ sent, bytes }) => [sent, bytes]),
    );
    expect(ours[0]).toMatchObject({ local: ivs.address, peer: psap.address });
    expect(media).toMatchObject([{ sent: false, local: { host }, peer: { host }, bytes: { length: 44 } }]);
  });

test('the envelope and its edit go with the INVITE again after a challenge, and the refusal is handed over', async () => {
  const envelope = { ...INVITE, editSdp: (sdp) => `${sdp}a=edited\r\n` };
  const trunk = (far) => ({ trunk: { uri: far.uri('us'), password: 'x', register: false } });
  const { far, call, ended } = await dial({ envelope }, trunk);
  far.reply(await far.next('INVITE'), 401, {
    headers: [['WWW-Authenticate', 'Digest realm="r", nonce="n"']],
  });
  const again = await until(() => far.heard.find((message) => header(message, 'authorization')));
  far.reply(again, 486, ACK);
  far.reply(again, 486, ACK);
  expect([hasMsd(again), sdpOf(again).endsWith('a=edited'), hasAck((await ended).response)]).toEqual([
    true,
    true,
    true,
  ]);
  await far.next('ACK', 3);
  expect(tapped(call).join(' ')).toBe('>INVITE <401 >ACK >INVITE <486 >ACK');
});

test('a tap has a refusal once however often it is sent, and then its ACK', async () => {
  const { board, far, call } = await called((far) => withSdp(INVITE, far.sdp()), { t1Ms: 50 });
  call.refuse(603, ACK);
  const answer = await far.next(603, 2);
  far.request('ACK', board.port, { answer });
  await call.concluded;
  expect([tapped(call).join(' '), hasAck(answer)]).toEqual(['<INVITE >100 >603 <ACK', true]);
});

test('a tap has a CANCEL before the listener hears of it', async () => {
  const { board, far, call } = await called();
  const seen = tapped(call);
  call.listener.ended = () => seen.push('ended');
  far.request('CANCEL', board.port);
  await far.next(487);
  expect(seen.join(' ')).toBe('<INVITE >100 <CANCEL >200 >487 ended');
});

test('an NG-eCall in EVS alone has its MSD read and acknowledged in a 488; another call is not handed over', async () => {
  const evs = (far) => far.sdp('120', 'a=rtpmap:120 EVS/16000\r\n');
  const { board, far, call, ended } = await called((far) => withSdp(INVITE, evs(far)));
  expect([hasMsd(call.request), call.unspeakable]).toEqual([
    true,
    expect.stringMatching(/no plain RTP audio/),
  ]);
  call.answer(ACK);
  const refusal = await far.next(488);
  expect([hasAck(refusal), header(refusal, 'warning'), await ended]).toEqual([
    true,
    expect.stringMatching(/^305/),
    { cause: 'failure', trouble: call.unspeakable },
  ]);
  board.agent.onCall = jest.fn();
  far.request('INVITE', board.port, { id: 'two', cseq: 5, body: evs(far) });
  expect([(await far.final('5 INVITE')).status, board.agent.onCall.mock.calls]).toEqual([488, []]);
});

test.each([
  ['no boundary', () => '\0\xff'],
  ['its end cut off', (body) => body.slice(0, 150)],
  ['a broken SDP', (body) => body.replace('c=IN', '')],
  ['a thousand parts', () => '--part-boundary'.padEnd(16, '\n').repeat(900)],
])('an NG-eCall whose body has %s gets a response, and the line goes on', async (_, damage) => {
  const { board, far, call } = await called((far) => ({
    ...INVITE,
    body: damage(withSdp(INVITE, far.sdp()).body),
  }));
  call.answer(ACK);
  expect([200, 488]).toContain((await far.final('1 INVITE')).status);
  far.request('OPTIONS', board.port, { id: 'two', cseq: 2 });
  const capabilities = await far.final('2 OPTIONS');
  expect([header(capabilities, 'allow'), header(capabilities, 'accept'), board.notices]).toEqual([
    expect.stringContaining('INFO'),
    expect.stringContaining('Control+xml'),
    [],
  ]);
});

test.each([
  ['cut at its first zero byte', 400, (bytes) => bytes.subarray(0, bytes.indexOf(0))],
  ['too long', 513, (bytes) => bytes.toString().replace(/(?<=Content-Length: )\d+/, '20000')],
])('an INVITE whose body is %s gets %i', async (_, status, damage) => {
  const [board, far] = [keep(await openBoard()), keep(await rawPeer())];
  far.write(damage(far.request('INVITE', 0, withSdp(INVITE, far.sdp()))), board.port);
  expect([(await far.final('1 INVITE')).status, board.agent.dropped]).toEqual([status, 1]);
});

test('an INFO that nobody takes is refused, and the call goes on', async () => {
  const { board, far, call } = await called(undefined, { t1Ms: 30 });
  call.answer();
  const answer = await far.next(200);
  far.request('ACK', board.port, { answer });
  const statusOf = async (cseq, content) => {
    far.request('INFO', board.port, { answer, cseq, ...content });
    return (await far.final(`${cseq} INFO`)).status;
  };
  const statuses = [
    await statusOf(2, infoContent(MSD)),
    await statusOf(3, { body: 'Signal=5' }),
    await statusOf(4),
  ];
  call.listener.info = () => undefined;
  expect([...statuses, await statusOf(5), call.isOver]).toEqual([469, 415, 200, 500, false]);
});

test('our INFOs wait for the ACK and for each other, and those left at the end are told so', async () => {
  const { board, far, call } = await called();
  const finals = ['one', 'two', 'three'].map((text) => info(call, note(text)));
  const subjects = () => [...new Set(far.all('INFO').map((request) => header(request, 'subject')))];
  call.answer();
  const answer = await far.next(200);
  await sleep(30);
  expect(subjects()).toEqual([]);
  far.request('ACK', board.port, { answer });
  const first = await far.next('INFO');
  await sleep(30);
  expect(subjects()).toEqual(['one']);
  far.reply(first, 469);
  await until(() => subjects().length === 2);
  call.hangUp();
  far.reply(far.all('INFO').at(-1), 200);
  expect((await Promise.all(finals)).map(({ status }) => status)).toEqual([469, 200, 487]);
});

describe('an INVITE of over 1300 bytes', () => {
  const envelope = { ...INVITE, headers: [...INVITE.headers, ['X-Filler', 'x'.repeat(400)]] };

  test('goes over TCP, and the far side may go on by either transport', async () => {
    const { board, far, call, answered } = await dial({ envelope });
    const invite = await far.next('INVITE');
    expect([header(invite, 'via'), hasMsd(invite)]).toEqual([expect.stringContaining('/TCP'), true]);
    far.reply(invite, 200, { body: far.sdp(), headers: [['Contact', `<${far.uri()};transport=tcp>`]] });
    await answered;
    call.listener.info = (_, respond) => respond(200);
    far.request('INFO', board.port, { invite, cseq: 1 });
    const byUdp = await far.final('1 INFO');
    invite.stream.write(far.request('INFO', 0, { invite, cseq: 2, via: `TCP ${far.place};branch=z9hG4bKx` }));
    const ways = [await far.next('ACK'), byUdp, await far.final('2 INFO')].map(
      ({ stream }) => stream === invite.stream,
    );
    expect(ways).toEqual([true, false, true]);
  });

  test('goes over UDP when TCP is refused', async () => {
    const [board, far] = [keep(await openBoard()), keep(await rawPeer())];
    far.refuseTcp();
    await board.agent.dial({ to: far.uri(), caller: 'ivs', envelope });
    const invite = await far.next('INVITE');
    expect([header(invite, 'via'), hasMsd(invite), serialise(invite).length > 1300]).toEqual([
      expect.stringContaining('/UDP'),
      true,
      true,
    ]);
  });
});
