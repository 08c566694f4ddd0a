import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createPostgresBackend, Worker } from 'bullmq';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { loadConfig, restore } from '../src';
import { MANIFEST_FILE, tableFile } from '../src/platform/backup/manifest';
import { JobQueue } from '../src/platform/jobs/job-queue';
import { JobRunner } from '../src/platform/jobs/job-runner';
import { Log } from '../src/platform/log';
import { EVENT, startEvent } from './support/event';
import { createDatabase, key, refusal, startTestService, until } from './support/service';

describe('the queue', () => {
  let world, db, queue, eventId, organiser, alder, birch, cedar;
  const runners = [];

  beforeAll(async () => {
    ({ eventId, organiser, alder, birch, cedar } = world = await startEvent({}, { jobs: false }));
    ({ db } = world.service);
    queue = world.service.app.get(JobQueue);
    for (const company of [alder, birch, cedar]) {
      const { id: deviceId } = await world.addDevice(company, 'IVS', { name: 'Model', simulated: true });
      company.practice = (await company.api.startPractice({ deviceId })).id;
    }
  });
  afterEach(async () => {
    for (const runner of runners.splice(0)) await runner.onModuleDestroy();
    await db.job.deleteMany();
  });
  afterAll(() => world.stop());

  const practise = ({ api, practice }) =>
    api.simulate({ sessionId: practice, technology: 'GSM', body: { key: key(), testIds: ['TD_BAS_10'] } });
  const several = (count, company) => Promise.all(Array.from({ length: count }, () => practise(company)));
  const stateOf = async ({ id }) => (await db.job.findUnique({ where: { id } })).state;
  const untilAborted = ({ signal }) =>
    new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));

  /** A worker with one place, where `run` takes the simulators' part. */
  async function work(run, changes = {}) {
    Object.assign(queue.kinds.get('simulation'), { concurrency: 1, attempts: 2, run }, changes);
    runners.push(new JobRunner({ jobs: true }, db, queue, world.service.app.get(Log)));
    await runners.at(-1).onApplicationBootstrap();
  }

  async function orderOf(count, after = () => undefined) {
    let order = '';
    await work(async ({ job }) => {
      const company = [alder, birch, cedar].find(({ id }) => id === job.companyId);
      order += company.name[0];
      await after(company);
    });
    await until(() => order.length >= count);
    return order.slice(0, count);
  }

  test("takes companies in turn, however many of one company's people have queued first", async () => {
    const colleague = { ...alder, api: (await world.addPerson('Alder tester', 'tester', alder.id)).api };
    await Promise.all([several(4, alder), several(3, colleague)]);
    await several(3, birch);
    await practise(cedar);
    expect(await orderOf(11)).toBe('ABCABABAAAA');
  });

  test('does not let those who always come back with one job overtake a long list for ever', async () => {
    await several(4, alder);
    await practise(birch);
    await practise(cedar);
    expect(await orderOf(10, (company) => company !== alder && practise(company))).toBe('ABCABCABCA');
  });

  test('shows organisers the load of each company, and nothing of what is practised', async () => {
    const running = await practise(birch);
    await work((context) => {
      context.progress(0.5, 'TD_BAS_10 is going badly');
      return untilAborted(context);
    });
    await until(async () => (await birch.api.getJob({ jobId: running.id })).progress === 0.5);
    const [first, second] = [await practise(alder), await practise(alder)];

    expect(await organiser.api.getQueueLoad({ eventId })).toEqual([
      { company: { id: alder.id, name: 'Alder' }, running: 0, waiting: 2, waitingSince: first.createdAt },
      { company: { id: birch.id, name: 'Birch' }, running: 1, waiting: 0, waitingSince: null },
    ]);
    const row = ({ id, createdAt }, state, { id: companyId, name }) => ({
      id,
      createdAt,
      state,
      kind: 'simulation',
      company: { id: companyId, name },
      startedBy: `${name} admin`,
    });
    expect((await organiser.api.listQueuedJobs({ eventId })).items).toEqual([
      row(running, 'running', birch),
      row(first, 'queued', alder),
      row(second, 'queued', alder),
    ]);
    expect((await organiser.api.listQueuedJobs({ eventId, query: { companyId: birch.id } })).total).toBe(1);
    expect((await refusal(organiser.api.getJob({ jobId: running.id }))).status).toBe(404);
  });

  test('lets an organiser cancel what a company has waiting, then its running job, and tells the company', async () => {
    const started = [];
    const running = await practise(alder);
    await work((context) => (started.push(context.job.id) === 1 ? untilAborted(context) : undefined));
    await until(() => started.length);
    const [waiting, rivals] = [await several(3, alder), await practise(birch)];
    const socket = await alder.admin.connect();
    await socket.join(`session:${alder.practice}`);

    expect(await organiser.api.cancelWaitingJobs({ companyId: alder.id })).toEqual({ cancelled: 3 });
    expect([await stateOf(running), await stateOf(rivals)]).toEqual(['running', 'queued']);
    await organiser.api.cancelQueuedJob({ eventId, queuedJobId: running.id });
    for (const { id } of [...waiting, running])
      expect(await socket.next('job', (job) => job.id === id && job.finishedAt)).toMatchObject({
        state: 'cancelled',
        message: 'Stopped by Organiser, an organiser of the event',
      });
    await birch.admin.finished(rivals);
    await alder.admin.finished(await practise(alder));
    expect(started).toEqual([running.id, rivals.id, expect.any(String)]);

    const { items } = await organiser.api.getEventAudit({ eventId, query: { limit: 2 } });
    expect(items.map(({ action, detail }) => [action, detail])).toEqual(
      [1, 3].map((jobs) => ['jobs.cancelled', { companyId: alder.id, jobs }]),
    );
  });

  test("leaves a job that has ended as it is, and another event's alone", async () => {
    const job = await practise(alder);
    const { id: elsewhere } = await organiser.api.createEvent({ body: { ...EVENT, name: 'Another' } });
    expect(await organiser.api.getQueueLoad({ eventId: elsewhere })).toEqual([]);
    expect((await organiser.api.listQueuedJobs({ eventId: elsewhere })).total).toBe(0);
    for (const queuedJobId of [job.id, 'no-id'])
      expect((await refusal(organiser.api.cancelQueuedJob({ eventId: elsewhere, queuedJobId }))).status).toBe(
        404,
      );

    await work(() => undefined);
    await alder.admin.finished(job);
    await organiser.api.cancelQueuedJob({ eventId, queuedJobId: job.id });
    expect(await stateOf(job)).toBe('done');
  });

  test("gives a stopping process's job to the next one", async () => {
    const job = await practise(alder);
    await work(untilAborted);
    await until(async () => (await stateOf(job)) === 'running');
    await runners.pop().onModuleDestroy();
    expect(await stateOf(job)).toBe('queued');
    await work(({ job: { attempt } }) => ({ attempt }));
    expect(await alder.admin.finished(job)).toMatchObject({ state: 'done', result: { attempt: 2 } });
  });

  /** Takes a job as a worker does, and then never renews its lock. */
  async function takeAndDie({ id }) {
    const connection = world.service.databaseUrl;
    const options = { connection, lockDuration: 1, skipStalledCheck: true };
    const dying = new Worker('simulation', null, options, createPostgresBackend);
    await until(async () => (await dying.getNextJob(key(), { block: false }))?.id === id);
    await queue.start(queue.kinds.get('simulation'), id);
    await dying.close(true);
  }

  test("takes up a dead process's job", async () => {
    const job = await practise(alder);
    await takeAndDie(job);
    await work(({ job: { attempt } }) => ({ attempt }));
    expect(await alder.admin.finished(job)).toMatchObject({ state: 'done', result: { attempt: 2 } });
  });

  test("shows a dead process's last attempt as interrupted, even where nobody can run its kind", async () => {
    const job = await practise(alder);
    await takeAndDie(job);
    await work(untilAborted, { concurrency: 0, attempts: 1 });
    expect((await alder.admin.finished(job)).state).toBe('interrupted');
  });
});

/** The release's backup, with its one finished simulation copied for each of `changes`. */
function releasedBackupWith(changes) {
  const files = unzipSync(readFileSync(join(__dirname, 'fixtures/release-0.1.0/backup.zip')));
  const manifest = JSON.parse(strFromU8(files[MANIFEST_FILE]));
  const table = manifest.tables.find(({ name }) => name === 'Job');
  const fields = strFromU8(files[tableFile('Job')]).trimEnd().split('\t');
  const done = Object.fromEntries(table.columns.map((column, index) => [column, fields[index]]));
  const rows = changes(JSON.parse(done.input)).map(({ input, ...change }) => {
    const row = { ...done, id: key(), finishedAt: '\\N', input: JSON.stringify(input), ...change };
    return `${Object.values(row).join('\t')}\n`;
  });
  files[tableFile('Job')] = strToU8(rows.join(''));
  table.sha256 = createHash('sha256').update(files[tableFile('Job')]).digest('hex');
  return zipSync({ ...files, [MANIFEST_FILE]: strToU8(JSON.stringify(manifest)) });
}

test('the jobs that release 0.1.0 had waiting or running are finished, and store nothing twice', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ecall-test-'));
  const databaseUrl = await createDatabase();
  const backup = releasedBackupWith((order) => [
    // It had stored TD_BAS_10.
    { state: 'running', input: { ...order, channel: 'g711', testIds: ['TD_BAS_10', 'TD_BAS_11'] } },
    { state: 'queued', attempt: 0, input: { ...order, channel: 'g711', key: key(), testIds: ['TD_BAS_12'] } },
  ]);
  writeFileSync(join(folder, 'backup.zip'), backup);
  await restore(loadConfig({ databaseUrl }, {}), join(folder, 'backup.zip'));
  rmSync(folder, { recursive: true });

  const { db, stop } = await startTestService({ databaseUrl, threads: 1 });
  try {
    await until(async () => (await db.job.count({ where: { finishedAt: null } })) === 0);
    const jobs = await db.job.findMany({ orderBy: { turn: 'asc' } });
    const { companyId } = await db.membership.findFirst({ where: { userId: jobs[0].userId } });
    expect(companyId).not.toBeNull();
    expect(jobs).toMatchObject([1, 3].map((turn) => ({ state: 'done', companyId, turn })));
    const runs = await db.run.findMany({
      where: { sessionId: jobs[0].sessionId, testId: { gte: 'TD_BAS_10' } },
      orderBy: { testId: 'asc' },
    });
    expect(runs.map(({ testId, verdict }) => `${testId} ${verdict}`)).toEqual(
      ['TD_BAS_10', 'TD_BAS_11', 'TD_BAS_12'].map((testId) => `${testId} OK`),
    );
  } finally {
    await stop();
  }
});
