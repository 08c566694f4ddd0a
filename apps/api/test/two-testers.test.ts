import { approve, fail, pass, record, startEvent } from './support/event';
import { key, refusal, until } from './support/service';

let world, alder, birch, organiser, sessionId;
beforeAll(async () => ({ alder, birch, organiser } = world = await startEvent({ endsOn: '2099-10-20' })));
beforeEach(async () => (sessionId = await world.book(alder.ivs, birch.psap)));
afterAll(() => world.stop());

const TEST = 'TD_BAS_01';
const UNDO = { type: 'undo' };
const step = (number, result) => ({ type: 'step', step: number, result });
const at = (testId = TEST) => ({ sessionId, technology: 'GSM', testId });
const enter = (who, position, action, body = {}, query = {}) =>
  who.api.recordResult({ ...at(), query, body: { key: key(), position, action, ...body } });
const session = () => alder.api.getSession({ sessionId });
const trail = async (action) =>
  (await alder.api.getSessionAudit({ sessionId })).items.filter((entry) => entry.action === action);

describe('an entry that comes late', () => {
  beforeEach(async () => {
    await enter(alder, 0, step(1, 'done'));
    await enter(birch, 1, step(2, 'pass'));
  });

  test('is no conflict if it agrees, and those after it go on record', async () => {
    const { version } = await session();
    const again = { key: key() };
    for (let n = 0; n < 2; n++) await enter(alder, 1, step(2, 'pass'), again);
    expect((await session()).version).toBe(version);
    expect(await trail('run.agreed')).toHaveLength(1);
    await enter(alder, 2, step(3, 'pass'));
    const { verdict, log } = await enter(alder, 3, step(4, 'fail'), { comment: 'No MSD' });
    expect([verdict, log.map(({ author }) => author[0]).join('')]).toEqual(['NO', 'ABAA']);
  });

  test('keeps its own words as a comment, once', async () => {
    await enter(birch, 2, step(3, 'fail'), { comment: 'Still sending' });
    const again = { key: key(), comment: 'The signal went on' };
    for (let n = 0; n < 2; n++) await enter(alder, 2, step(3, 'fail'), again);
    expect((await birch.api.listComments({ sessionId })).items).toMatchObject([
      { testId: TEST, text: 'Step 3: The signal went on', author: 'Alder admin' },
    ]);
  });

  test('passes the steps that are left if it passed the whole test', async () => {
    expect(await enter(alder, 1, { type: 'pass-all' })).toMatchObject({ verdict: 'OK', length: 8 });
  });

  test('undoes once where both undo, and does not agree with what was undone', async () => {
    await enter(birch, 2, UNDO);
    expect(await enter(alder, 2, UNDO)).toMatchObject({ currentStep: 2, length: 3 });
    for (const action of [step(2, 'pass'), { type: 'pass-all' }])
      expect((await refusal(enter(alder, 1, action))).status).toBe(409);
  });
});

test('the history and the review show a failure that the other side undid or ran again', async () => {
  await fail(alder, sessionId, TEST);
  await record(birch, sessionId, TEST, UNDO);
  await pass(birch, sessionId, TEST);
  await fail(alder, sessionId, 'TD_BAS_02');
  await birch.api.rerun({ ...at('TD_BAS_02'), body: { attempt: 2 } });

  const failure = { entry: step(2, 'fail'), comment: 'Nothing heard', author: 'Alder admin' };
  const { items } = await organiser.api.getEventAudit({ eventId: world.eventId });
  const { detail } = items.find((entry) => entry.detail.rows?.[0].undid);
  expect(detail.rows).toEqual([{ entry: UNDO, comment: null, author: 'Birch admin', undid: failure }]);
  expect(detail.sessionDevices.sort()).toEqual([alder.ivs.id, birch.psap.id].sort());
  expect(await organiser.api.listOverturnedFailures({ sessionId })).toMatchObject([
    { testId: TEST, failure, undo: { author: 'Birch admin' } },
    { testId: 'TD_BAS_02', failure, undo: null },
  ]);
});

test('a test that is wholly undone has not begun, and does not block approval', async () => {
  await pass(alder, sessionId, 'TD_BAS_02');
  await enter(alder, 0, step(1, 'done'));
  expect((await enter(alder, 1, UNDO)).undone).toBe(true);
  const { items } = await alder.api.listSessions({ eventId: world.eventId, query: { mine: true } });
  expect(items.find(({ id }) => id === sessionId).results.verdicts).toMatchObject({ OK: 1, running: 0 });
  expect((await approve(sessionId, alder, birch)).review).toBe('approved');

  await enter(alder, 2, step(1, 'done'));
  await enter(alder, 3, UNDO);
  await enter(alder, 4, step(1, 'done'));
  expect((await refusal(approve(sessionId, alder))).problems).toEqual([`${TEST} on GSM`]);
});

describe('a change that would cost an approval or a ruling', () => {
  beforeEach(() => fail(alder, sessionId, 'TD_BAS_02'));
  const first = (mayWithdraw) => enter(alder, 0, step(1, 'done'), {}, { mayWithdraw });
  const told = async (who) =>
    (await who.api.listWithdrawals({ eventId: world.eventId })).filter((of) => of.sessionId === sessionId);

  test('is refused until its sender allows for each of them', async () => {
    const { approvals, version } = await approve(sessionId, birch);
    const { problem } = await first('none').catch((error) => error);
    expect(problem).toMatchObject({ code: 'would-withdraw', current: approvals[0].at });
    expect(problem.message).toMatch('the approval of Birch');
    await approve(sessionId, alder);
    const newer = (await first(problem.current).catch((error) => error)).problem;
    expect(await session()).toMatchObject({ version, review: 'approved' });
    expect(await alder.api.listRuns(at())).toEqual([]);

    await first(newer.current);
    expect((await session()).approvals).toEqual([]);
  });

  test('is refused on every route that asks for it', async () => {
    await approve(sessionId, birch);
    const query = { mayWithdraw: 'none' };
    const ofTest = { ...at('TD_BAS_02'), query };
    const call = { kind: 'ecall', established: true, voice: true, msd: 'ok' };
    const requests = {
      rerun: { ...ofTest, body: { attempt: 2 } },
      claimFault: { ...ofTest, body: { length: 2, fault: 'PSAP' } },
      addComment: { sessionId, query, body: { key: key(), text: 'Late' } },
      addCall: { ...ofTest, body: { key: key(), ...call } },
      addAttachment: { sessionId, query: { ...query, name: 'late.txt' }, file: Buffer.from('Late') },
    };
    for (const [name, request] of Object.entries(requests)) {
      const outcome = await alder.api[name](request).catch((error) => error);
      expect([name, outcome.problem?.code]).toEqual([name, 'would-withdraw']);
    }
  });

  test('is told to whoever loses theirs, until they answer again', async () => {
    await approve(sessionId, birch);
    await pass(alder, sessionId, TEST);
    expect(await told(birch)).toMatchObject([
      { of: birch.id, author: 'Alder admin', action: 'run.recorded' },
    ]);
    for (const other of [alder, world.cedar, organiser]) expect(await told(other)).toEqual([]);
    const { version } = await approve(sessionId, birch);
    expect(await told(birch)).toEqual([]);

    await organiser.api.ruleOnSession({ sessionId, body: { version, outcome: 'annulled', text: 'Void' } });
    await pass(alder, sessionId, 'TD_BAS_03');
    expect(await told(organiser)).toMatchObject([{ of: null, devices: ['Alder IVS', 'Birch PSAP'] }]);
  });
});

test('a simulator replaces a verdict only if asked to, and takes up a test that was wholly undone', async () => {
  const model = await world.addDevice(alder, 'IVS', { name: 'Alder model', simulated: true });
  sessionId = (await alder.api.startPractice({ deviceId: model.id })).id;
  const simulate = (query) =>
    alder.api.simulate({
      ...at(),
      query,
      body: { key: key(), testIds: [TEST], replace: false, recordings: false, channel: 'g711' },
    });
  await fail(alder, sessionId, TEST);
  expect((await refusal(simulate())).message).toMatch('has the verdict NO');

  for (let n = 0; n < 2; n++) await record(alder, sessionId, TEST, UNDO);
  await approve(sessionId, alder);
  expect((await refusal(simulate({ mayWithdraw: 'none' }))).message).toMatch('would withdraw');
  await simulate();
  await until(async () => (await alder.api.listRuns(at())).at(-1).verdict === 'OK', 60);
});
