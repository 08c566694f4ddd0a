import { header } from '#sip-message';
import { closer, scenes, until } from './support';

// The sockets are real; only the timers are moved on by hand.
const keep = closer();
const { called, dialled } = scenes(keep);
const REAL = [
  'Date',
  'hrtime',
  'nextTick',
  'performance',
  'queueMicrotask',
  'setImmediate',
  'clearImmediate',
];
beforeEach(() => jest.useFakeTimers({ doNotFake: REAL }));
afterEach(() => jest.useRealTimers());

const pass = (seconds) => jest.advanceTimersByTime(1000 * seconds);
const TIMER = ['Supported', 'timer'];
const UPDATE = ['Allow', 'INVITE, ACK, BYE, UPDATE'];
const expires = (value) => ['Session-Expires', value];

/** Returns once all that either side has sent so far has arrived. */
async function settle({ board, far }) {
  const cseq = 1000 + far.heard.length;
  far.request('OPTIONS', board.port, { cseq, id: 'settle' });
  await far.final(`${cseq} OPTIONS`);
}

async function answeredByUs(headers, more = () => ({})) {
  const scene = await called((far) => ({ headers, ...more(far) }));
  scene.call.answer();
  const answer = await scene.far.next(200);
  scene.far.request('ACK', scene.board.port, { answer });
  await settle(scene);
  return { ...scene, answer };
}

test.each([
  [[TIMER, ['Require', 'timer'], expires('1800;refresher=uac')], '1800;refresher=uac', 'timer'],
  [[TIMER, expires('1800;refresher=uas')], '1800;refresher=uas', 'timer'],
  [[TIMER, expires('90')], '90;refresher=uac', 'timer'],
  [[expires('90')], '90;refresher=uas', undefined],
  [[TIMER], undefined, undefined],
])('%j is granted %s', async (headers, granted, required) => {
  const { answer } = await answeredByUs(headers);
  expect([header(answer, 'session-expires'), header(answer, 'require')]).toEqual([granted, required]);
});

test("a call lasts while the far side refreshes it, and then ends as the line's failure", async () => {
  const headers = [TIMER, expires('120;refresher=uac')];
  const { board, far, call, answer, ended } = await answeredByUs(headers);
  pass(60);
  far.request('UPDATE', board.port, { answer, cseq: 2, headers });
  await far.final('2 UPDATE');
  pass(87);
  expect(call.isOver).toBe(false);
  pass(1);
  expect(await ended).toEqual({ cause: 'failure', trouble: 'the session was not refreshed within 120 s' });
  await far.next('BYE');
});

test('a request without an interval turns the timer off, and a huge one does not end the call', async () => {
  const { board, far, call, answer } = await answeredByUs([TIMER, expires('9999999999')]);
  pass(1);
  far.request('UPDATE', board.port, { answer, cseq: 2, headers: [TIMER, expires('90')] });
  far.request('UPDATE', board.port, { answer, cseq: 3 });
  await far.final('3 UPDATE');
  pass(200);
  expect(call.isOver).toBe(false);
});

test('we refresh by UPDATE at half time, lengthen the interval if told to, and give up on a 481', async () => {
  const scene = await answeredByUs([TIMER, UPDATE, expires('100;refresher=uas')]);
  const { far, ended } = scene;
  pass(49);
  await settle(scene);
  expect(far.all('UPDATE')).toEqual([]);
  pass(1);
  far.reply(await far.next('UPDATE'), 422, { headers: [['Min-SE', '200']] });
  far.reply(await far.next('UPDATE', 2), 200, { headers: [expires('200;refresher=uac')] });
  await settle(scene);
  pass(100);
  far.reply(await far.next('UPDATE', 3), 481);
  expect((await ended).trouble).toMatch(/could not be refreshed \(481/);
  expect(
    far
      .all('UPDATE')
      .map((update) => [header(update, 'session-expires'), header(update, 'min-se'), update.body]),
  ).toEqual([
    ['100;refresher=uac', undefined, ''],
    ['200;refresher=uac', '200', ''],
    ['200;refresher=uac', '200', ''],
  ]);
});

test('without UPDATE we refresh by re-INVITE with the same SDP, and try again after a collision', async () => {
  const scene = await answeredByUs([expires('90')]);
  const { board, far, call, answer } = scene;
  pass(45);
  const first = await far.next('INVITE');
  far.request('INVITE', board.port, { answer, cseq: 2, body: far.sdp() });
  expect((await far.final('2 INVITE')).status).toBe(491);
  far.reply(first, 491);
  await settle(scene);
  pass(2);
  const second = await until(() => far.all('INVITE').find((invite) => header(invite, 'cseq') === '2 INVITE'));
  for (let n = 0; n < 2; n++)
    far.reply(second, 200, { body: far.sdp('8'), headers: [expires('900;refresher=uac')] });
  const acks = [await far.next('ACK', 2), await far.next('ACK', 3)];
  pass(60);
  expect([second.body, acks.map((ack) => header(ack, 'cseq')), call.isOver]).toEqual([
    answer.body,
    ['2 ACK', '2 ACK'],
    false,
  ]);
});

test.each([
  ['From', (far) => ({ from: '112', contact: far.uri() })],
  ['Contact', (far) => ({ contact: far.uri('112') })],
  ['Record-Route', (far) => ({ headers: [expires('90'), ['Record-Route', `<${far.uri('112')}>`]] })],
])('no INVITE refreshes a call with an emergency number in %s', async (_, request) => {
  const { far } = await answeredByUs([expires('90')], request);
  pass(45);
  await far.next('UPDATE');
  expect(far.all('INVITE')).toEqual([]);
});

test('our call is made again with the interval that a 422 names, and refreshed as the 200 says', async () => {
  const { far, answered } = await dialled();
  far.reply(await far.next('INVITE'), 422, { headers: [['Min-SE', '600']] });
  const invite = await far.next('INVITE', 2);
  expect(['cseq', 'min-se', 'session-expires'].map((name) => header(invite, name))).toEqual([
    '2 INVITE',
    '600',
    '600',
  ]);
  far.reply(invite, 200, { body: far.sdp(), headers: [UPDATE, expires('600;refresher=uac')] });
  await answered;
  pass(300);
  await far.next('UPDATE');
});

test('a call that rings on says so every minute', async () => {
  const { far, call } = await called();
  call.ring();
  pass(120);
  await far.next(180, 3);
});
