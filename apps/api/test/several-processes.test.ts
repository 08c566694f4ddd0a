import { createClient } from '#contract';
import { loadConfig, startWorker } from '../src';
import { jsonRows } from '../src/platform/database/common.queries';
import { Prisma } from '../src/generated/client';
import { Live } from '../src/platform/live/live';
import { pass, record, startEvent } from './support/event';
import { key, refusal, startTestService, until, visitor } from './support/service';

let world, second, worker, sessionId, elsewhere;

beforeAll(async () => {
  world = await startEvent({}, { jobs: false });
  const { databaseUrl } = world.service;
  second = await startTestService({ databaseUrl, jobs: false, requestsPerMinute: 100 });
  worker = await startWorker(loadConfig({ databaseUrl, logLevel: 'error' }, {}));
  const devices = [
    await world.addDevice(world.alder, 'IVS', { simulated: true }),
    await world.addDevice(world.birch, 'PSAP', { simulated: true }),
  ];
  sessionId = await world.book(...devices);
  elsewhere = await second.visitor().signIn(world.birch.admin.me.email);
});

afterAll(async () => {
  await worker.stop();
  await second.stop();
  await world.stop();
});

test("a result and a partner's presence cross from one API process to the other", async () => {
  const [here, there] = [await world.alder.admin.connect(), await elsewhere.connect()];
  for (const socket of [here, there]) await socket.join(`session:${sessionId}`);
  await here.next('presence', ({ people }) => people.length === 2);
  await record(world.alder, sessionId, 'TD_BAS_03', { type: 'step', step: 1, result: 'done' });
  await record(
    world.alder,
    sessionId,
    'TD_BAS_03',
    { type: 'step', step: 2, result: 'pass' },
    { comment: 'é'.repeat(5000) },
  );
  expect((await there.next('entries', ({ run }) => run.length === 2)).rows[0].comment).toHaveLength(5000);
});

test('a worker runs what one API process queued, and the other serves its results and evidence', async () => {
  const socket = await elsewhere.connect();
  await socket.join(`session:${sessionId}`);
  await world.alder.api.simulate({
    sessionId,
    technology: 'GSM',
    body: { key: key(), testIds: ['TD_BAS_01'], channel: 'g711' },
  });
  const { run } = await socket.next('entries', (message) => message.run.testId === 'TD_BAS_01');
  const { items } = await elsewhere.api.listAttachments({ sessionId, query: { runId: run.id } });
  const wav = await elsewhere.api.downloadAttachment({ sessionId, attachmentId: items[1].id });
  expect([run.verdict, (await wav.text()).slice(0, 4)]).toEqual(['OK', 'RIFF']);
  // The worker has no sockets, so nothing is relayed to it.
  expect(await second.app.get(Live).io.sockets.adapter.serverCount()).toBe(2);
});

test('a board shows at once what the other process has changed, and to each company only its own', async () => {
  const { service, eventId, alder, birch, cedar, organiser } = world;
  // More than are read at a time.
  const ids = Array.from({ length: 420 }, key);
  await service.db.session.createMany({
    data: ids.map((id) => ({ id, eventId, kind: 'scheduled', status: 'confirmed' })),
  });
  await service.db.sessionDevice.createMany({
    data: ids.flatMap((id) =>
      [alder.ivs, birch.psap].map((device) => ({ sessionId: id, deviceId: device.id })),
    ),
  });
  await pass(cedar, await world.book(cedar.ivs, birch.psap), 'TD_BAS_01');
  const passed = async ({ api }) => (await api.getBoard({ eventId })).real.verdicts.OK;
  const byEach = () => Promise.all([organiser, alder, cedar].map(passed));
  expect(await byEach()).toEqual([1, 0, 1]);
  expect((await alder.api.getAnonymousTotals({ eventId })).progress.sessions.planned).toBe(422);

  await pass(elsewhere, ids[419], 'TD_BAS_01');
  expect(await byEach()).toEqual([2, 1, 1]);
  await record(elsewhere, ids[419], 'TD_BAS_01', { type: 'undo' });
  expect(await byEach()).toEqual([1, 0, 1]);

  const body = { key: key(), kind: 'ecall', established: true, voice: true, msd: 'ok' };
  const call = await elsewhere.api.addCall({ sessionId: ids[0], technology: 'GSM', body });
  await organiser.api.updateDevice({ deviceId: birch.psap.id, body: { name: 'Renamed' } });
  const pools = () => alder.api.getKpis({ eventId, query: { by: 'psap', psapId: birch.psap.id } });
  expect(await pools()).toMatchObject([{ calls: 1, devices: [{ name: 'Renamed' }] }]);
  await elsewhere.api.withdrawCall({ sessionId: ids[0], callId: call.id, body: { reason: 'A slip' } });
  expect(await pools()).toEqual([]);
});

test('of results that race through both processes, each test takes one and the session counts each', async () => {
  const id = await world.book(world.alder.ivs, world.birch.psap);
  const testIds = ['TD_BAS_01', 'TD_BAS_02', 'TD_BAS_03', 'TD_BAS_04'];
  const send = ({ api }, testId) =>
    api.recordResult({
      sessionId: id,
      technology: 'GSM',
      testId,
      body: { key: key(), position: 0, action: { type: 'pass-all' } },
    });
  const replies = await Promise.all(
    testIds.map((testId) => Promise.allSettled([send(world.alder, testId), send(elsewhere, testId)])),
  );
  for (const pair of replies)
    expect(pair.map(({ reason }) => reason?.status ?? 200).sort()).toEqual([200, 200]);
  const { db } = world.service;
  expect(await db.run.count({ where: { sessionId: id, verdict: 'OK' } })).toBe(4);
  expect(await db.auditEntry.count({ where: { sessionId: id, action: 'run.recorded' } })).toBe(4);
  expect((await elsewhere.api.getSession({ sessionId: id })).version).toBe(4);
});

test('removing a person ends their socket on the other process', async () => {
  const socket = await elsewhere.connect();
  await world.organiser.api.removeMember({ eventId: world.eventId, userId: elsewhere.me.id });
  expect(await until(() => socket.disconnected, 10)).toBe(true);
});

test("a runaway script is slowed, and nobody else's requests are", async () => {
  const replies = await Promise.allSettled(Array.from({ length: 210 }, () => elsewhere.api.getMe()));
  expect(replies.find(({ reason }) => reason).reason).toMatchObject({
    status: 429,
    message: 'The limit is 100 requests a minute.',
  });
  expect((await refusal(visitor(second.url).signIn('nobody@event.example'))).status).toBe(401);

  const guesser = createClient({ baseUrl: second.url, token: 'a guess' });
  const guesses = await Promise.all(Array.from({ length: 210 }, () => refusal(guesser.getMe())));
  expect(new Set(guesses.map(({ status }) => status))).toEqual(new Set([401, 429]));
});

test("rows that are read as JSON in a transaction are that transaction's", async () => {
  const { db } = world.service;
  const named = Prisma.sql`SELECT name FROM "Company" WHERE name = 'Uncommitted'`;
  await db.$transaction(async (tx) => {
    await tx.company.create({ data: { eventId: world.eventId, name: 'Uncommitted' } });
    expect([await jsonRows(tx, named), await jsonRows(db, named)]).toEqual([[{ name: 'Uncommitted' }], []]);
  });
});
