import { approve, pass, record, startEvent } from './support/event';
import { key, refusal } from './support/service';

let world, alder, birch, sessionId;
beforeAll(async () => ({ alder, birch } = world = await startEvent({ endsOn: '2099-10-20' })));
beforeEach(async () => (sessionId = await world.book(alder.ivs, birch.psap)));
afterAll(() => world.stop());

const [KPI_1, KPI_2, KPI_3, KPI_4] = [2, 3, 4, 5].map((number) => `TD_PER_PSAP_0${number}`);
const CLOSING_STEP = { [KPI_1]: 7, [KPI_2]: 14, [KPI_3]: 9, [KPI_4]: 9 };
const GOOD = { kind: 'ecall', established: true, voice: true, msd: 'ok' };
const at = (testId) => ({ sessionId, technology: 'GSM', testId });
const tap = (call, testId = KPI_1) => alder.api.addCall({ ...at(), body: { key: key(), testId, ...call } });
const answer = (testId, step, result, more = {}) =>
  record(alder, sessionId, testId, { type: 'step', step, result, ...more }, { comment: 'Seen' });
const calls = async () => (await alder.api.listSessionCalls({ sessionId, query: { order: 'oldest' } })).items;
const msds = async () => (await calls()).map(({ msd }) => msd).sort();
const another = (testId = KPI_1) => answer(testId, CLOSING_STEP[testId], 'done', { repeat: true });

/** Answers a round's steps, up to the one that closes it. */
async function round(failing, testId = KPI_1) {
  for (let run = { currentStep: 1, allowed: ['done'] }; run.currentStep !== CLOSING_STEP[testId];)
    run = await answer(testId, run.currentStep, run.currentStep === failing ? 'fail' : run.allowed[0]);
}

test('failed rounds count in the KPI, and a round with its tap is one call', async () => {
  for (let n = 0; n < 3; n++) await round(3).then(() => another());
  await round();
  await tap(GOOD);
  expect(await msds()).toEqual(['none', 'none', 'none', 'ok']);
  await answer(KPI_1, 7, 'done');
  expect((await refusal(answer(KPI_1, 8, 'pass'))).message).toMatch(/25 % over 4 calls/);
});

test('a tap stands for one round, before or after it, and never a good one for a failure', async () => {
  await tap({ ...GOOD, msd: 'faulty' });
  await round(3);
  expect(await msds()).toEqual(['faulty']);
  await another();
  await round(3);
  await tap(GOOD);
  expect(await msds()).toEqual(['faulty', 'none', 'ok']);
  await another();
  await round();
  const { id } = await tap(GOOD);
  expect(await msds()).toEqual(['faulty', 'none', 'ok', 'ok']);
  await alder.api.withdrawCall({ sessionId, callId: id, body: {} });
  expect(await msds()).toEqual(['faulty', 'none', 'ok']);
});

test("a round's call goes with an undo, and stays away once a person withdraws it", async () => {
  await round(3);
  await record(birch, sessionId, KPI_1, { type: 'undo' });
  expect(await calls()).toEqual([]);
  await answer(KPI_1, 3, 'fail');
  await alder.api.withdrawCall({ sessionId, callId: (await calls())[0].id, body: {} });
  await another();
  await round();
  expect(await calls()).toMatchObject([{ ...GOOD, notes: { round: '2' } }]);
});

test.each([
  [KPI_1, 2, { kind: 'ecall', established: false }],
  [KPI_1, 4, { kind: 'ecall', voice: false, msd: 'ok' }],
  [KPI_2, 3, { kind: 'ecall', msd: 'none' }],
  [KPI_2, 8, { kind: 'callback', voice: false }],
  [KPI_2, null, { kind: 'callback', voice: true }],
  [KPI_3, 5, { kind: 'ecall', msd: 'faulty', voiceUntried: true }],
  [KPI_4, 8, { kind: 'resend', msd: 'none' }],
])('a round of %s that fails at step %s gives its call', async (testId, failing, call) => {
  await round(failing, testId);
  expect(await calls()).toMatchObject([call]);
});

test('running a test again says what stops counting, and reopens the grades that rested on it', async () => {
  const file = Buffer.from('kind,established,voice,msd\necall,yes,yes,ok\necall,yes,yes,ok\n');
  await round();
  await alder.api.importCallLog({ ...at(), query: { name: 'calls.csv', testId: KPI_1 }, file });
  expect(await calls()).toHaveLength(2);
  await tap(GOOD);
  await alder.api.addCall({ ...at(), body: { key: key(), ...GOOD, kind: 'callback', msd: null } });
  for (const testId of [KPI_1, KPI_2, KPI_3]) await pass(alder, sessionId, testId);

  expect(await birch.api.previewRerun(at(KPI_1))).toEqual({
    calls: { tester: 1, import: 2, simulator: 0 },
    callsOfNoTest: 1,
    reopens: [{ testId: KPI_3, verdict: 'OK' }],
  });
  await birch.api.rerun({ ...at(KPI_1), body: { attempt: 2 } });
  expect(await calls()).toMatchObject([{ kind: 'callback' }]);
  const [reopened] = await alder.api.listRuns(at(KPI_3));
  expect(reopened).toMatchObject({ verdict: null, currentStep: 10 });
  expect(reopened.log.at(-1)).toMatchObject({ author: 'Birch admin', comment: expect.stringMatching(KPI_1) });
  expect((await refusal(approve(sessionId, alder))).problems).toEqual([`${KPI_1} on GSM`, `${KPI_3} on GSM`]);
});
