import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { CallLog } from '#forms';
import { computeKpis, computeParallelCalls } from '#kpi';
import { storeCalls } from '../src/testing/calls/store-calls';
import { approve, fail, openEvent, pass, record, startEvent } from './support/event';
import { key, refusal, startTestService } from './support/service';

const KPI_1 = 'TD_PER_PSAP_02';
const KPI_3 = 'TD_PER_PSAP_04';
const GOOD = { kind: 'ecall', established: true, voice: true, msd: 'ok', blockedSeconds: 5 };
const BAD = { ...GOOD, msd: 'faulty' };
const NATIONAL = [{ name: 'Ruritania', kpis: { 1: { highQuality: 99.9, standard: 80, basic: 50 } } }];

let world, alder, birch, cedar;

beforeAll(async () => {
  const day = { opens: '08:00', closes: '18:00', slotMinutes: 60, breaks: [] };
  world = await startEvent({ kpiThresholds: NATIONAL, day });
  ({ alder, birch, cedar } = world);
});
afterAll(() => world.stop());

const meet = () => world.book(alder.ivs, birch.psap);

const tap = (sessionId, call, { who = alder, technology = 'GSM', ...body } = {}) =>
  who.api.addCall({ sessionId, technology, body: { key: key(), ...call, ...body } });

let second = 0;
function logOf(calls) {
  const rows = calls.map((call) => [
    new Date(Date.UTC(2026, 9, 13, 9, 0, second++)).toISOString(),
    ...[call.kind, call.established, call.voice, call.msd, call.blockedSeconds],
  ]);
  return ['time,kind,established,voice,msd,blocked_s', ...rows.map((row) => row.join())].join('\n');
}

const send = (route, sessionId, log, { who = alder, technology = 'GSM', ...query } = {}) =>
  who.api[route]({ sessionId, technology, query, file: Buffer.from(log) });
const importLog = (...args) => send('importCallLog', ...args);

const many = (count, call) => Array(count).fill(call);
const counted = async (sessionId) => (await alder.api.getSessionKpis({ sessionId })).session[0]?.calls ?? 0;

describe('one tap for each call', () => {
  test('counts once however often it is sent, even after it was withdrawn', async () => {
    const sessionId = await meet();
    const once = { key: key() };
    const [call, again] = await Promise.all([tap(sessionId, GOOD, once), tap(sessionId, GOOD, once)]);
    expect([again.id, await counted(sessionId)]).toEqual([call.id, 1]);

    await birch.api.withdrawCall({ sessionId, callId: call.id, body: { reason: 'A slip' } });
    expect(await tap(sessionId, GOOD, once)).toMatchObject({ id: call.id, counts: false });
    expect(await counted(sessionId)).toBe(0);
    expect((await alder.api.listSessionCalls({ sessionId })).total).toBe(0);
    expect((await alder.api.listSessionCalls({ sessionId, query: { all: true } })).total).toBe(1);
    const where = { id: call.id };
    await expect(world.service.db.callRecord.delete({ where })).rejects.toThrow();
    await expect(world.service.db.callRecord.update({ where, data: { voice: false } })).rejects.toThrow();
  });

  test('is refused where the call is impossible or out of place', async () => {
    const sessionId = await meet();
    for (const [change, message] of [
      [{ established: false }, /not established cannot have voice/],
      [{ blockedSeconds: -1 }, /outside 0 to/],
      [{ testId: 'TD_BAS_01' }, /no performance test/],
      [{ ivsId: cedar.ivs.id }, /not in this session/],
      [{ testId: KPI_1, attempt: 2 }, /no such attempt/],
      [{ technology: 'LTE' }, /no such sheet/],
    ])
      expect((await refusal(tap(sessionId, GOOD, change))).message).toMatch(message);
    for (const technology of ['LTE', 'gsm'])
      expect((await refusal(send('previewCallLog', sessionId, logOf([GOOD]), { technology }))).status).toBe(
        404,
      );
    expect(await counted(sessionId)).toBe(0);
  });

  test("cannot be withdrawn through a rival's own session", async () => {
    const sessionId = await meet();
    const { id: callId } = await tap(sessionId, GOOD);
    const { id: importId } = (await importLog(sessionId, logOf([GOOD]))).import;
    const own = { sessionId: await world.book(cedar.ivs, birch.psap), body: {} };
    for (const request of [{ callId }, { callId: 'x' }, { callId: 2 ** 40 }])
      expect((await refusal(cedar.api.withdrawCall({ ...own, ...request }))).status).toBe(404);
    expect((await refusal(cedar.api.withdrawCallImport({ ...own, importId }))).status).toBe(404);
  });
});

describe('a call log', () => {
  test('has the same KPIs in its preview, after its import and offline', async () => {
    const sessionId = await meet();
    const log = readFileSync('samples/calls.csv');
    const offline = await (await CallLog.open(log)).preview({ thresholds: NATIONAL });
    const preview = await send('previewCallLog', sessionId, log);
    expect(preview).toMatchObject({ count: offline.count, known: 0, kpis: offline.kpis });
    expect(await counted(sessionId)).toBe(0);
    await importLog(sessionId, log);
    expect((await birch.api.getSessionKpis({ sessionId })).sheets[0].kpis).toEqual(offline.kpis);
  });

  test('counts once, also when it has grown, and leaves approvals standing if nothing is new', async () => {
    const sessionId = await meet();
    const longer = logOf(many(5, GOOD));
    const shorter = longer.split('\n').slice(0, 4).join('\n');
    expect(await importLog(sessionId, shorter)).toMatchObject({ added: 3, known: 0 });
    expect((await send('previewCallLog', sessionId, longer)).known).toBe(3);
    expect(await importLog(sessionId, longer)).toMatchObject({ added: 2, known: 3 });
    const approved = await approve(sessionId, alder, birch);
    const again = await importLog(sessionId, longer.replaceAll(',', ';'), { testId: KPI_1 });
    expect(again).toEqual({ added: 0, known: 5, import: null });
    expect(await alder.api.getSession({ sessionId })).toEqual(approved);
  });

  test('stores nothing if its last row is bad, and names the line and column', async () => {
    const sessionId = await meet();
    const refused = await refusal(
      importLog(sessionId, logOf([...many(3000, GOOD), { ...GOOD, voice: 'perhaps' }])),
    );
    expect(refused).toMatchObject({
      status: 422,
      problems: [expect.stringMatching(/^Line 3002, column voice/)],
    });
    expect((await alder.api.listSessionCalls({ sessionId, query: { all: true } })).total).toBe(0);
    expect((await alder.api.listCallImports({ sessionId })).total).toBe(0);
  });

  test('that is ambiguous offers the choices, and keeps its notes as text', async () => {
    const sessionId = await meet();
    const log = `time,kind,established,voice,msd,remark\n01/02/2026 10:00,ecall,yes,yes,ok,'); DROP\\u0000 Ω`;
    expect(await refusal(importLog(sessionId, log))).toMatchObject({
      code: 'ambiguous',
      current: { option: 'dateOrder', choices: ['dmy', 'mdy'] },
    });
    await importLog(sessionId, log, { dateOrder: 'dmy' });
    expect((await alder.api.listSessionCalls({ sessionId })).items).toMatchObject([
      { time: '2026-02-01T10:00:00', line: 2, notes: { remark: `'); DROP\\u0000 Ω` }, source: 'import' },
    ]);
  });

  test('can be withdrawn whole and imported again, but one withdrawn row does not come back', async () => {
    const sessionId = await meet();
    const log = logOf(many(3, GOOD));
    await tap(sessionId, GOOD);
    const { id: importId } = (await importLog(sessionId, log)).import;
    const [row] = (await alder.api.listSessionCalls({ sessionId, query: { importId } })).items;
    await alder.api.withdrawCall({ sessionId, callId: row.id, body: {} });
    expect([(await importLog(sessionId, log)).added, await counted(sessionId)]).toEqual([0, 3]);
    await alder.api.withdrawCallImport({ sessionId, importId, body: {} });
    expect(await counted(sessionId)).toBe(1);
    expect([(await importLog(sessionId, log)).added, await counted(sessionId)]).toEqual([3, 4]);
  });

  test.each(['csv', 'xlsx'])('template in %s is a log without calls', async (format) => {
    const template = await (await alder.api.getCallLogTemplate({ query: { format } })).arrayBuffer();
    expect((await refusal(importLog(await meet(), template))).message).toMatch(/no calls/);
  });
});

describe("a KPI test's grade", () => {
  const grade = async (sessionId, result) => {
    const { steps } = (await alder.api.listRuns({ sessionId, technology: 'GSM', testId: KPI_1 })).at(-1);
    return record(
      alder,
      sessionId,
      KPI_1,
      { type: 'step', step: steps.length, result },
      { comment: 'Graded' },
    );
  };

  async function reachGrade(sessionId) {
    for (let run = { currentStep: 1, allowed: ['done'] }; run.currentStep !== run.steps?.length;)
      run = await record(alder, sessionId, KPI_1, {
        type: 'step',
        step: run.currentStep,
        result: run.allowed[0],
      });
  }

  test('cannot be given without calls on that sheet, or against them', async () => {
    const sessionId = await meet();
    await tap(sessionId, GOOD, { technology: 'UMTS' });
    expect((await refusal(pass(alder, sessionId, KPI_1))).message).toMatch(/no call on this sheet counts/);
    await reachGrade(sessionId);
    expect((await refusal(grade(sessionId, 'fail'))).message).toMatch(/100 % over 1 call/);

    await importLog(sessionId, logOf([...many(191, GOOD), ...many(9, BAD)]));
    expect((await refusal(grade(sessionId, 'fail'))).message).toMatch(
      /95.5 % over 200 calls, which is Basic/,
    );
    await tap(sessionId, BAD);
    for (const attempt of [() => grade(sessionId, 'pass'), () => pass(alder, sessionId, KPI_1)])
      expect((await refusal(attempt())).message).toMatch(/cannot be passed.*Sub-Standard/);
    expect((await grade(sessionId, 'fail')).verdict).toBe('NO');
    expect((await approve(sessionId, alder, birch)).review).toBe('approved');
  });

  test('that later calls contradict keeps the session from being approved or upheld', async () => {
    const sessionId = await meet();
    await tap(sessionId, GOOD, { testId: KPI_1 });
    await pass(alder, sessionId, KPI_1);
    await approve(sessionId, alder, birch);
    const late = await tap(sessionId, BAD);
    const problems = [
      expect.stringMatching(/TD_PER_PSAP_02 on GSM: its grade was passed, but KPI 1 is 50 %/),
    ];
    expect(await refusal(approve(sessionId, alder))).toMatchObject({ status: 409, problems });
    const { version } = await birch.api.disputeSession({ sessionId, body: { comment: 'Not ours' } });
    const ruling = { version, outcome: 'upheld', text: 'It stands' };
    expect(await refusal(world.organiser.api.ruleOnSession({ sessionId, body: ruling }))).toMatchObject({
      problems,
    });
    await alder.api.withdrawCall({ sessionId, callId: late.id, body: {} });
    expect((await approve(sessionId, alder, birch)).review).toBe('approved');
  });

  test('leaves out the calls of an earlier attempt, also one that arrives late', async () => {
    const sessionId = await meet();
    await tap(sessionId, BAD, { testId: KPI_1 });
    await record(alder, sessionId, KPI_1, { type: 'close', verdict: 'OT', reason: '' });
    await alder.api.rerun({ sessionId, technology: 'GSM', testId: KPI_1, body: { attempt: 2 } });
    expect((await tap(sessionId, BAD, { testId: KPI_1, attempt: 1 })).counts).toBe(false);
    await tap(sessionId, GOOD, { testId: KPI_1 });
    expect((await pass(alder, sessionId, KPI_1)).verdict).toBe('OK');
    expect([await counted(sessionId), (await alder.api.listSessionCalls({ sessionId })).total]).toEqual([
      1, 1,
    ]);
  });

  test('from a simulator stands on its own series, whose calls nobody can withdraw', async () => {
    const { id: sessionId } = await alder.api.startPractice({ deviceId: alder.ivs.id });
    const { db } = world.service;
    const address = { sessionId, technology: 'GSM' };
    const call = await tap(sessionId, GOOD, { testId: KPI_1 });
    const { log } = await pass(alder, sessionId, KPI_1, { technology: 'GSM' });
    await alder.api.rerun({ ...address, testId: KPI_1, body: { attempt: 2 } });
    const where = { ...address, testId: KPI_1, latest: true };
    const [run] = await db.run.updateManyAndReturn({ where, data: { verdict: 'OK', length: log.length } });
    const by = { runId: run.id, source: 'simulator', key: key(), author: 'Simulator' };
    await db.runEntry.createMany({ data: log.map(({ entry, position }) => ({ ...by, entry, position })) });
    const series = [{ ...GOOD, number: 1 }];
    expect([await storeCalls(db, run, series), await storeCalls(db, run, series)]).toEqual([1, 0]);
    const other = await record(alder, sessionId, KPI_3, { type: 'close', verdict: 'OT', reason: '' });
    await storeCalls(db, other, [{ ...BAD, number: 1 }]);
    expect([call.simulated, (await approve(sessionId, alder)).review]).toEqual([true, 'approved']);

    const [observed] = (await alder.api.listSessionCalls({ sessionId })).items;
    const withdrawal = alder.api.withdrawCall({ sessionId, callId: observed.id, body: {} });
    expect((await refusal(withdrawal)).message).toMatch(/simulator observed/);
    await tap(sessionId, BAD);
    expect((await refusal(approve(sessionId, alder))).status).toBe(409);
  });
});

describe("an event's figures", () => {
  const arbitraryCall = fc
    .record({
      kind: fc.constantFrom('ecall', 'ecall', 'callback', 'resend'),
      established: fc.constantFrom(true, true, false),
      voice: fc.boolean(),
      msd: fc.constantFrom('ok', 'ok', 'faulty', 'none'),
      blockedSeconds: fc.option(fc.integer({ min: 1, max: 20_000 }).map((ms) => ms / 1000)),
    })
    .map((call) => (call.established ? call : { ...call, voice: false, msd: 'none', blockedSeconds: null }));

  let made, eventId, makers, centres, observer;
  const calls = [];
  const sessions = [];

  beforeAll(async () => {
    made = await openEvent(world.service, world.organiser, { kpiThresholds: NATIONAL });
    eventId = made.eventId;
    const vendor = (role) => async (name) => {
      const company = await made.addCompany(name);
      return { ...company, device: await made.addDevice(company, role) };
    };
    makers = await Promise.all(['Elm', 'Fir', 'Gum'].map(vendor('IVS')));
    centres = await Promise.all(['Hazel', 'Ivy', 'Juniper'].map(vendor('PSAP')));
    observer = await made.addPerson('Observer', 'observer');
    for (const ivs of makers) {
      for (const psap of centres) {
        const sessionId = await made.book(ivs.device, psap.device);
        const technology = sessions.length % 2 ? 'UMTS' : 'GSM';
        const records = fc.sample(arbitraryCall, {
          seed: sessions.length,
          numRuns: 40 + 5 * sessions.length,
        });
        await importLog(sessionId, logOf(records), { who: ivs, technology });
        await (ivs === makers[0] ? fail : pass)(ivs, sessionId, 'TD_BAS_01');
        sessions.push({ sessionId, ivs, psap });
        const place = {
          sessionId,
          technology,
          ivsId: ivs.device.id,
          psapId: psap.device.id,
          simulated: false,
        };
        calls.push(...records.map((call) => ({ ...call, ...place })));
      }
    }
    await pass(makers[0], sessions[0].sessionId, 'TD_BAS_03');

    const [elm] = makers;
    const practice = await elm.api.startPractice({ deviceId: elm.device.id });
    await tap(practice.id, BAD, { who: elm });
    const annulled = await made.book(elm.device, centres[0].device);
    await tap(annulled, BAD, { who: elm });
    const { version } = await elm.api.disputeSession({ sessionId: annulled, body: { comment: 'Wrong SIM' } });
    await made.organiser.api.ruleOnSession({
      sessionId: annulled,
      body: { version, outcome: 'annulled', text: 'Void' },
    });

    const twin = await made.addDevice(elm, 'IVS', { name: 'Elm twin', simulated: true });
    const sessionId = await made.book(twin, centres[0].device);
    await tap(sessionId, BAD, { who: elm });
    calls.push({
      ...BAD,
      sessionId,
      technology: 'GSM',
      ivsId: twin.id,
      psapId: centres[0].device.id,
      simulated: true,
    });
  });

  const matching = (filter) =>
    calls.filter((call) => Object.entries(filter).every(([name, value]) => call[name] === value));

  test.each([
    ['event', 2],
    ['technology', 3],
    ['psap', 4],
    ['ivs', 4],
    ['pair', 10],
    ['session', 10],
  ])(
    'by %s pool the calls, with simulated ones apart and without practice or annulled ones',
    async (by, count) => {
      const pools = await made.organiser.api.getKpis({ eventId, query: { by } });
      expect(pools).toHaveLength(count);
      expect(pools.reduce((sum, pool) => sum + pool.calls, 0)).toBe(calls.length);
      for (const { filter, kpis } of pools)
        expect(kpis).toEqual(computeKpis(matching(filter), { thresholds: NATIONAL }));
    },
  );

  test('lead to their calls', async () => {
    const { api } = made.organiser;
    const [{ filter, kpis }] = await api.getKpis({ eventId, query: { by: 'psap', technology: 'GSM' } });
    const list = (query) => api.listCalls({ eventId, query: { ...filter, ...query } });
    for (const { kpi, n, counts } of kpis) {
      expect([(await list({ kpi })).total, n > 0]).toEqual([n, true]);
      if (counts) expect((await list({ kpi, succeeded: false })).total).toBe(counts.failures);
    }
    const { items } = await list({ kpi: 5, order: 'slowest', limit: 1 });
    expect(items).toMatchObject([{ blockedSeconds: kpis[4].spread.max }]);
  });

  test("hold, for a vendor, only its own sessions' calls", async () => {
    const [, fir, gum] = makers;
    const own = matching({ ivsId: fir.device.id });
    expect(await fir.api.getKpis({ eventId })).toMatchObject([{ calls: own.length }]);
    expect((await fir.api.listCalls({ eventId })).total).toBe(own.length);
    for (const query of [{ ivsId: gum.device.id }, { sessionId: sessions.at(-1).sessionId }]) {
      expect(await fir.api.getKpis({ eventId, query })).toEqual([]);
      expect((await fir.api.listCalls({ eventId, query })).total).toBe(0);
    }
    const board = await fir.api.getBoard({ eventId });
    expect([board.ivs.map(({ name }) => name), board.cells.length]).toEqual([['Fir IVS'], 3]);
    expect(board.real.verdicts).toMatchObject({ OK: 3, NO: 0 });
  });

  test("fill the organiser's board", async () => {
    const board = await made.organiser.api.getBoard({ eventId });
    expect(board.cells).toHaveLength(10);
    expect(board.cells[0]).toMatchObject({
      ivsId: makers[0].device.id,
      success: 50,
      sessions: [
        { id: sessions[0].sessionId, failed: ['TD_BAS_01'], calls: 40 },
        { review: 'annulled', failed: [], calls: 0 },
      ],
    });
    expect(board.real.tests.map(({ testId, verdicts }) => [testId, verdicts.NO, verdicts.OK])).toEqual([
      ['TD_BAS_01', 3, 6],
      ['TD_BAS_03', 0, 1],
    ]);
    const { sheets } = await made.organiser.api.getSession(sessions[0]);
    const perSession = sheets.flatMap(({ tests }) => tests).filter(({ applicable }) => applicable).length;
    expect(board.progress).toEqual({
      sessions: { planned: 10, started: 10, settled: 0 },
      tests: { planned: 10 * perSession, done: 10 },
    });
    expect(board.real.kpis[0].quartiles.pairs).toBe(9);
    expect(board.simulated.kpis[0].pooled).toMatchObject({ n: 1, value: 0 });
  });

  test('come a page at a time, with the totals of all pages', async () => {
    const { api } = made.organiser;
    const whole = await api.getBoard({ eventId });
    const page = await api.getBoard({ eventId, query: { offset: 1, limit: 1 } });
    const cells = whole.cells.filter(({ ivsId }) => ivsId === whole.ivs[1].id);
    expect(page).toEqual({ ...whole, ivs: [whole.ivs[1]], ivsTotal: whole.ivs.length, cells });

    const pools = await api.getKpis({ eventId, query: { by: 'pair' } });
    const list = (query) => api.listKpis({ eventId, query: { by: 'pair', ...query } });
    expect(await list({ offset: 2, limit: 3 })).toEqual({ items: pools.slice(2, 5), total: pools.length });
    expect((await list({ simulated: true })).items).toEqual(pools.filter(({ filter }) => filter.simulated));
  });

  test('reach the wall screen only in batches that single out no vendor', async () => {
    const seen = [];
    const named = async () => {
      const { real, simulated } = await made.organiser.api.getBoard({ eventId });
      return { real, simulated };
    };
    const unsettled = await named();
    // Three rounds, in each of which every company has one session.
    for (const { sessionId, ivs, psap } of [0, 4, 8, 1, 5, 6, 2, 3, 7].map((n) => sessions[n])) {
      await approve(sessionId, ivs, psap);
      seen.push(await observer.api.getAnonymousTotals({ eventId }));
      // Settling a session must change no figure with names.
      expect(await named()).toEqual(unsettled);
    }
    const shown = seen.map(({ real: { verdicts } }) => verdicts.OK + verdicts.NO);
    // Neither two views of the screen, nor the screen and the event's report, differ by less than a round.
    expect(shown).toEqual([0, 0, 0, 0, 0, 3, 3, 3, 6]);
    const last = seen.at(-1);
    expect(last.real.tests.map(({ testId }) => testId)).toEqual(['TD_BAS_01']);
    expect(last.real.kpis[4].pooled).toEqual(expect.not.objectContaining({ spread: expect.anything() }));
    expect(last.real.kpis[4].pooled.n).toBeGreaterThan(0);
    expect(new Set(seen.map(({ real }) => real.kpis[0].pooled?.n)).size).toBe(3);
    expect(last.simulated.kpis[0].pooled).toBeNull();
    expect(last.progress.sessions.settled).toBe(9);
    expect(JSON.stringify(last)).not.toMatch(/Elm|Hazel|[\da-f]{8}-[\da-f]{4}/);
    expect(await makers[0].api.getAnonymousTotals({ eventId })).toEqual(last);

    // A process that did not see them grow comes to the same.
    const other = await startTestService({ databaseUrl: world.service.databaseUrl, jobs: false });
    const { api } = await other.visitor().signIn(observer.me.email);
    expect(await api.getAnonymousTotals({ eventId }).finally(other.stop)).toEqual(last);

    const { sessionId, ivs } = sessions[0];
    await ivs.api.addComment({ sessionId, body: { key: key(), text: 'This reopens the session' } });
    expect((await observer.api.getAnonymousTotals({ eventId })).real).toEqual(last.real);
    expect(await named()).toEqual(unsettled);
  });
});

test('parallel calls get their rates and mean MSD time, and each counts for the IVS that made it', async () => {
  const psap = await world.addDevice(birch, 'PSAP', { name: 'Birch hall', parallel: 2 });
  const sessionId = await world.book(alder.ivs, cedar.ivs, psap);
  const testId = 'TD_PER_PSAP_01';
  const calls = [
    { ...GOOD, msdSeconds: 3, ivsId: alder.ivs.id },
    { ...GOOD, msdSeconds: 4, ivsId: cedar.ivs.id },
    { kind: 'ecall', established: false, voice: false, msd: null, blockedSeconds: null },
  ];
  for (const call of calls) await tap(sessionId, call, { testId });
  await tap(sessionId, BAD, { ivsId: cedar.ivs.id });
  const [{ parallel }] = (await birch.api.getSessionKpis({ sessionId })).session;
  expect(parallel).toEqual({ testId, ...computeParallelCalls(calls) });
  expect(parallel).toMatchObject({ meanMsdSeconds: 3.5, msd: { successes: 2, n: 3 } });

  const { eventId } = world;
  const pairs = await birch.api.getKpis({ eventId, query: { by: 'pair', psapId: psap.id } });
  expect(pairs.map(({ devices, calls }) => [devices[0].name, calls])).toEqual([
    ['Alder IVS', 2],
    ['Cedar IVS', 3],
  ]);
  for (const { filter, calls } of pairs)
    expect((await birch.api.listCalls({ eventId, query: filter })).total).toBe(calls);
});
