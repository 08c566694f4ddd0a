import { LineTest, Vehicle } from '#sip';
import { closer, forms, openBoard, rawPeer, until } from './support';

const keep = closer();

/** On a busy machine our own late frames would be a doubt of their own, and hide what a test is after. */
async function twoBoards() {
  const boards = [keep(await openBoard({ jitterMs: 300 })), keep(await openBoard({ jitterMs: 300 }))];
  return boards.map((board) => Object.defineProperty(board, 'behindMs', { value: 0 }));
}

function play(board, testId, { request, ...order } = {}) {
  const seen = { entries: [], questions: [], records: [], callers: [], calls: [] };
  const test = new LineTest(
    board,
    { role: 'PSAP', unattended: true, ...order, request: { ...forms, testId, calls: 1, ...request } },
    {
      onEntry: (entry) => seen.entries.push(entry),
      onQuestion: (question) => seen.questions.push(question),
      onRecord: (record) => seen.records.push(record),
      onCall: (call) => seen.calls.push(call),
      onEvent: ({ type }, { caller }) => type === 'DIAL' && seen.callers.push(caller),
    },
  );
  return Object.assign(seen, { test });
}

test.concurrent("a device's fault that no line could cause is a NO", async () => {
  const [desk, car] = await twoBoards();
  const { test, entries } = play(desk, 'TD_BAS_01');
  new Vehicle(car, {
    ifs: forms.ivs,
    faults: ['ivs-garbled-msd'],
    to: desk.uri(),
    talk: 0,
    stay: 0,
  });
  await until(() => test.position.verdict);
  expect([test.position.verdict, entries.at(-1)]).toMatchObject(['NO', { step: 5, result: 'fail' }]);
});

test.concurrent('a played test sends as many acknowledgements as its request says', async () => {
  const [desk, car] = await twoBoards();
  play(desk, 'TD_BAS_03', { request: { acks: { link: 0 } } });
  const heard = [];
  new Vehicle(car, {
    ifs: forms.ivs,
    to: desk.uri(),
    talk: 0,
    stay: 0,
    onEvent: ({ type }) => heard.push(type),
  });
  await until(() => heard.includes('HLACK'));
  expect(heard).not.toContain('ACK');
});

test.concurrent('a call without audio is neither a failed step nor a failed call of a series', async () => {
  const [board, far] = [keep(await openBoard()), keep(await rawPeer())];
  const { test, entries, questions, records } = play(board, 'TD_PER_PSAP_02');
  far.request('INVITE', board.port, { body: far.sdp() });
  const answer = await far.next(200);
  await until(() => far.packets.length > 0);
  far.request('BYE', board.port, { answer, cseq: 2 });

  const { step, evidence } = await until(() => questions[0]);
  expect([step, evidence.seen]).toEqual([
    3,
    expect.stringContaining('the line may be to blame: no RTP arrived'),
  ]);
  test.accept({ type: 'step', step, result: 'fail' });
  expect(await until(() => questions[1])).toMatchObject({ step: 8 });
  expect([entries.filter(({ result }) => result === 'fail'), records, test.position.verdict]).toEqual([
    [],
    [],
    null,
  ]);
});

test.concurrent('a call goes to the session that its numbers name, and never to a guess', async () => {
  const [board, far] = [keep(await openBoard()), keep(await rawPeer())];
  const session = (owner, ...callers) =>
    play(board, 'TD_BAS_03', {
      reach: { owner, direct: `direct-${owner}`, longNumber: '+4940555010', callers },
    });
  const sessions = [
    session('a', '+49301230001', '+49301230003'),
    session('b', '+49301230002', '+49301230003'),
  ];
  const calls = [
    ['004940555010', '0301230002'],
    ['direct-a', 'anonymous'],
    ['+4940555010', '+49301230003'],
    ['+4940555010', '+49301230004'],
    ['+4940555011', '+49301230001'],
  ];
  calls.forEach(([to, from], id) => far.request('INVITE', board.port, { to, from, id, body: far.sdp() }));
  await until(() => board.notices.length === 3);
  expect(sessions.map(({ callers }) => callers)).toEqual([['anonymous'], ['0301230002']]);
  expect(board.notices[0]).toMatch(/more than one session/);
});

/** Runs `before` on the RTP header that each packet of the board's calls is about to get. */
function tamper(board, before) {
  const dial = board.agent.dial.bind(board.agent);
  board.agent.dial = async (order) => {
    const call = await dial(order);
    const send = call.media.send.bind(call.media);
    let count = 0;
    call.media.send = (frame) => {
      before(call.media.next, count++);
      send(frame);
    };
    return call;
  };
}

const stepAt = (packet) => (next, count) => (next.timestamp += count === packet ? 28_000 : 0);

test.concurrent('a step in the RTP timestamps does not add to the blocked time', async () => {
  const [desk, car] = await twoBoards();
  const { records, calls, test } = play(desk, 'TD_PER_PSAP_04');
  tamper(car, stepAt(25));
  new Vehicle(car, { ifs: forms.ivs, to: desk.uri(), talk: 30, stay: 0 });
  expect(await until(() => records[0])).toMatchObject({ msd: 'ok', blockedSeconds: expect.any(Number) });
  test.close();
  expect((await until(() => calls[0])).line).toMatchObject({ slips: 1, trouble: undefined });
});

test.concurrent('a call without an MSD is doubted after a step in the RTP timestamps', async () => {
  const [desk, car] = await twoBoards();
  const { questions } = play(desk, 'TD_BAS_03');
  tamper(car, stepAt(25));
  const call = await car.agent.dial({ to: desk.uri(), caller: 'ivs' });
  let frames = 0;
  const tick = () =>
    call.media.codec && (++frames < 75 ? call.media.send(new Int16Array(160)) : call.hangUp());
  car.add({ claim: () => 0, close: () => undefined, tick });
  expect((await until(() => questions[0])).evidence.seen).toMatch(/the timing of the audio jumped/);
});

test.concurrent('a call that succeeds on a poor line counts, but its blocked time does not', async () => {
  const [desk, car] = await twoBoards();
  const { records } = play(desk, 'TD_PER_PSAP_04');
  // Sequence numbers that skip look like lost packets, and leave the audio whole.
  tamper(car, (next) => next.sequence++);
  new Vehicle(car, { ifs: forms.ivs, to: desk.uri(), talk: 30, stay: 0 });
  expect(await until(() => records[0])).toMatchObject({ msd: 'ok', voice: true, blockedSeconds: null });
});
