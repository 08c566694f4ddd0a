import { Client } from 'pg';
import { pass, record, startEvent } from './support/event';
import { key, refusal, until } from './support/service';

let w;
beforeAll(async () => (w = await startEvent({}, { lockSeconds: 2 })));
afterAll(() => w.stop());

/** Holds a session's lock from outside, as an import in another process does. */
async function hold(sessionId) {
  const client = new Client(w.service.databaseUrl);
  await client.connect();
  await client.query('BEGIN');
  await client.query('SELECT FROM "Session" WHERE id = $1 FOR NO KEY UPDATE', [sessionId]);
  return () => client.end();
}

async function waitingForLocks() {
  const { rows } = await w.service.db.pool.query(
    "SELECT count(*)::int FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
  );
  return rows[0].count;
}

test('writes behind a long one take one connection, are told to retry, and store nothing', async () => {
  const [held, free] = [await w.book(w.alder.ivs, w.birch.psap), await w.book(w.cedar.ivs, w.birch.psap)];
  const release = await hold(held);
  const comment = () => w.alder.api.addComment({ sessionId: held, body: { key: key(), text: 'Hello' } });
  let refused;
  const writes = Promise.all(
    Array.from({ length: 30 }, (_, n) => refusal(n % 2 ? comment() : pass(w.alder, held, 'TD_BAS_01'))),
  ).then((all) => (refused = all));
  const other = pass(w.cedar, free, 'TD_BAS_01');
  let most = 0;
  await until(async () => {
    most = Math.max(most, await waitingForLocks());
    return refused;
  });
  await writes;
  await release();

  expect(most).toBe(1);
  expect((await other).verdict).toBe('OK');
  expect(new Set(refused.map(({ status, message }) => `${status} ${message}`))).toEqual(
    new Set([expect.stringMatching(/^503 .*retry/)]),
  );
  await comment();
  expect(await w.service.db.comment.count({ where: { sessionId: held } })).toBe(1);
});

test('a step result that needs no transaction still reaches the board and the audit trail', async () => {
  const sessionId = await w.book(w.cedar.ivs, w.birch.psap);
  const cell = async () => {
    const { cells } = await w.organiser.api.getBoard({ eventId: w.eventId });
    return cells.flatMap(({ sessions }) => sessions).find(({ id }) => id === sessionId).verdicts;
  };
  await record(w.cedar, sessionId, 'TD_BAS_10', { type: 'step', step: 1, result: 'done' });
  expect(await cell()).toMatchObject({ running: 1, OK: 0 });
  await pass(w.cedar, sessionId, 'TD_BAS_10');
  expect(await cell()).toMatchObject({ running: 0, OK: 1 });
  expect(await w.service.db.session.findUnique({ where: { id: sessionId } })).toMatchObject({
    version: 2,
    stepTouches: 2,
    started: true,
  });
  expect(await w.service.db.auditEntry.count({ where: { sessionId, action: 'run.recorded' } })).toBe(2);

  const totals = async () => (await w.organiser.api.getBoard({ eventId: w.eventId })).real.totals;
  const before = await totals();
  await pass(w.cedar, sessionId, 'TD_BAS_10', { technology: 'UMTS' });
  expect(await totals()).toMatchObject({ OK: before.OK + 1, open: before.open - 1 });
});

test("a simulator's result outwaits the long write", async () => {
  const ivs = await w.addDevice(w.alder, 'IVS', { name: 'Simulated', simulated: true });
  const psap = await w.addDevice(w.birch, 'PSAP', { name: 'Simulated', simulated: true });
  const sessionId = await w.book(ivs, psap);
  const release = await hold(sessionId);
  const body = { key: key(), testIds: ['TD_BAS_10'], channel: 'g711', recordings: false };
  const job = await w.alder.api.simulate({ sessionId, technology: 'GSM', body });
  await until(waitingForLocks, 60);
  await new Promise((resolve) => setTimeout(resolve, 2500));
  await release();

  expect(await w.alder.admin.finished(job)).toMatchObject({ state: 'done' });
  expect((await w.service.db.job.findUnique({ where: { id: job.id } })).attempt).toBe(1);
  expect(await w.service.db.run.findMany({ where: { sessionId } })).toMatchObject([{ verdict: 'OK' }]);
});
