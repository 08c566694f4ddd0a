import { reportHash } from '#report';
import { shippedMigrations } from '../src/platform/database/migrate';
import { approve, pass, startEvent } from './support/event';
import { storeSimulated } from './support/simulator';

const LIMIT = 'the answer took 40 s, and we allow 30 s';
const AS_RELEASED = { seen: 'it decodes (on the line; the PSAP itself is not observed)' };

let world, alder, organiser, eventId, simulator;

beforeAll(async () => {
  ({ alder, organiser, eventId } = world = await startEvent({ technologies: ['GSM'] }));
  const { items } = await organiser.api.listDevices({ eventId });
  simulator = items.find(({ simulated, role }) => simulated && role === 'PSAP');
});
afterAll(() => world.stop());

const draft = async (route, request) =>
  (await (await organiser.api[route]({ ...request, query: { format: 'json' } })).json()).report;
const onSheet = async (sessionId) => (await organiser.api.getSession({ sessionId })).sheets[0].tests[0].run;

describe('a pass on the word of the line', () => {
  let sessionId, socket;
  const call = (blockedSeconds, jitterBuffer) => ({
    ...{ kind: 'ecall', established: true, voice: true, msd: 'ok', blockedSeconds },
    ownSeconds: { acknowledgements: 2.8, jitterBuffer },
  });

  beforeAll(async () => {
    sessionId = await world.book(alder.ivs, simulator);
    socket = await alder.admin.connect();
    await socket.join(`session:${sessionId}`);
    await pass(alder, sessionId, 'TD_BAS_03');
    await organiser.api.getBoard({ eventId });
    const calls = [call(7, 0.2), call(8, 0.4), call(null, 9)];
    await storeSimulated(
      world.service,
      sessionId,
      'TD_BAS_01',
      { 2: { finding: LIMIT }, 5: { lineOnly: true } },
      { calls },
    );
  });

  test('is marked on the run, the sheet and the socket, beside its finding', async () => {
    const marked = { verdict: 'OK', lineOnly: [5] };
    const { run, rows } = await socket.next('entries', ({ run }) => run.testId === 'TD_BAS_01');
    expect([run, await onSheet(sessionId)]).toMatchObject([marked, marked]);
    expect([rows[1].entry.evidence.finding, rows[4].entry.evidence.lineOnly]).toEqual([LIMIT, true]);
    expect(await alder.api.listRuns({ sessionId, technology: 'GSM', testId: 'TD_BAS_01' })).toMatchObject([
      { ...marked, findings: [{ step: 2, limit: LIMIT }] },
    ]);
  });

  test('is counted on the board and the schedule, for those who may see the session', async () => {
    const counted = { verdicts: { OK: 2 }, lineOnly: 1 };
    const listed = async ({ api }) =>
      (await api.listSessions({ eventId })).items.find(({ id }) => id === sessionId).results;
    for (const party of [alder, organiser]) {
      expect(await party.api.getBoard({ eventId })).toMatchObject({
        cells: [{ ...counted, sessions: [counted] }],
        simulated: { ...counted, tests: [{ testId: 'TD_BAS_01', lineOnly: 1 }, { lineOnly: 0 }] },
      });
      expect(await listed(party)).toMatchObject(counted);
    }
    expect(await world.cedar.api.getBoard({ eventId })).toMatchObject({
      cells: [],
      simulated: { lineOnly: 0 },
    });
    expect(await listed(world.cedar)).toBeNull();
    expect((await world.cedar.api.getAnonymousTotals({ eventId })).simulated.lineOnly).toBeNull();
  });

  test("reaches the device's report, which reads no other evidence", async () => {
    const { matrix } = await draft('previewDeviceReport', { deviceId: alder.ivs.id });
    expect(matrix.rows[0].cells).toMatchObject([{ lineOnly: [5], note: expect.stringContaining(LIMIT) }]);
  });

  test("has calls that keep the simulator's part of their blocked time for good", async () => {
    const blocking = { value: 7.5, ownSeconds: { n: 2, acknowledgements: 2.8, jitterBuffer: 0.3 } };
    const { items } = await alder.api.listSessionCalls({ sessionId, query: { order: 'oldest' } });
    expect(items.map(({ ownSeconds }) => ownSeconds?.jitterBuffer)).toEqual([0.2, 0.4, undefined]);
    const pools = [
      await alder.api.getKpis({ eventId }),
      (await draft('previewSessionReport', { sessionId })).kpis,
      (await draft('previewDeviceReport', { deviceId: alder.ivs.id })).kpis,
    ];
    for (const [{ kpis }] of pools) expect(kpis[4]).toMatchObject(blocking);
    await expect(world.service.db.$executeRaw`UPDATE "CallRecord" SET "ownAckSeconds" = 0`).rejects.toThrow(
      /append-only/,
    );
  });

  test('loses the mark when a person passes the test anew', async () => {
    await alder.api.rerun({ sessionId, technology: 'GSM', testId: 'TD_BAS_01', body: { attempt: 2 } });
    await pass(alder, sessionId, 'TD_BAS_01');
    expect((await alder.api.getBoard({ eventId })).simulated).toMatchObject({
      verdicts: { OK: 2 },
      lineOnly: 0,
    });
  });
});

test('a call in which nobody was asked to speak counts for KPI 3, and not against KPI 1', async () => {
  const sessionId = await world.book(alder.ivs, simulator);
  const call = { kind: 'ecall', established: true, voice: true, msd: 'ok', blockedSeconds: null };
  const calls = [call, { ...call, voice: false, voiceUntried: true }];
  await storeSimulated(world.service, sessionId, 'TD_BAS_01', {}, { calls });
  const report = await draft('previewSessionReport', { sessionId });
  for (const [{ kpis }] of [await alder.api.getKpis({ eventId, query: { sessionId } }), report.kpis])
    expect(kpis).toMatchObject([{ n: 1, value: 100, byInitiated: { n: 1 } }, {}, { n: 2 }, {}, {}]);
  expect(report.calls.map(({ voiceUntried }) => voiceUntried)).toEqual([undefined, true]);
  const failed = await alder.api.listSessionCalls({ sessionId, query: { kpi: 1, succeeded: false } });
  expect(failed.items).toEqual([]);
});

test("a person's answer is not line only, whatever evidence it carries", async () => {
  const sessionId = await world.book(alder.ivs, simulator);
  await storeSimulated(
    world.service,
    sessionId,
    'TD_BAS_01',
    { 4: AS_RELEASED, 5: { lineOnly: true } },
    { source: 'person' },
  );
  expect(await onSheet(sessionId)).toMatchObject({ verdict: 'OK', lineOnly: [] });
});

test('a pass that release 0.1.0 stored gets the mark, and keeps its approval and its signed report', async () => {
  const { db } = world.service;
  const sessionId = await world.book(alder.ivs, simulator);
  await storeSimulated(world.service, sessionId, 'TD_BAS_01', { 5: AS_RELEASED });
  await approve(sessionId, alder);
  const signed = await alder.api.signSessionReport({ sessionId });

  // Back to what that release stored: no copy of the marks, and a report without them.
  await db.run.updateMany({ where: { sessionId }, data: { lineOnly: [] } });
  const { json } = await db.report.findUnique({ where: { id: signed.id } });
  const { report } = JSON.parse(Buffer.from(json), (name, value) =>
    name === 'lineOnly'
      ? undefined
      : name === 'statements'
        ? value.filter((text) => !/line only/.test(text))
        : value,
  );
  const contentHash = reportHash({ ...report, issuedAt: null, revision: null, replaces: null });
  await db.report.update({ where: { id: signed.id }, data: { contentHash } });
  const { sql } = shippedMigrations().find(({ name }) => name.endsWith('_line_only_and_acks'));
  await db.$executeRawUnsafe(sql.slice(sql.indexOf('UPDATE "Run"')));

  expect(await onSheet(sessionId)).toMatchObject({ verdict: 'OK', lineOnly: [5] });
  expect((await draft('previewSessionReport', { sessionId })).totals.lineOnly).toBe(1);
  expect((await alder.api.getSession({ sessionId })).review).toBe('approved');
  expect(await alder.api.signSessionReport({ sessionId })).toMatchObject({
    id: signed.id,
    status: 'current',
    outdated: false,
  });
});
