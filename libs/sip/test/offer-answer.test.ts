import { header } from '#sip-message';
import { parseSdp } from '../src/media/sdp';
import { closer, rawPeer, scenes, sleep, until } from './support';

const keep = closer();
const { called, dialled } = scenes(keep);

const REQUIRE = ['Require', '100rel'];
const ISUP = { body: '\x01\x00\x60\x01', headers: [['Content-Type', 'application/isup;version=itu-t92+']] };
const reliably = (rseq, reply = {}) => ({ ...reply, headers: [REQUIRE, ['RSeq', `${rseq}`]] });
const rack = (ringing, more = 0) => [['RAck', `${Number(header(ringing, 'rseq')) + more} 1 INVITE`]];
const portOf = (call) => call.media.farEnd.destination.port;

test.concurrent('a 180 that must be reliable is repeated until its own PRACK', async () => {
  const { board, far, call } = await called(() => ({ headers: [REQUIRE] }), { t1Ms: 100 });
  call.ring();
  const answer = await far.next(180, 2);
  expect([header(answer, 'require'), header(answer, 'rseq')]).toEqual([
    '100rel',
    header(far.all(180)[0], 'rseq'),
  ]);
  far.request('PRACK', board.port, { answer, cseq: 2, headers: rack(answer, 1) });
  far.request('PRACK', board.port, { answer, cseq: 3, headers: rack(answer) });
  expect([(await far.final('2 PRACK')).status, (await far.final('3 PRACK')).status]).toEqual([481, 200]);
  const repeats = far.all(180).length;
  await sleep(900);
  expect(far.all(180)).toHaveLength(repeats);
});

test.concurrent('the 200 does not wait for the PRACK of a 180 without SDP', async () => {
  const { board, far, call } = await called(() => ({ headers: [REQUIRE] }));
  call.ring();
  call.answer();
  const answer = await far.next(200);
  far.request('PRACK', board.port, { answer, cseq: 2, headers: rack(far.all(180)[0]) });
  expect([parseSdp(answer.body).formats.length, (await far.final('2 PRACK')).status]).toEqual([1, 200]);
});

test.concurrent("a 180 that is never acknowledged ends the call as the line's failure", async () => {
  const { far, call, ended } = await called(() => ({ headers: [REQUIRE] }), { t1Ms: 10 });
  call.ring();
  expect(await ended).toEqual({ cause: 'failure', trouble: expect.stringMatching(/180 Ringing was never/) });
  await far.next(500);
});

test.concurrent(
  'without an offer, ours is in the reliable 180, and the 200 waits for its answer',
  async () => {
    const { board, far, call } = await called(() => ({ body: '', headers: [REQUIRE] }));
    call.ring();
    call.answer();
    const answer = await far.next(180);
    far.request('UPDATE', board.port, { answer, cseq: 2, body: far.sdp() });
    expect([(await far.final('2 UPDATE')).status, far.all(200), answer.body]).toEqual([
      491,
      [],
      expect.stringContaining('RTP/AVP 8 0'),
    ]);
    far.request('PRACK', board.port, { answer, cseq: 3, headers: rack(answer), body: far.sdp('0') });
    expect([await far.final('1 INVITE'), call.media.codec]).toMatchObject([
      { status: 200, body: '' },
      'PCMU',
    ]);
  },
);

test.concurrent('an UPDATE to us while we ring is taken, unless it brings a second offer', async () => {
  const { board, far, call } = await called();
  call.ring();
  const answer = await far.next(180);
  far.request('UPDATE', board.port, { answer, cseq: 2 });
  far.request('UPDATE', board.port, { answer, cseq: 3, body: far.sdp() });
  const [plain, offer] = [await far.final('2 UPDATE'), await far.final('3 UPDATE')];
  expect([header(answer, 'rseq'), plain.status, offer.status]).toEqual([undefined, 200, 500]);
  expect(Number(header(offer, 'retry-after'))).toBeLessThanOrEqual(10);
});

test.concurrent(
  'each reliable response to our call gets one PRACK, in order and in its own dialog',
  async () => {
    const { far, call, answered } = await dialled();
    const invite = await far.next('INVITE');
    for (const rseq of [5, 5, 7, 6]) far.reply(invite, 183, reliably(rseq, { body: far.sdp('8') }));
    far.reply(invite, 183, reliably(5, { tag: 'fork', body: far.sdp('0') }));
    far.reply(invite, 200);
    await answered;
    call.hangUp();
    await far.next('BYE');
    const summary = (request) =>
      [header(request, 'to').split('tag=')[1], header(request, 'cseq'), header(request, 'rack')].join(' ');
    expect([...new Set(far.heard.filter(({ method }) => method !== 'INVITE').map(summary))]).toEqual([
      'far 2 PRACK 5 1 INVITE',
      'far 3 PRACK 6 1 INVITE',
      'fork 2 PRACK 5 1 INVITE',
      'far 1 ACK ',
      'far 4 BYE ',
    ]);
    expect([header(invite, 'supported'), call.media.codec]).toEqual(['100rel, timer', 'PCMA']);
  },
);

test.concurrent('a second fork that answers is hung up on, and the first call goes on', async () => {
  const { far, call } = await dialled();
  const invite = await far.next('INVITE');
  for (const tag of ['first', 'second']) far.reply(invite, 200, { tag, body: far.sdp() });
  expect([header(await far.next('BYE'), 'to'), call.isOver]).toEqual([
    expect.stringMatching(/second$/),
    false,
  ]);
});

test.concurrent(
  'an UPDATE before the answer moves the audio, though the 200 repeats the old SDP',
  async () => {
    const { board, far, call, answered } = await dialled();
    const [invite, moved] = [await far.next('INVITE'), keep(await rawPeer())];
    const announcement = far.sdp('8', 'a=sendonly\r\n');
    far.reply(invite, 180);
    far.request('UPDATE', board.port, { invite, cseq: 1, body: moved.sdp() });
    far.reply(invite, 183, { body: announcement });
    far.request('UPDATE', board.port, { invite, cseq: 2, body: moved.sdp('8', 'a=inactive\r\n') });
    far.request('UPDATE', board.port, { invite, cseq: 3, body: moved.sdp() });
    far.reply(invite, 200, { body: announcement });
    await answered;
    call.media.send(new Int16Array(160));
    await until(() => moved.packets.length > 0);
    const statuses = [(await far.final('1 UPDATE')).status, (await far.final('3 UPDATE')).status];
    expect([statuses, call.media.wasHeld]).toEqual([[491, 200], false]);
  },
);

test.concurrent('an INVITE with only ISUP has no offer', async () => {
  const { board, far, call } = await called(() => ISUP);
  call.answer();
  const answer = await far.next(200);
  far.request('ACK', board.port, { answer, body: far.sdp('0') });
  expect(await until(() => call.media.codec)).toBe('PCMU');
});

test.concurrent('a 200 with only ISUP leaves the early answer standing', async () => {
  const { far, call, answered, ended } = await dialled();
  const invite = await far.next('INVITE');
  far.reply(invite, 183, { body: far.sdp() });
  far.reply(invite, 200, ISUP);
  expect([(await Promise.race([answered, ended])).status, portOf(call)]).toEqual([200, far.media.port]);
});

test.concurrent(
  'our later offer keeps every stream in its place, and no other offer may cross it',
  async () => {
    const { board, far, call } = await called((far) => ({
      body: far.sdp().replace('m=', 'm=video 9 RTP/AVP 31\r\nm='),
    }));
    call.answer();
    const answer = await far.next(200);
    far.request('ACK', board.port, { answer });
    far.request('INVITE', board.port, { answer, cseq: 2 });
    far.request('UPDATE', board.port, { answer, cseq: 3, body: far.sdp() });
    far.request('ACK', board.port, { answer, cseq: 2 });
    far.request('UPDATE', board.port, { answer, cseq: 4, body: far.sdp() });
    expect((await far.final('2 INVITE')).body.match(/^m=\w+/gm)).toEqual(['m=video', 'm=audio']);
    expect([(await far.final('3 UPDATE')).status, (await far.final('4 UPDATE')).status]).toEqual([491, 200]);
  },
);
