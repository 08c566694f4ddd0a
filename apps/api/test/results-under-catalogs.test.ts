import { currentCatalog, findTest } from '#catalog';
import { approve, fail, pass, record, startEvent } from './support/event';
import { key } from './support/service';

const THRESHOLDS = { highQuality: 40, standard: 30, basic: 20 };

let world, eventId, organiser, alder, birch, cedar, settled, open, signed;

const draftOf = async (download) => (await (await download).json()).report;
const query = { format: 'json' };
const signAll = () =>
  Promise.all([
    alder.api.signSessionReport({ sessionId: settled }),
    alder.api.signDeviceReport({ deviceId: alder.ivs.id }),
  ]);

async function addCalls(company, sessionId) {
  for (const msd of ['ok', 'none']) {
    const body = { key: key(), kind: 'ecall', established: true, voice: true, msd, blockedSeconds: 5 };
    await company.api.addCall({ sessionId, technology: 'GSM', body });
  }
}

async function passWithoutMainCheck(company, sessionId) {
  for (const { number, type, decisive } of findTest(currentCatalog, 'TD_BAS_15').steps) {
    const result = decisive ? 'skipped' : type === 'stimulus' ? 'done' : 'pass';
    await record(
      company,
      sessionId,
      'TD_BAS_15',
      { type: 'step', step: number, result },
      { comment: 'As seen' },
    );
  }
}

/** The event drops TD_BAS_01 and all KPIs but a milder KPI 3, and changes a timer. */
async function moveOn() {
  const kept = ({ id, kpi }) => id !== 'TD_BAS_01' && (kpi ?? 3) === 3;
  const tests = currentCatalog.tests.filter(kept).map((test) => ({ ...test, derivedFrom: undefined }));
  const catalog = {
    ...currentCatalog,
    version: 'second-day',
    tests,
    kpis: [{ ...currentCatalog.kpis[2], thresholds: THRESHOLDS }],
    timers: currentCatalog.timers.map((timer) => (timer.name === 'T5' ? { ...timer, seconds: 9 } : timer)),
    readings: [],
    kpiReadings: [],
  };
  const { hash } = await organiser.api.uploadCatalog({ eventId, file: Buffer.from(JSON.stringify(catalog)) });
  const replaces = world.event.catalogs.map((use) => use.hash);
  await organiser.api.setCatalogs({ eventId, body: { catalogs: [{ hash }], replaces } });
}

beforeAll(async () => {
  world = await startEvent();
  ({ eventId, organiser, alder, birch, cedar } = world);
  const plain = await world.addDevice(birch, 'PSAP', { name: 'Plain', answers: { PSAP_PUSH: 'N' } });
  settled = await world.book(alder.ivs, plain);
  open = await world.book(cedar.ivs, birch.psap);
  await world.book(cedar.ivs, plain);
  await pass(alder, settled, 'TD_BAS_01');
  await record(alder, settled, 'TD_BAS_04', { type: 'close', verdict: 'NA', reason: 'No cable' });
  await passWithoutMainCheck(alder, settled);
  await addCalls(alder, settled);
  await approve(settled, alder, birch);
  await fail(cedar, open, 'TD_BAS_01');
  await addCalls(cedar, open);
  signed = await signAll();
  await moveOn();
  await record(cedar, open, 'TD_BAS_04', { type: 'step', step: 1, result: 'done' });
});
afterAll(() => world.stop());

test('reports on settled sessions say the same after the event has moved on', async () => {
  expect(await signAll()).toMatchObject(signed.map(({ id }) => ({ id, status: 'current', outdated: false })));
});

test('an open session follows the new catalogue, and keeps the run of a test that has left it', async () => {
  const report = await draftOf(cedar.api.previewSessionReport({ sessionId: open, query }));
  expect(report.basis.catalogVersion).toBe(`second-day, ${currentCatalog.version}`);
  expect(report.event.timers.T5).toBe(9);
  // Its calls were recorded before the move.
  expect(report.kpis[0].kpis.find(({ kpi }) => kpi === 3).thresholds).toEqual(
    currentCatalog.kpis[2].thresholds,
  );
  expect(report.sheets.map(({ tests }) => tests.find(({ id }) => id === 'TD_BAS_01')?.outcome)).toEqual([
    'NO',
    undefined,
  ]);
});

test('the board and the event report count the same', async () => {
  const { real } = await organiser.api.getBoard({ eventId });
  const { results } = await draftOf(
    organiser.api.previewEventReport({ eventId, query: { ...query, named: true } }),
  );
  const inFull = (totals) => ({ lineOnly: 0, skippedChecks: 0, ...totals });
  expect(real.totals).toEqual(inFull(results[0].totals));
  expect(real.totals).toMatchObject({ OK: 2, NO: 1, closedAsNA: 1, skippedChecks: 1 });
  expect(real.totals.doesNotApply).toBeGreaterThan(0);
  expect(real.verdicts).toEqual({ OK: 2, NO: 1, NA: 1, OT: 0, running: 1 });
  expect(real.tests.map(({ testId }) => testId)).toEqual(['TD_BAS_01', 'TD_BAS_04', 'TD_BAS_15']);
  for (const { testId, title, totals } of real.tests) {
    const reported = results[0].tests.find(({ id }) => id === testId);
    expect([title, totals]).toEqual([reported.title, inFull(reported.totals)]);
  }
});

test("the board lists the present catalogue's KPIs, and calls keep the thresholds that they were recorded under", async () => {
  const graded = (kpis) => kpis.map(({ kpi, grade }) => [kpi, grade]);
  const ofSession = async (sessionId) =>
    graded((await organiser.api.getSessionKpis({ sessionId })).session[0].kpis);
  const { real } = await organiser.api.getBoard({ eventId });
  expect(graded(real.kpis.map(({ pooled }) => pooled))).toEqual([[3, 'Sub-Standard']]);
  expect(await ofSession(open)).toEqual(await ofSession(settled));
  expect(await ofSession(settled)).toHaveLength(5);
  expect(await ofSession(settled)).toContainEqual([3, 'Sub-Standard']);
});

test('the anonymous totals count neither marked passes nor what the forms rule out', async () => {
  const { real } = await cedar.api.getAnonymousTotals({ eventId });
  expect(real).toMatchObject({ totals: null, lineOnly: null, skippedChecks: null });
});
