import { writeFile } from 'node:fs/promises';
import { Disks } from '../../api/src/platform/http/disks';
import { startEvent } from '../../api/test/support/event';
import { refusal, until } from '../../api/test/support/service';
import {
  button,
  card,
  click,
  describeInBrowser,
  doubleTap,
  fill,
  follow,
  inspect,
  openBrowser,
  press,
  see,
  shown,
  visit,
} from './support/browser';

describeInBrowser('what every page has in common', () => {
  let world, browser, organiser, alder, sessionId;
  const open = (page, path) => visit(page, `/events/${world.eventId}/${path}`);
  const sheet = (testId) => `sessions/${sessionId}/tests/GSM/${testId}`;
  const dialog = () => organiser.getByRole('dialog');
  const closed = () => until(async () => (await dialog().count()) === 0, 30);

  beforeAll(async () => {
    world = await startEvent({}, { jobs: false });
    sessionId = await world.book(world.alder.ivs, world.birch.psap);
    browser = await openBrowser(world.service.url);
    organiser = await browser.newPage(world.organiser, { hasTouch: true });
    alder = await browser.newPage(world.alder.admin, { hasTouch: true });
  });

  afterAll(async () => {
    await browser?.close();
    await world?.stop();
  });

  describe('one gesture, one action', () => {
    const entries = (testId) => world.service.db.runEntry.count({ where: { run: { testId } } });

    test.each([
      ['a mouse', 'TD_BAS_01', { touch: false, gap: 60 }],
      ['a finger', 'TD_BAS_02', { touch: true, gap: 120 }],
    ])('%s on Done leaves the step that takes its place', async (_, testId, how) => {
      await open(alder, sheet(testId));
      await see(alder, `${testId} · GSM`);
      await doubleTap(button(alder, 'Done'), { ...how, between: () => until(() => entries(testId)) });
      // It goes through the outbox after anything that the second tap might have put there.
      await click(alder, 'Undo');
      await see(card(alder, 'Current test'), 'Step 1 of');
      await until(async () => (await entries(testId)) === 2, 10);
    });

    test('a form is sent once, though the first tap has been answered', async () => {
      const links = () => world.service.db.auditEntry.count();
      await open(organiser, 'people');
      await click(card(organiser, 'Alder'), 'Reset password');
      // The first link makes the dialog taller, which moves the button.
      await click(dialog(), 'Make the link');
      await see(dialog(), /Copy/);
      const before = await links();
      const answered = async () => {
        await until(async () => (await links()) > before);
        await until(() => button(dialog(), 'Make the link').isEnabled());
      };
      await doubleTap(button(dialog(), 'Make the link'), { between: answered });
      await click(dialog().locator('form'), 'Close');
      await closed();
      expect(await links()).toBe(before + 1);
    });

    test('the second tap leaves the field of the dialog that the first one opened in focus', async () => {
      const field = dialog().getByLabel('Company name');
      await doubleTap(button(organiser, 'Add a company'), { touch: true, between: () => shown(field) });
      await organiser.keyboard.type('Dogwood');
      await organiser.keyboard.press('Enter');
      await see(card(organiser, 'Dogwood'), 'Dogwood');
    });

    test('different controls work at any speed, letter keys work, and a held Enter counts once', async () => {
      await open(alder, `sessions/${sessionId}/calls`);
      const boxes = [];
      for (const name of ['No voice', 'MSD faulty', 'No voice'])
        boxes.push(await (await shown(button(alder, name))).boundingBox());
      for (const { x, y } of boxes) await alder.mouse.click(x + 10, y + 10);
      await alder.keyboard.type('gg', { delay: 150 });
      await button(alder, 'No MSD').focus();
      for (let repeats = 0; repeats < 3; repeats++) await alder.keyboard.down('Enter');
      await alder.keyboard.up('Enter');
      await button(alder, 'Not established').focus();
      await alder.keyboard.press('Space');
      const calls = async () => (await world.alder.api.listSessionCalls({ sessionId })).items;
      await until(async () => (await calls()).some(({ established }) => !established));
      expect(await calls()).toHaveLength(7);
    });
  });

  test('the focus returns after a menu or a dialog, also when what opened it has gone', async () => {
    const focused = (locator) => until(() => locator.evaluate((it) => it === document.activeElement), 10);
    const account = organiser.getByRole('button', { name: /Account menu/ });
    await account.press('Enter');
    await organiser.keyboard.press('ArrowUp');
    await focused(organiser.getByRole('menuitem', { name: 'Sign out' }));
    await organiser.keyboard.press('Escape');
    await focused(account);

    const rename = button(card(organiser, 'Dogwood'), 'Rename');
    await rename.press('Enter');
    await focused(dialog().getByLabel('Company name'));
    await organiser.keyboard.press('Escape');
    await focused(rename);

    await click(card(organiser, 'Dogwood'), 'Remove company');
    await click(dialog(), 'Remove company');
    await closed();
    await focused(organiser.locator('main [tabindex="-1"]:not([role])'));

    await open(alder, sheet('TD_BAS_03'));
    await see(alder, 'TD_BAS_03 · GSM');
    const close = button(alder, 'Not applicable');
    await (await shown(close)).press('Enter');
    await focused(alder.getByLabel('Why does it not apply?'));
    await alder.keyboard.press('Escape');
    await focused(close);
  });

  test.each([1280, 390])('an error covers nothing that was in sight, %i px wide', async (width) => {
    await alder.setViewportSize({ width, height: 500 });
    await open(alder, 'catalogue');
    await see(alder, 'TD_BAS_01');
    const request = new Promise((resolve) => alder.route('**/api/**sign-out', resolve, { times: 1 }));
    await press(alder.getByRole('button', { name: /Account menu/ }));
    await alder.getByRole('menuitem', { name: 'Sign out' }).click();
    const inSight = await alder.evaluateHandle(() => {
      scrollTo(0, 300);
      return [...document.querySelectorAll('main :is(button, a)')].filter(
        (it) => it.getBoundingClientRect().top > 0,
      );
    });
    await (await request).fulfill({ status: 502 });
    const alert = await shown(alder.getByRole('alert').filter({ hasText: 'The service answered 502' }));
    const { y, height } = await alert.boundingBox();
    const tops = await inSight.evaluate((all) => all.map((it) => it.getBoundingClientRect().top));
    expect(y).toBeGreaterThanOrEqual(0);
    expect(tops.length).toBeGreaterThan(0);
    expect(Math.min(...tops)).toBeGreaterThanOrEqual(y + height);
    if (width === 390) await inspect(alder, 'error');
    await click(alert, 'Close');
  });

  describe('a full disk', () => {
    const health = () => fetch(`${world.service.url}/healthz`);
    const metrics = async () => (await world.organiser.api.getMetrics()).text();
    const leave = (mib) =>
      jest
        .spyOn(world.service.app.get(Disks), 'freeBytes')
        .mockImplementation(async (disk) => (disk === 'database' ? mib * 2 ** 20 : 2 ** 40));

    afterEach(() => jest.restoreAllMocks());

    test('is announced to the organiser, and files leave the last room to results', async () => {
      leave(100);
      await open(organiser, 'people');
      await organiser.reload();
      await see(organiser, "The database's disk has 100 MiB left.");
      expect(await (await health()).json()).toMatchObject({ disks: [{ disk: 'database', state: 'low' }] });
      const file = { sessionId, query: { name: 'a.txt' }, file: Buffer.from('a') };
      expect(await refusal(world.alder.api.addAttachment(file))).toMatchObject({
        status: 503,
        code: 'disk-full',
      });
    });

    test('is named, and a result that it refused is kept and sent later', async () => {
      const { pool } = world.service.db;
      await pool.query(`CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full USING MESSAGE = 'kein Platz'; END $$;
        CREATE TRIGGER no_room BEFORE INSERT ON "RunEntry" EXECUTE FUNCTION no_room()`);
      await open(alder, sheet('TD_BAS_03'));
      await click(alder, 'Done');
      await see(alder, /1 entry is kept.*The database's disk is full/);
      expect((await health()).status).toBe(503);
      expect(await metrics()).toContain('ecall_database_disk_full 1');
      await pool.query('DROP FUNCTION no_room CASCADE');
      await until(() => world.service.db.runEntry.count({ where: { run: { testId: 'TD_BAS_03' } } }));
      leave(5000);
      expect((await health()).status).toBe(200);
    });

    (process.platform === 'linux' ? test : test.skip)('for temporary files is told apart', async () => {
      const error = await writeFile('/dev/full', 'a').catch((failure) => failure);
      const { message } = await world.service.app.get(Disks).blame(error);
      expect(message).toMatch(/^The disk for temporary files is full/);
    });
  });

  test('a page whose script did not come opens once it can', async () => {
    const page = await browser.newPage(world.birch.admin);
    await page.route('**/assets/session-*.js', (route) => route.abort());
    await Promise.all([page.waitForEvent('requestfailed'), open(page, '')]);
    await page.unrouteAll();
    await follow(page, 'Open the sheet');
    await shown(card(page, 'Current test'));
  });

  test('drafts go at sign-out, after a warning', async () => {
    const stored = () => organiser.evaluate('JSON.stringify(localStorage)');
    await open(organiser, 'catalogue/edit');
    await fill(organiser, { Title: 'Not for the next person' });
    expect(await stored()).toContain('Not for the next person');
    await organiser.getByRole('button', { name: /Account menu/ }).click();
    await organiser.getByRole('menuitem', { name: 'Sign out' }).click();
    await see(dialog(), 'Signing out discards 1 draft');
    await Promise.all([organiser.waitForEvent('load'), click(dialog(), 'Sign out')]);
    expect(await stored()).not.toContain('Not for the next person');
  });
});
