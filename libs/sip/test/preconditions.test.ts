import { header } from '#sip-message';
import { preconditionsOf } from '../src/media/preconditions';
import { containing, gets, reply, request, scenario } from './sipp-scenario';
import {
  closer,
  freePort,
  openBoard,
  rawPeer,
  scenes,
  sipp,
  sippListening,
  until,
  withSipp,
} from './support';

const keep = closer();
const { called, dialled } = scenes(keep);

const status = (local, remote = 'none', ...more) =>
  [
    `a=curr:qos local ${local}`,
    `a=curr:qos remote ${remote}`,
    'a=des:qos mandatory local sendrecv',
    'a=des:qos mandatory remote sendrecv',
    ...more,
    '',
  ].join('\n');
const SUPPORTED = ['Supported', '100rel, precondition'];
const rack = (response) => [['RAck', `${header(response, 'rseq')} 1 INVITE`]];

test.each([
  [
    [
      'curr:qos local send',
      'curr:qos remote none',
      'des:qos mandatory local sendrecv',
      'des:qos optional remote sendrecv',
    ],
    false,
    [
      'curr:qos local sendrecv',
      'curr:qos remote recv',
      'des:qos mandatory remote sendrecv',
      'des:qos optional local sendrecv',
      'conf:qos remote send',
    ],
  ],
  [
    ['curr:qos e2e none', 'des:qos mandatory e2e sendrecv'],
    false,
    ['curr:qos e2e send', 'des:qos mandatory e2e sendrecv', 'conf:qos e2e recv'],
  ],
  [
    ['curr:qos e2e send', 'des:qos mandatory e2e sendrecv'],
    true,
    ['curr:qos e2e sendrecv', 'des:qos mandatory e2e sendrecv'],
  ],
  [
    ['curr:qos local none', 'des:qos optional local send'],
    true,
    ['curr:qos remote none', 'des:qos optional remote recv'],
  ],
])('%j is seen from our side', (lines, met, answer) => {
  const attributes = (list) => list.map((line) => `a=${line}`);
  expect(preconditionsOf(attributes(lines))).toMatchObject({ met, reply: attributes(answer) });
});

async function waiting(options = {}, ...headers) {
  const [board, far] = [keep(await openBoard(options)), keep(await rawPeer())];
  const calls = [];
  board.agent.onCall = (call) => (calls.push(call), call.ring(), call.answer());
  far.request('INVITE', board.port, { body: far.sdp('8', status('none')), headers: [SUPPORTED, ...headers] });
  return { board, far, calls, answer: await far.next(183) };
}

test.concurrent('the 183 names the INFO package exactly when the INVITE did', async () => {
  const name = 'EmergencyCallData.eCall.MSD';
  const answers = [await waiting(), await waiting({}, ['Recv-Info', name])];
  expect(answers.map(({ answer }) => header(answer, 'recv-info'))).toEqual([undefined, name]);
});

test.concurrent('an offer in the PRACK can meet them', async () => {
  const { board, far, calls, answer } = await waiting();
  expect([calls, header(answer, 'require')]).toEqual([[], '100rel, precondition']);
  far.request('PRACK', board.port, {
    answer,
    cseq: 2,
    headers: rack(answer),
    body: far.sdp('8', status('sendrecv')),
  });
  expect((await far.final('2 PRACK')).body).toContain('curr:qos remote sendrecv');
  expect([(await far.final('1 INVITE')).status, calls.length, board.notices]).toEqual([200, 1, []]);
});

test.concurrent(
  'a call that never meets them is handed over all the same, and its 200 waits for the PRACK',
  async () => {
    const { board, far, calls, answer } = await waiting({ t1Ms: 80 });
    await until(() => calls.length > 0);
    far.request('OPTIONS', board.port, { id: 'two', cseq: 9 });
    await far.final('9 OPTIONS');
    expect([far.all(180), far.all(200).length, board.notices]).toEqual([
      [],
      1,
      [expect.stringMatching(/not met in time/)],
    ]);
    far.request('PRACK', board.port, { answer, cseq: 2, headers: rack(answer) });
    expect(await far.final('1 INVITE')).toMatchObject({ status: 200, body: '' });
  },
);

test.concurrent('a call that is cancelled meanwhile is never handed over', async () => {
  const { board, far, calls } = await waiting({ t1Ms: 80 });
  far.request('CANCEL', board.port);
  await far.next(487, 5);
  expect([calls, board.notices]).toEqual([[], [expect.stringMatching(/ended before its preconditions/)]]);
});

test.concurrent.each([
  ['has met them', 'sendrecv', [SUPPORTED, ['Require', 'precondition']]],
  ['cannot take a reliable 183', 'none', []],
])('a caller that %s is answered at once', async (_, local, headers) => {
  const { far, call } = await called((far) => ({ body: far.sdp('8', status(local)), headers }));
  call.answer();
  expect([(await far.next(200)).body, far.all(183)]).toEqual([
    expect.stringContaining(`qos remote ${local}`),
    [],
  ]);
});

test.concurrent('a far side that insists on them gets them, once', async () => {
  const { far, ended } = await dialled();
  const insisting = { headers: [['Require', 'precondition']] };
  far.reply(await far.next('INVITE'), 421, insisting);
  const again = await until(() => far.all('INVITE').find((invite) => header(invite, 'require')));
  far.reply(again, 421, insisting);
  expect([again.body, (await ended).cause]).toEqual([
    expect.stringContaining('curr:qos local sendrecv'),
    'failure',
  ]);
});

const amr = (...args) => `96\na=rtpmap:96 AMR/8000\n${status(...args)}`.trim();

withSipp()('SIPp calls with preconditions, and we ring only after its UPDATE', async () => {
  const board = keep(await openBoard());
  board.agent.onCall = (call) => (call.ring(), call.answer());
  const rseq = '<ereg regexp="[0-9]+" search_in="hdr" header="RSeq:" check_it="true" assign_to="rseq"/>';
  const file = scenario(
    'calling',
    request('INVITE', 1, {
      inCall: false,
      types: amr('none'),
      headers: ['Supported: 100rel', 'Require: precondition'],
    }),
    ...[gets(100), gets(183, rseq + containing('curr:qos local sendrecv.*conf:qos remote sendrecv'))],
    ...[
      request('PRACK', 2, { headers: ['RAck: [$rseq] 1 INVITE'] }),
      gets(200),
      '<pause milliseconds="200"/>',
    ],
    ...[
      request('UPDATE', 3, { types: amr('sendrecv', 'sendrecv') }),
      gets(200, containing('curr:qos remote sendrecv')),
    ],
    ...[gets(180), gets(200), request('ACK', 1), request('BYE', 4), gets(200)],
  );
  expect([await sipp(await freePort(), ...file, `127.0.0.1:${board.port}`), board.notices]).toEqual([
    'passed',
    [],
  ]);
});

withSipp()('SIPp answers with preconditions, and gets our UPDATE', async () => {
  const via = '<ereg regexp=".*" search_in="hdr" header="Via:" assign_to="via"/>';
  const reliably = ['Require: 100rel, precondition', 'RSeq: 1'];
  const file = scenario(
    'answering',
    gets('INVITE', via + containing('Supported: precondition')),
    reply('183 Session Progress', {
      headers: reliably,
      types: amr('sendrecv', 'none', 'a=conf:qos remote sendrecv'),
    }),
    ...[gets('PRACK'), reply('200 OK', { tag: '' }), gets('UPDATE', containing('curr:qos local sendrecv'))],
    reply('200 OK', { tag: '', types: amr('sendrecv', 'sendrecv') }),
    reply('200 OK', { tag: '', cseq: 'CSeq: 1 INVITE' }).replace('[last_Via:]', 'Via:[$via]'),
    ...[gets('ACK'), gets('BYE'), reply('200 OK', { tag: '' })],
  );
  const port = await freePort();
  const outcome = sipp(port, ...file);
  await sippListening(port);
  const { agent } = keep(await openBoard());
  const call = await agent.dial({ to: `sip:psap@127.0.0.1:${port}`, caller: 'ivs', offer: 'ims' });
  call.listener = { answered: () => call.hangUp() };
  expect([await outcome, call.media.codec]).toEqual(['passed', 'AMR']);
});
