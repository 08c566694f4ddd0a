import { encodeUplink, writeWav } from '#modem';
import { bytes, cSource, foreignProfile, zip } from '../../../libs/modem/test/archives';
import { lockSession } from '../src/platform/database/common.queries';
import { JobQueue } from '../src/platform/jobs/job-queue';
import { pass, record, startEvent } from './support/event';
import { key, refusal, startTestService, until } from './support/service';

let world, alder, birch, ivs, psap, sessionId;

beforeAll(async () => {
  ({ alder, birch } = world = await startEvent({
    technologies: ['GSM'],
    timers: { T5: 6 },
    acks: { link: 3 },
  }));
  ivs = await world.addDevice(alder, 'IVS', { simulated: true, answers: { IVS_NEC: 'N' } });
  psap = await world.addDevice(birch, 'PSAP', { simulated: true });
});
beforeEach(async () => (sessionId = await world.book(ivs, psap)));
afterAll(() => world.stop());

const at = (testId) => ({ sessionId, technology: 'GSM', testId });
const start = (body, id = sessionId) =>
  alder.api.simulate({
    sessionId: id,
    technology: 'GSM',
    body: { key: key(), channel: 'g711', calls: 2, ...body },
  });
const simulate = async (body) => alder.admin.finished(await start(body));

test('simulators fill in the sheet live, with evidence, a trace and a recording', async () => {
  const socket = await birch.admin.connect();
  await socket.join(`session:${sessionId}`);
  const body = { key: key(), testIds: ['TD_BAS_01', 'TD_PER_PSAP_02'] };
  const job = await simulate(body);
  expect(job).toMatchObject({ state: 'done', progress: 1 });
  expect((await start(body)).id).toBe(job.id);

  const { run, rows } = await socket.next('entries', (message) => message.run.testId === 'TD_BAS_01');
  expect(run.verdict).toBe('OK');
  expect(rows[1]).toMatchObject({
    source: 'simulator',
    entry: { step: 2, result: 'pass', evidence: { seen: expect.stringMatching(/START/) } },
  });
  await socket.next('job', ({ state }) => state === 'done');
  expect((await birch.api.listRuns(at('TD_BAS_01')))[0].simulation).toMatchObject({
    profile: 'builtin',
    channel: 'g711',
    timers: { T5: 6 },
    acks: { link: 3, application: 5 },
  });

  const { items } = await birch.api.listAttachments({ sessionId, query: { runId: run.id } });
  const [trace, wav] = await Promise.all(
    items.map(({ id }) => birch.api.downloadAttachment({ sessionId, attachmentId: id })),
  );
  expect((await trace.json()).events.map(({ type }) => type)).toEqual(
    expect.arrayContaining(['START', 'MSD', 'HLACK']),
  );
  expect(Buffer.from(await wav.arrayBuffer()).readUInt16LE(22)).toBe(2);
  const calls = await world.service.db.callRecord.findMany({ where: { sessionId } });
  expect(calls).toMatchObject(
    [1, 2].map(() => ({
      simulated: true,
      msd: 'ok',
      ownAckSeconds: expect.closeTo(8 * 0.4),
      traceId: expect.any(String),
    })),
  );
});

test('a fault gives NO at its step, which a person cannot undo but a rerun can follow', async () => {
  await simulate({ testIds: ['TD_BAS_04'], faults: ['ivs-stale-message-id'] });
  expect(await alder.api.listRuns(at('TD_BAS_04'))).toMatchObject([{ verdict: 'NO', failedStep: 8 }]);
  expect((await refusal(record(alder, sessionId, 'TD_BAS_04', { type: 'undo' }))).message).toMatch(
    /cannot be undone/,
  );
  await simulate({ testIds: ['TD_BAS_04'] });
  expect((await alder.api.listRuns(at('TD_BAS_04'))).map(({ verdict }) => verdict)).toEqual(['NO', 'OK']);
});

test('what cannot be simulated is refused at once, by its cause', async () => {
  await record(alder, sessionId, 'TD_BAS_03', { type: 'step', step: 1, result: 'done' });
  const refused = async (body) => (await refusal(start(body))).message;
  expect(await refused({ faults: ['ivs-explodes'] })).toMatch(/ivs-explodes/);
  expect(await refused({ channel: 'opus' })).toMatch(/opus/);
  expect(await refused({ testIds: ['TD_BAS_16'] })).toMatch(/does not apply/);
  expect(await refused({ testIds: ['TD_BAS_03'] })).toMatch(/under way/);
  expect(await refused({ calls: 1000 })).toMatch(/switch recordings off/);
  expect(await refused({ windowSeconds: 3600 })).toMatch(/switch recordings off/);
});

test('a series runs for its time window, which the run then names', async () => {
  await simulate({ testIds: ['TD_PER_PSAP_04'], calls: 1, windowSeconds: 10, recordings: false });
  const run = (await alder.api.listRuns(at('TD_PER_PSAP_04'))).at(-1);
  expect(run).toMatchObject({ verdict: 'OK', iteration: 2, simulation: { windowSeconds: 10 } });
});

test('a real device never gets a verdict from the virtual clock', async () => {
  const real = await world.book(alder.ivs, psap);
  await pass(alder, real, 'TD_BAS_03');
  expect((await refusal(start({ testIds: ['TD_BAS_01'] }, real))).status).toBe(409);
});

test("an organiser's coding profile is confirmed only by a recording, and named in each run", async () => {
  const { eventId, organiser } = world;
  const tables = foreignProfile(1);
  const recordingOf = (profile) =>
    writeWav(encodeUplink(bytes('an MSD of a real vehicle'), { profile, versions: 2 }));
  expect((await refusal(organiser.api.importProfile({ eventId, file: bytes('int main() {}') }))).status).toBe(
    422,
  );
  const imported = await organiser.api.importProfile({
    eventId,
    file: zip({ 'rom.c': bytes(cSource(tables)) }),
  });
  expect(imported).toEqual({ name: 'ts26268', confirmed: false, notes: expect.any(Array) });
  expect(
    (await organiser.api.checkProfile({ eventId, file: recordingOf(foreignProfile(2)) })).confirmed,
  ).toBe(false);
  expect((await organiser.api.checkProfile({ eventId, file: recordingOf(tables) })).confirmed).toBe(true);

  await simulate({ testIds: ['TD_BAS_01'] });
  expect(await alder.api.listRuns(at('TD_BAS_01'))).toMatchObject([
    { verdict: 'OK', simulation: { profile: 'ts26268', profileConfirmed: true } },
  ]);
  await organiser.api.resetProfile({ eventId });
  expect((await alder.api.getProfile({ eventId })).name).toBe('builtin');
});

describe('a cancelled job', () => {
  let handler;
  beforeEach(() => (handler = jest.spyOn(world.service.app.get(JobQueue).kinds.get('simulation'), 'run')));
  afterEach(() => handler.mockRestore());

  test('stores nothing more, though its result was ready', async () => {
    const { db } = world.service;
    const job = await db.$transaction(async (tx) => {
      // Holds the job where it is about to store its first test.
      await lockSession(tx, sessionId);
      const started = await start({ testIds: ['TD_BAS_10'] });
      const [{ pid }] = await tx.$queryRaw`SELECT pg_backend_pid() AS pid`;
      const held = () =>
        db.$executeRaw`SELECT FROM pg_stat_activity WHERE ${pid} = ANY(pg_blocking_pids(pid))`;
      await until(held);
      await birch.api.cancelJob({ jobId: started.id });
      return started;
    });
    await Promise.allSettled([handler.mock.results[0].value]);
    expect(await alder.api.listRuns(at('TD_BAS_10'))).toEqual([]);
    expect(await alder.api.getJob({ jobId: job.id })).toMatchObject({
      state: 'cancelled',
      message: 'Stopped by Birch admin',
    });
  });

  test('gives up its thread in the middle of a long series', async () => {
    const job = await start({ testIds: ['TD_PER_PSAP_03'], calls: 1000, recordings: false });
    const { value: running } = await until(() => handler.mock.results[0]);
    await birch.api.cancelJob({ jobId: job.id });
    await expect(running).rejects.toMatchObject({ name: 'AbortError' });
  }, 20_000);
});

test("a dead process's job is taken up where it stopped, or shown as interrupted", async () => {
  const { db, databaseUrl } = world.service;
  const first = await simulate({ testIds: ['TD_BAS_10'] });
  const { input } = await db.job.findUnique({ where: { id: first.id } });
  const died = { state: 'running', finishedAt: null };
  await db.job.update({
    where: { id: first.id },
    data: { ...died, input: { ...input, testIds: ['TD_BAS_10', 'TD_BAS_11'] } },
  });
  const hopeless = await db.job.create({
    data: {
      ...died,
      kind: first.kind,
      attempt: 5,
      eventId: world.eventId,
      sessionId,
      userId: alder.admin.me.id,
      input: { ...input, testIds: ['TD_BAS_12'] },
    },
  });

  const second = await startTestService({ databaseUrl });
  try {
    expect((await alder.admin.finished(first)).state).toBe('done');
    expect((await alder.admin.finished(hopeless)).state).toBe('interrupted');
  } finally {
    await second.stop();
  }
  const runs = await db.run.findMany({ where: { sessionId }, orderBy: { testId: 'asc' } });
  expect(runs.map(({ testId, verdict }) => `${testId} ${verdict}`)).toEqual(['TD_BAS_10 OK', 'TD_BAS_11 OK']);
});
