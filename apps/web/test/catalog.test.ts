import { currentCatalog, findTest } from '#catalog';
import { smallCatalog } from '../../../libs/catalog/test/small-catalog';
import { record, startEvent } from '../../api/test/support/event';
import { until } from '../../api/test/support/service';
import {
  button,
  card,
  click,
  describeInBrowser,
  fill,
  follow,
  inspect,
  openBrowser,
  see,
  shown,
  submitDialog,
  upload,
  visit,
} from './support/browser';

const asFile = (catalog) => ({
  name: 'harbour.json',
  mimeType: 'application/json',
  buffer: Buffer.from(JSON.stringify(catalog)),
});

describeInBrowser("an event's catalogues", () => {
  let world, browser, organiser, alder, eventId, sessionId;
  const open = (page, path) => visit(page, `/events/${eventId}/${path}`);
  const sheet = (testId, technology = 'GSM') => `sessions/${sessionId}/tests/${technology}/${testId}`;
  const inForce = async () => (await world.organiser.api.getEvent({ eventId })).catalogs;
  const step = (number) => organiser.getByRole('group', { name: `Step ${number}`, exact: true });
  const dialog = () => organiser.getByRole('dialog');

  async function putInForce(hash) {
    const replaces = (await inForce()).map((of) => of.hash);
    await world.organiser.api.setCatalogs({ eventId, body: { catalogs: [{ hash }], replaces } });
  }

  /** What a second organiser does meanwhile. */
  async function correct(testId, change) {
    const [{ hash }] = await inForce();
    const test = { ...findTest(currentCatalog, testId), ...change };
    await putInForce((await world.organiser.api.reviseCatalog({ eventId, hash, body: { test } })).hash);
  }

  async function confirm() {
    await see(dialog(), 'What it means');
    const sent = [];
    organiser.on('request', (request) => request.method() === 'PUT' && sent.push(request));
    await button(dialog(), 'Put in force').dblclick();
    await until(async () => (await dialog().count()) === 0, 20);
    expect(sent).toHaveLength(1);
  }

  beforeAll(async () => {
    world = await startEvent({}, { jobs: false });
    eventId = world.eventId;
    await putInForce((await world.organiser.api.listBuiltInCatalogs())[0].hash);
    sessionId = await world.book(world.alder.ivs, world.birch.psap);
    browser = await openBrowser(world.service.url);
    organiser = await browser.newPage(world.organiser);
    alder = await browser.newPage(world.alder.admin, { serviceWorkers: 'allow' });
  });

  afterAll(async () => {
    await browser?.close();
    await world?.stop();
  });

  test('an organiser moves the event on; a vendor is told, and warned of mandatory tests', async () => {
    await open(alder, sheet('TD_BAS_15'));
    await see(alder, findTest(currentCatalog, 'TD_BAS_15').preconditions[0]);
    await open(organiser, 'catalogue?test=TD_PER_PSAP_01');
    await shown(organiser.getByRole('img', { name: /IVS n, joined to Mobile network/ }));
    await inspect(organiser, 'catalogue');
    for (const [tab, text] of Object.entries({
      'IFS items': 'PSAP_PULL',
      Timers: 'T5, IVS: 5 s',
      KPIs: 'High Quality up to',
      Readings: 'TD_BAS_09',
      Changes: 'From ts103428-1.2.1-r2 to',
      Configurations: 'Third-party service',
    })) {
      await follow(organiser, tab);
      await see(organiser, text);
    }
    await inspect(organiser, 'configurations');
    await click(organiser, 'Preview the move');
    await see(dialog(), 'Test TD_BAS_15 changed: step 5');
    await fill(dialog(), { Note: 'Agreed at the briefing' });
    await confirm();

    await see(alder, 'Agreed at the briefing');
    await see(alder, 'a failure gives NO');
    await click(alder, 'Dismiss the notice');
    for (const { number, type } of findTest(currentCatalog, 'TD_BAS_15').steps) {
      const result = number === 5 ? 'skipped' : type === 'stimulus' ? 'done' : 'pass';
      await record(world.birch, sessionId, 'TD_BAS_15', { type: 'step', step: number, result });
    }
    await see(alder, 'OK · Passed, main check skipped');
    await see(alder.getByRole('link', { name: /TD_BAS_15/ }), 'OK, main check skipped');
    await follow(alder, 'Approval');
    await click(alder, 'Approve the results');
    await see(alder, /mandatory tests have no verdict/);
    await alder.keyboard.press('Escape');
    await follow(alder, 'Home');
    await see(alder, '1 of the OK with the main check skipped');
  });

  test('a correction outlives a reload and a second organiser; a run keeps its steps, offline too', async () => {
    const { steps, objective } = findTest(currentCatalog, 'TD_BAS_01');
    await record(world.birch, sessionId, 'TD_BAS_01', { type: 'step', step: 1, result: 'done' });
    await open(organiser, 'catalogue?test=TD_BAS_01');
    await see(organiser, objective);
    await follow(organiser, 'Correct this test');
    await fill(step(2), { Text: 'The call is up <b>within 5 s</b>.' });
    await fill(organiser, { 'Applies with': 'NOT nothing' });
    await see(organiser, 'there is no IFS item nothing');
    await organiser.reload();
    await fill(organiser, { 'Applies with': findTest(currentCatalog, 'TD_BAS_01').applicability.join('\n') });
    await see(organiser, 'The simulators can play it.');
    await inspect(organiser, 'test-editor');
    await click(organiser, 'Preview');
    await see(dialog(), '0 finished, 1 under way');
    await fill(dialog(), { Note: 'A limit for step 2' });
    const overtake = (route) => correct('TD_BAS_04', { title: 'Theirs' }).then(() => route.continue());
    await organiser.route('**/api/events/*/catalogs', overtake);
    await click(dialog(), 'Put in force');
    await see(dialog(), 'Make your change again');
    await organiser.unroute('**/api/events/*/catalogs');
    await click(dialog(), 'Preview again');
    await see(dialog(), /^Test TD_BAS_01 changed: step 2$/);
    await confirm();
    const { items } = await world.alder.api.listCatalogChanges({ eventId });
    expect(items.slice(0, 2)).toMatchObject([
      { note: 'A limit for step 2', differences: [{ id: 'TD_BAS_01', parts: ['step 2'] }] },
      { differences: [{ id: 'TD_BAS_04' }] },
    ]);

    await open(alder, sheet('TD_BAS_01'));
    await see(alder, 'This attempt keeps the steps that it began with');
    await see(alder, 'A limit for step 2');
    await alder.getByText('Objective, configuration and references').click();
    await inspect(alder, 'sheet-older-steps');
    await alder.evaluate('navigator.serviceWorker.ready');
    await alder.context().setOffline(true);
    await alder.reload();
    await see(alder, steps[1].text);
    await see(alder, 'Theirs');
  });

  test('an entry made offline for steps that have since changed is refused, and its reason kept', async () => {
    await open(alder, sheet('TD_BAS_02'));
    await shown(alder.getByRole('heading', { name: findTest(currentCatalog, 'TD_BAS_02').title }));
    await submitDialog(alder, 'Not applicable', 'Record NA', { Why: 'No antenna today' });
    await open(organiser, 'catalogue/edit/TD_BAS_02');
    await see(organiser, 'Correct TD_BAS_02');
    await fill(organiser, { Objective: 'Mine' });
    await correct('TD_BAS_02', { title: 'Reworded' });
    await see(organiser, 'TD_BAS_02 has been changed since you began');
    expect(await organiser.getByLabel('Objective').inputValue()).toBe('Mine');
    expect(await button(organiser, 'Preview').isDisabled()).toBe(true);
    await alder.context().setOffline(false);
    await see(alder, 'The organiser has changed TD_BAS_02 since you read it');
    await see(alder, "Changed by the organiser: not the standard's own text");
    expect(await button(alder, 'Send again').count()).toBe(0);
    await click(alder, 'Keep mine as a comment');
    await see(card(alder, 'Comments on this test'), 'No antenna today');
    expect(await world.alder.api.listRuns({ sessionId, technology: 'GSM', testId: 'TD_BAS_02' })).toEqual([]);
  });

  test('a second catalogue is uploaded and given a test, and takes over', async () => {
    const harbour = smallCatalog();
    await open(organiser, 'catalogue');
    await upload(organiser, 'Upload a catalogue', asFile({ ...harbour, groups: [], ifsItems: [] }));
    await see(dialog(), 'there is no group core');
    await see(dialog(), 'there is no IFS item A');
    await organiser.keyboard.press('Escape');
    await upload(organiser, 'Upload a catalogue', asFile(harbour));
    await see(dialog(), "The event's technologies: GSM, UMTS, SAT.");
    expect(
      await dialog()
        .getByText(/Reading|kit/)
        .count(),
    ).toBe(0);
    await inspect(organiser, 'catalogue-preview');
    await confirm();

    await follow(organiser, 'Add a test');
    await organiser.getByRole('combobox', { name: 'Catalogue' }).selectOption('harbour');
    await organiser.getByRole('combobox', { name: 'Group' }).selectOption('core');
    await fill(organiser, { Id: 'H-1', Title: 'The lamp', 'Applies with': 'A OR NOT B' });
    await see(organiser, 'there is a test H-1 already');
    await fill(organiser, { Id: 'H-2' });
    await fill(step(1), { Text: 'Press the button.' });
    await step(1).getByLabel("The simulator's action").selectOption('trigger');
    await fill(step(2), { Text: 'The lamp is lit.' });
    await see(organiser, 'Run by hand. Step 2 has no observation');
    await click(organiser, 'Preview');
    await confirm();
    await organiser.getByRole('button', { name: /^Remove ts103428/ }).click();
    await see(dialog(), "Alder IVS · has none of the event's technologies");
    await confirm();

    await open(alder, sheet('TD_BAS_01'));
    await see(alder, 'The organiser has removed this test');
    await follow(alder, 'Home');
    await follow(alder, 'its details');
    await alder.getByLabel('SAT').check();
    await click(alder, 'Save the details');
    await follow(alder, 'the IFS form');
    await click(alder, 'Answer Yes to the 2 left');
    await click(alder, 'Submit the IFS');
    await see(alder, /^Submitted as revision/);
    const body = { name: 'Model', role: 'IVS', simulated: true };
    const { id: deviceId } = await world.alder.api.createDevice({ companyId: world.alder.id, body });
    await world.alder.api.submitIfs({ deviceId, body: { answers: { A: 'N', B: 'N' } } });
    sessionId = (await world.alder.api.startPractice({ deviceId })).id;
    await open(alder, sheet('H-1', 'SAT'));
    await see(alder, 'has not declared “A” (A)');
    await alder.keyboard.press('n');
    await see(alder, 'Run by hand. Step 2 has no observation');
    expect(await button(alder, 'Run on the simulator').count()).toBe(0);
    await inspect(alder, 'sheet-by-hand');
    await click(alder, 'Pass the whole test');
    await see(alder, 'OK · Passed');
  });
});
