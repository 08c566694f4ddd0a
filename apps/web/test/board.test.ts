import { currentCatalog } from '#catalog';
import { approve, fail, pass, startEvent } from '../../api/test/support/event';
import { key, until } from '../../api/test/support/service';
import {
  card,
  click,
  describeInBrowser,
  follow,
  inspect,
  openBrowser,
  press,
  see,
  visit,
} from './support/browser';

const CALL = { kind: 'ecall', established: true, voice: true, msd: 'ok', blockedSeconds: 5 };

describeInBrowser('the board and the wall screen', () => {
  let world, browser, page, api, eventId, failing;
  const open = (path) => visit(page, `/events/${eventId}/${path}`);
  const call = (who, sessionId, changes) =>
    who.api.addCall({ sessionId, technology: 'GSM', body: { key: key(), ...CALL, ...changes } });

  beforeAll(async () => {
    world = await startEvent({}, { jobs: false });
    const { alder, birch, cedar } = world;
    ({
      eventId,
      organiser: { api },
    } = world);
    failing = await world.book(alder.ivs, birch.psap);
    await fail(alder, failing, 'TD_BAS_01');
    await call(cedar, await world.book(cedar.ivs, birch.psap));
    const sessionId = await world.book(alder.ivs, cedar.psap);
    await fail(alder, sessionId, 'TD_BAS_01');
    const { version } = await api.getSession({ sessionId });
    await api.ruleOnSession({ sessionId, body: { version, outcome: 'annulled', text: 'Wrong cable' } });
    const model = await world.addDevice(cedar, 'IVS', { name: 'Model', simulated: true });
    await pass(cedar, await world.book(model, birch.psap), 'TD_BAS_01');
    browser = await openBrowser(world.service.url);
    page = await browser.newPage(world.organiser);
  });

  afterAll(async () => {
    await browser?.close();
    await world?.stop();
  });

  test('the matrix shows calls and annulments, and follows the switch', async () => {
    await open('board');
    const matrix = card(page, 'Who has met whom');
    const cells = async () =>
      (await matrix.getByRole('link').allInnerTexts()).map((text) => text.trim().split('\n')[0]);
    await see(matrix, 'Annulled');
    expect(await cells()).toEqual(['1 NO', 'Annulled', '1 call', 'Simulated']);
    await inspect(page, 'board-matrix');
    await press(page.getByText('With a simulator'));
    await see(matrix, '1 OK');
    expect(await cells()).toEqual(['Real devices', 'Annulled', 'Real devices', '1 OK']);
  });

  test('a test that fails leads to its sessions, for those who may see them', async () => {
    const failures = async ({ api }, query) =>
      (await api.listFailures({ eventId, query: { testId: 'TD_BAS_01', ...query } })).total;
    const { alder, cedar } = world;
    expect([
      await failures(alder),
      await failures(alder, { simulated: true }),
      await failures(cedar),
    ]).toEqual([1, 0, 0]);
    await open('board');
    await click(card(page, 'Tests that fail most'), currentCatalog.tests[0].title);
    await see(page.getByRole('dialog'), 'GSM · Alder · Birch');
    await inspect(page, 'board-failures');
    await follow(page.getByRole('dialog'), 'Alder IVS ↔ Birch PSAP');
    await until(() => page.url().endsWith(`${failing}/tests/GSM/TD_BAS_01`), 12);
  });

  test('the board and the event report take up new thresholds together', async () => {
    const { alder, birch } = world;
    const strictest = async () => {
      const file = await api.previewEventReport({ eventId, query: { format: 'json', named: true } });
      const [{ kpis: pooled }] = await api.getKpis({ eventId });
      const spreads = [(await file.json()).report.kpiSpread[0], (await api.getBoard({ eventId })).real];
      const results = [pooled, ...spreads.map(({ kpis }) => kpis.map((of) => of.pooled))];
      return results.map(([{ thresholds }]) => thresholds.highQuality);
    };
    const thresholds = { highQuality: 40, standard: 30, basic: 20 };
    const [first, ...others] = currentCatalog.kpis;
    const catalog = { ...currentCatalog, version: 'milder', kpis: [{ ...first, thresholds }, ...others] };
    const { hash } = await api.uploadCatalog({ eventId, file: Buffer.from(JSON.stringify(catalog)) });
    const replaces = world.event.catalogs.map((use) => use.hash);
    await api.setCatalogs({ eventId, body: { catalogs: [{ hash }], replaces } });
    expect(await strictest()).toEqual(Array(3).fill(first.thresholds.highQuality));
    await call(alder, failing);
    expect(await strictest()).toEqual([40, 40, 40]);
    await approve(failing, alder, birch);
  });

  test('the wall says what it covers, and at its fullest fits 1920 x 1080', async () => {
    const [wall, board] = [await api.getAnonymousTotals({ eventId }), await api.getBoard({ eventId })];
    expect(wall.coverage).toEqual({ sessions: 0, waiting: 1, changed: 0 });
    // An event of this size has no public figures, so the page gets the largest answer that it could.
    const longest = currentCatalog.tests.toSorted((a, b) => b.title.length - a.title.length);
    const quartiles = { pairs: 120, lower: 91.5, median: 95, upper: 99.5 };
    const full = {
      ...board.real,
      tests: longest.map(({ id, title }) => ({ ...board.real.tests[0], testId: id, title })),
      kpis: board.real.kpis.map(({ kpi, pooled }) => ({
        kpi,
        pooled: pooled ?? { ...board.real.kpis[0].pooled, kpi },
        quartiles,
      })),
    };
    const json = { ...wall, simulated: full, coverage: { sessions: 120, waiting: 4, changed: 2 } };
    await page.route('**/totals', (route) => route.fulfill({ json }));
    await page.setViewportSize({ width: 1920, height: 1080 });
    await open('wall');
    await see(page, 'These figures cover 120 sessions. 4 approved sessions wait');
    const size =
      'const { scrollWidth, scrollHeight } = document.documentElement; [scrollWidth, scrollHeight]';
    expect(await page.evaluate(`{ ${size} }`)).toEqual([1920, 1080]);
    expect(Number(await page.locator('main').evaluate(({ style }) => style.zoom))).toBeGreaterThanOrEqual(1);
    await inspect(page, 'wall-full');
  });
});
