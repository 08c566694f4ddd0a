import { currentCatalog } from '#catalog';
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

/** The event drops TD_BAS_01 and all KPIs but a milder KPI 3, and changes a timer. */
async function moveOn() {
  const kept = ({ id, kpi }) => id !== 'TD_BAS_01' && (kpi ?? 3) === 3;
  const tests = currentCatalog.tests.filter(kept).map(({ derivedFrom: _, ...test }) => test);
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
  expect(report.kpis[0].kpis.find(({ kpi }) => kpi === 3).thresholds).toEqual(THRESHOLDS);
  expect(report.sheets.map(({ tests }) => tests.find(({ id }) => id === 'TD_BAS_01')?.outcome)).toEqual([
    'NO',
    undefined,
  ]);
});
