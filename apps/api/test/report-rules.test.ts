import { approve, fail, pass, startEvent } from './support/event';
import { key } from './support/service';

// One story: each test goes on from where the one before it left the event.
let world, eventId, alder, birch, cedar, sessionId;

const change = (body) => world.organiser.api.updateEvent({ eventId, body });
const textOf = async (download) => (await download).text();
const draft = async (format = 'json') =>
  textOf(alder.api.previewSessionReport({ sessionId, query: { format } }));
const report = async () => JSON.parse(await draft()).report;
const national = (basic) => [{ name: 'Examplia', kpis: { 1: { highQuality: 99, standard: 95, basic } } }];
const addCall = () =>
  alder.api.addCall({
    sessionId,
    technology: 'GSM',
    body: { key: key(), kind: 'ecall', established: true, voice: true, msd: 'ok' },
  });

beforeAll(async () => {
  world = await startEvent({ timers: { T5: 5 }, kpiThresholds: national(90) }, { threads: 1 });
  ({ eventId, alder, birch, cedar } = world);
  sessionId = await world.book(alder.ivs, birch.psap);
});

afterAll(() => world.stop());

test('a report states the timers, thresholds and scope of the time of recording, not of approval', async () => {
  await pass(alder, sessionId, 'TD_BAS_01');
  await addCall();
  const { testsInScope } = world.event;
  await change({ timers: { T5: 2 }, kpiThresholds: national(50), testsInScope: testsInScope.slice(0, 4) });
  await approve(sessionId, alder, birch);

  const { event, basis, kpis } = await report();
  expect(event.timers.T5).toBe(5);
  expect(basis.rules).toMatchObject([{ timers: { T5: 5 }, scope: { tests: testsInScope } }]);
  expect(kpis[0].kpis[0].national[0].thresholds.basic).toBe(90);
  expect(basis.statements.join()).toContain('The scope was changed after');
  expect(await draft('junit')).toContain('T5 = 5 s');
});

test('a later change makes no new revision', async () => {
  const signed = await alder.api.signSessionReport({ sessionId });
  await change({ timers: { T5: 3 }, kpiThresholds: national(60) });
  expect((await alder.api.signSessionReport({ sessionId })).id).toBe(signed.id);
});

test('runs and calls under different rules are told apart', async () => {
  await fail(alder, sessionId, 'TD_BAS_04');
  await addCall();
  const { basis, sheets, kpis } = await report();
  expect(basis.rules.map(({ timers }) => timers.T5)).toEqual([5, 3]);
  expect(sheets[0].tests.flatMap(({ runs }) => runs.map(({ rules }) => rules))).toEqual([[1], [2]]);
  expect(kpis[0].kpis[0].national[0].thresholds.basic).toBe(60);
  expect(basis.statements.join()).toMatch(/changed while these results were recorded.*graded by rules 2/);
  expect(await draft('junit')).toMatch(/name="Timers, rules 2" value="T5 = 3 s/);
});

test('so are sessions, in the reports on a device and on the event', async () => {
  const other = await world.book(alder.ivs, cedar.psap);
  await pass(alder, other, 'TD_BAS_01');
  await change({ timers: { T5: 4 } });
  const query = { format: 'json' };
  const { api } = world.organiser;
  const [ofDevice, named] = await Promise.all(
    [
      alder.api.previewDeviceReport({ deviceId: alder.ivs.id, query }),
      api.previewEventReport({ eventId, query: { ...query, named: true } }),
    ].map(async (download) => JSON.parse(await textOf(download)).report),
  );
  for (const { basis, sessions } of [ofDevice, named]) {
    expect(basis.rules.map(({ timers }) => timers.T5)).toEqual([5, 3]);
    expect(sessions.map(({ rules }) => rules)).toEqual([[1, 2], [2]]);
  }
  const cells = ofDevice.matrix.rows.find(({ id }) => id === 'TD_BAS_04').cells;
  expect(cells[0].failure).toMatchObject({ step: 2, comment: 'Nothing heard' });
});

test('a fault is reported once both sides name the same, and a withdrawn comment is only counted', async () => {
  const claim = (who) =>
    who.api.claimFault({
      sessionId,
      technology: 'GSM',
      testId: 'TD_BAS_04',
      body: { length: 2, fault: 'testbed' },
    });
  const faultOf = ({ sheets }) => sheets[0].tests.find(({ id }) => id === 'TD_BAS_04').runs[0].faultOf;
  await claim(alder);
  expect(faultOf(await report())).toBeUndefined();
  await claim(birch);
  const { id: commentId } = await alder.api.addComment({
    sessionId,
    body: { key: key(), text: 'Wrong bench' },
  });
  await alder.api.withdrawComment({ sessionId, commentId, body: {} });

  const after = await report();
  expect(faultOf(after)).toBe('test bed');
  expect(after.comments).toEqual([]);
  expect(after.basis.statements.join()).toContain('withdrawn: comments 1.');
});
