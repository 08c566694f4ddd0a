import { approve, fail, pass, record, startEvent } from './support/event';
import { refusal } from './support/service';

let world, alder, birch, cedar, sessionId;
beforeAll(async () => ({ alder, birch, cedar } = world = await startEvent()));
beforeEach(async () => (sessionId = await world.book(alder.ivs, birch.psap)));
afterAll(() => world.stop());

const claim = (who, fault, length = 2, testId = 'TD_BAS_01') =>
  who.api.claimFault({ sessionId, technology: 'GSM', testId, body: { length, fault } });
const session = () => alder.api.getSession({ sessionId });

test('a fault is agreed while both companies name the same, and is part of what they approve', async () => {
  await fail(alder, sessionId, 'TD_BAS_01');
  expect((await claim(alder, 'PSAP')).fault).toBeNull();
  expect((await claim(birch, 'network')).fault).toBeNull();
  expect((await session()).faultClaims).toMatchObject([
    { companyId: alder.id, fault: 'PSAP' },
    { companyId: birch.id, fault: 'network' },
  ]);
  expect((await claim(birch, 'PSAP')).fault).toBe('PSAP');

  await approve(sessionId, alder, birch);
  await claim(birch, 'PSAP');
  expect((await session()).review).toBe('approved');
  expect((await claim(birch, null)).fault).toBeNull();
  expect((await session()).review).toBe('open');
  const { items } = await alder.api.getSessionAudit({ sessionId });
  const said = items.filter(({ action }) => action === 'fault.claimed').map(({ detail }) => detail.fault);
  expect(said).toEqual([null, 'PSAP', 'network', 'PSAP']);
});

test('claims lapse with the NO that they were about', async () => {
  await fail(alder, sessionId, 'TD_BAS_01');
  await claim(alder, 'IVS');
  await claim(birch, 'IVS');
  await record(birch, sessionId, 'TD_BAS_01', { type: 'undo' });
  await record(birch, sessionId, 'TD_BAS_01', { type: 'step', step: 2, result: 'fail' }, { comment: 'Busy' });
  const { sheets, faultClaims } = await session();
  expect([sheets[0].tests[0].run.fault, faultClaims]).toEqual([null, []]);
  expect((await refusal(claim(birch, 'IVS'))).status).toBe(409);
  expect((await claim(birch, 'IVS', 4)).fault).toBeNull();

  const { length } = await pass(alder, sessionId, 'TD_BAS_02');
  expect((await refusal(claim(alder, 'IVS', length, 'TD_BAS_02'))).message).toMatch('has no NO');
});

test('a simulator as partner needs no second word', async () => {
  sessionId = (await cedar.api.startPractice({ deviceId: cedar.ivs.id })).id;
  await fail(cedar, sessionId, 'TD_BAS_01');
  expect((await claim(cedar, 'testbed')).fault).toBe('testbed');
});
