import { once } from 'node:events';
import { currentCatalog } from '#catalog';
import { rawPeer, sleep } from '../../../libs/sip/test/support';
import { spawnCli } from '../../cli/test/cli';
import { record, startEvent } from './support/event';
import { key, refusal, until } from './support/service';

// These calls take real time, so the tests run side by side. A long jitter buffer rides out a busy machine.
const JITTER_MS = 300;
const LONG_NUMBER = '+4940555010';

const children = [];
const started = (async () => {
  const line = { listen: { host: '127.0.0.1', port: 0 }, jitterMs: JITTER_MS };
  const world = await startEvent({ technologies: ['GSM'] }, { line });
  const { organiser, eventId } = world;
  const { items } = await organiser.api.listDevices({ eventId });
  const [ivs, psap] = ['IVS', 'PSAP'].map((role) =>
    items.find((device) => device.simulated && device.role === role),
  );
  await organiser.api.updateDevice({ deviceId: psap.id, body: { longNumber: LONG_NUMBER } });
  const { address } = (await organiser.api.getEventLine({ eventId })).status;
  let allowed = [];
  let allowing = Promise.resolve();
  const allow = (target) =>
    (allowing = allowing.then(() =>
      organiser.api.setAllowedTargets({ eventId, body: { allowed: (allowed = [...allowed, target]) } }),
    ));
  return { ...world, simulated: { ivs, psap }, address, allow };
})();

afterAll(async () => {
  children.forEach((child) => child.kill());
  await (await started).stop();
});

/** The service shares this thread, and asking too often would hold it up. */
const slowly = (probe) => until(async () => (await probe()) || sleep(1000), 110);

function sim(...args) {
  const child = spawnCli(['sim', ...args, '--jitter', `${JITTER_MS}`]);
  children.push(child);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  return Object.assign(output, { exited: once(child, 'close'), stop: () => child.kill() });
}

/** A new device of Alder's, in a session with the event's simulator. */
async function sessionOf(role, settings) {
  const world = await started;
  const { api, admin } = world.alder;
  const device = await world.addDevice(world.alder, role, { name: key(), ...settings });
  const sessionId = await world.book(device, world.simulated[role === 'IVS' ? 'psap' : 'ivs']);
  const line = () => api.getSessionLine({ sessionId });
  const start = (body) => api.simulate({ sessionId, technology: 'GSM', body: { key: key(), ...body } });
  return {
    ...{ world, api, admin, sessionId, line, start },
    async listen(body) {
      const job = await start(body);
      await slowly(async () => (await line()).tests.length === body.testIds.length);
      return job;
    },
    question: () => slowly(async () => (await line()).tests[0]?.question),
    /** Rejects at once if a person is asked. */
    finished: (job) =>
      slowly(async () => {
        expect((await line()).tests.filter(({ question }) => question)).toEqual([]);
        const now = await api.getJob({ jobId: job.id });
        return now.finishedAt && now;
      }),
    run: async (testId) => (await api.listRuns({ sessionId, technology: 'GSM', testId })).at(-1),
  };
}

test.concurrent(
  "a `sim ivs` process completes the basic tests against the service's PSAP, live on the sheet",
  async () => {
    const number = '+49301230001';
    const { world, api, admin, sessionId, listen, finished, run } = await sessionOf('IVS', {
      longNumber: number,
    });
    const testIds = currentCatalog.tests.map(({ id }) => id).filter((id) => id.startsWith('TD_BAS'));
    const socket = await admin.connect();
    await socket.join(`session:${sessionId}`);
    const job = await listen({ testIds, together: true, unattended: true });

    const ivs = sim(
      'ivs',
      '--call',
      `sip:${LONG_NUMBER}@${world.address}`,
      '--number',
      number,
      '--test',
      testIds.join(),
      '--together',
    );
    // TD_BAS_08 calls the vehicle back, where its vendor says it is and the organiser allows.
    const [, place] = await until(() => /Listening on sip:([\d.:]+),/.exec(ivs.stderr));
    await world.allow(`sip:*@${place}`);

    expect(await finished(job)).toMatchObject({ state: 'done' });
    const runs = await Promise.all(testIds.map(run));
    expect(runs.map(({ testId, verdict }) => [testId, verdict])).toEqual(testIds.map((id) => [id, 'OK']));
    const news = socket.heard.filter(
      ({ name, message }) => name === 'entries' && message.run.testId === 'TD_BAS_01',
    );
    expect(
      news.map(({ message: { rows, run } }) => [rows[0].source, rows[0].entry.result, run.verdict]),
    ).toEqual(
      ['done', 'pass', 'pass', 'pass', 'pass', 'skipped', 'pass', 'pass'].map((result, i) => [
        'simulator',
        result,
        i < 7 ? null : 'OK',
      ]),
    );

    const { items } = await api.listAttachments({ sessionId, query: { testId: 'TD_BAS_08' } });
    expect(items.map(({ kind }) => kind)).toEqual(['trace', 'recording', 'trace', 'recording']);
    const trace = await (await api.downloadAttachment({ sessionId, attachmentId: items[0].id })).json();
    expect(trace).toMatchObject({ caller: number, profile: 'builtin', line: { codec: 'PCMA' } });
    await ivs.exited;
  },
);

test.concurrent(
  'what the line does not show is left to a person, and the simulator goes on from the answer',
  async () => {
    const { world, sessionId, line, listen, question, finished, run } = await sessionOf('IVS');
    const job = await listen({ testIds: ['TD_BAS_01'] });
    sim('ivs', '--call', (await line()).simulator.directUri, '--talk', '100');

    expect(await question()).toMatchObject({ step: 6, seen: 'only the IVS knows what it meant to send' });
    await record(world.alder, sessionId, 'TD_BAS_01', { type: 'step', step: 6, result: 'pass' });
    await slowly(async () => (await run('TD_BAS_01')).length > 6);
    expect(await finished(job)).toMatchObject({ state: 'done' });
    const { verdict, log } = await run('TD_BAS_01');
    expect([verdict, log.map(({ source }) => source[0]).join('')]).toEqual(['OK', 'ssssspss']);
  },
);

test.concurrent(
  'the simulated IVS runs series and parallel calls unattended, once the organiser allows it',
  async () => {
    const testIds = ['TD_PER_PSAP_01', 'TD_PER_PSAP_04'];
    const psap = sim(
      'psap',
      '--listen',
      '0',
      '--test',
      testIds.join(),
      '--together',
      '--rounds',
      '2',
      '--parallel',
      '3',
    );
    const sipAddress = `sip:psap@${(await until(() => /Listening on sip:([\d.:]+),/.exec(psap.stderr)))[1]}`;
    const { world, api, sessionId, start, finished, run } = await sessionOf('PSAP', { sipAddress });
    const order = { testIds, together: true, calls: 2, parallel: 3 };
    expect((await refusal(start(order))).message).toMatch(/organiser has not allowed/);
    await world.allow(sipAddress);

    expect(await finished(await start(order))).toMatchObject({ state: 'done' });
    for (const testId of testIds) expect(await run(testId)).toMatchObject({ verdict: 'OK' });
    const calls = await world.service.db.callRecord.findMany({ where: { sessionId } });
    expect(calls).toMatchObject(Array(8).fill({ msd: 'ok', voice: true, simulated: true }));
    const { items } = await api.listAttachments({ sessionId });
    const traces = items.filter(({ kind }) => kind === 'trace').map(({ id }) => id);
    expect(calls.map(({ traceId }) => traceId).sort()).toEqual(traces.sort());
  },
);

test.concurrent('a PSAP whose screen is wrong passes unattended only with the line-only mark', async () => {
  const psap = sim('psap', '--listen', '0', '--fault', 'psap-cuts-msd-at-zero');
  const sipAddress = `sip:psap@${(await until(() => /Listening on sip:([\d.:]+),/.exec(psap.stderr)))[1]}`;
  const { world, api, sessionId, start, finished, run } = await sessionOf('PSAP', { sipAddress });
  await world.allow(sipAddress);
  expect(await finished(await start({ testIds: ['TD_BAS_01'], unattended: true }))).toMatchObject({
    state: 'done',
  });
  psap.stop();

  const { verdict, lineOnly, simulation } = await run('TD_BAS_01');
  expect([verdict, lineOnly, simulation.acks]).toEqual(['OK', expect.arrayContaining([5, 6]), undefined]);
  const csv = await api.previewSessionReport({ sessionId, query: { format: 'csv' } });
  expect(await csv.text()).toMatch(/TD_BAS_01,.*,OK,.*Line only at steps .*5, 6/);
});

test.concurrent('an uplink that never passes its CRC under the builtin profile is no verdict', async () => {
  const { line, listen, question, run } = await sessionOf('IVS');
  await listen({ testIds: ['TD_BAS_03'], unattended: true });
  sim('ivs', '--call', (await line()).simulator.directUri, '--fault', 'ivs-bad-crc', '--talk', '0');
  expect(await question()).toMatchObject({
    step: 3,
    seen: expect.stringMatching(/mismatch with the builtin/),
  });
  expect(await run('TD_BAS_03')).toMatchObject({ verdict: null, failedStep: null });
});

test.concurrent('a stopped job hangs up, keeps the trace and gives no verdict', async () => {
  const { world, api, sessionId, start, listen, run } = await sessionOf('IVS', {
    longNumber: '+49301230002',
  });
  const job = await listen({ testIds: ['TD_BAS_03'] });
  expect((await refusal(start({ testIds: ['TD_BAS_04'] }))).message).toMatch(/on the line already/);
  const far = await rawPeer();
  const port = Number(world.address.split(':')[1]);
  far.request('INVITE', port, { to: LONG_NUMBER, from: '+49301230002', body: far.sdp() });
  far.request('ACK', port, { answer: await far.next(200) });
  await slowly(async () => (await run('TD_BAS_03'))?.length === 2);

  await api.cancelJob({ jobId: job.id });
  far.reply(await far.next('BYE'), 200);
  await slowly(async () => (await api.listAttachments({ sessionId })).total === 2);
  far.close();
  expect(await run('TD_BAS_03')).toMatchObject({ verdict: null, length: 2 });
});

test.concurrent(
  'emergency numbers, faults that would count, and tests that a line cannot show are refused',
  async () => {
    const { world, start } = await sessionOf('IVS');
    const { organiser, eventId } = world;
    const body = { allowed: ['+49301234567', 'tel:1-1-2', '+49*'] };
    expect((await refusal(organiser.api.setAllowedTargets({ eventId, body }))).problems).toEqual([
      expect.stringMatching(/emergency/),
      expect.stringMatching(/too wide/),
    ]);
    const refused = async (order) => (await refusal(start(order))).message;
    expect(await refused({ faults: ['psap-no-ack'] })).toMatch(/practice session/);
    expect(await refused({ faults: ['line-cut'] })).toMatch(/plays the PSAP/);
    expect(await refused({ testIds: ['TD_ADV_IVS_03'] })).toMatch(/radio side/);
    const psap = await sessionOf('PSAP', { longNumber: '9112' });
    expect((await refusal(psap.start({}))).message).toMatch(/emergency number/);
  },
);
